import { useState } from 'react';
import { stringifyJson } from '@/db/base/errors/json';
import { Reason } from './controls/row';
import { useTypedText } from './controls/typed-input';
import { readDocument, type JsonObject } from './state/document';

interface JsonTabProps {
  document: JsonObject;
  /** Shown in place of the document when what came from outside is not one. */
  broken: string | null;
  onChange: (document: JsonObject) => void;
}

/** The document as text. Text that is not a document yet stays here, and the last good one stays in force. */
export function JsonTab({ document, broken, onChange }: JsonTabProps) {
  const [text, remember] = useTypedText(document, broken ?? stringifyJson(document, 2));
  const [isFocused, setFocused] = useState(false);
  const read = readDocument(text);
  return (
    <>
      <textarea
        aria-label="Conditions as JSON"
        aria-invalid={'problem' in read && !isFocused}
        spellCheck={false}
        value={text}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
        onChange={({ target }) => {
          const typed = readDocument(target.value);
          remember(target.value, 'document' in typed ? typed.document : document);
          if ('document' in typed) onChange(typed.document);
        }}
        className="field field-sizing-content h-auto! min-h-20 w-full resize-none py-1.5 font-mono text-xs! leading-5"
      />
      {'problem' in read && <Reason>{read.problem}</Reason>}
    </>
  );
}
