import clsx from 'clsx';
import { ChevronDown } from 'lucide-react';
import { use, useState } from 'react';
import { Button } from '../../../kit/ui/button';
import { ConditionEditor } from '../condition-editor';
import { Picker } from '../controls/picker';
import { Line, Reason, BuilderRow, RowError } from '../controls/row';
import { JsonChip } from '../controls/typed-input';
import { own } from '../state/document';
import type { ClauseProps } from './clause';
import { CLAUSES, type Clause } from './clause-table';

/** The filter, the clauses that the document has, and buttons for the others. */
export function ClauseLines(props: Omit<ClauseProps, 'fresh'>) {
  const { form, outline, edit } = props;
  const error = use(RowError);
  // A clause that is being worked on stays, even while it is empty.
  const [open, setOpen] = useState<{ clause: Clause; fresh: boolean } | null>(null);
  const entriesOf = ({ keys }: Clause) =>
    keys.flatMap((key) => {
      const json = own(form.document, key);
      return json === undefined ? [] : [{ key, json }];
    });
  const isShown = (clause: Clause) =>
    open?.clause === clause || entriesOf(clause).length > 0 || Boolean(clause.rows?.(props));
  const offered = (place: 'button' | 'menu') =>
    CLAUSES.filter((clause) => !isShown(clause) && clause.offer(props) === place);

  const lineOf = (clause: Clause) => {
    const { keys, word, title, Editor } = clause;
    const entries = entriesOf(clause);
    const hasControls = entries.every(({ json }) => clause.shows(json, props));
    const id = keys.find((key) => key === error?.id) ?? keys[0];
    const editor = (
      <Editor
        {...props}
        fresh={open?.clause === clause && open.fresh}
        edit={(change) => {
          if (open?.clause !== clause) setOpen({ clause, fresh: false });
          edit(change);
        }}
      />
    );
    if (clause.rows && hasControls) {
      return (
        <div key={word}>
          {editor}
          {error?.id === id && <Reason>{error.message}</Reason>}
        </div>
      );
    }
    const remove = () => {
      setOpen(null);
      edit({ keys: Object.fromEntries(keys.map((key) => [key, undefined])) });
    };
    return (
      <Line key={word} word={word}>
        <BuilderRow id={id} label={title} onRemove={remove}>
          {hasControls
            ? editor
            : entries.map(({ key, json }) => (
                <JsonChip key={key} name={key} value={json} onChange={(next) => edit({ keys: { [key]: next } })} />
              ))}
        </BuilderRow>
      </Line>
    );
  };

  const shown = CLAUSES.filter(isShown);
  const buttons = (
    <div
      role="group"
      aria-label="Add to the query"
      className={clsx('flex flex-wrap items-center', shown.length > 0 && 'mt-0.5 -ml-1.5')}
    >
      {offered('button').map((clause) => (
        <Button
          key={clause.word}
          variant="ghost"
          size="sm"
          className="px-1.5! font-normal!"
          onClick={() => setOpen({ clause, fresh: true })}
        >
          <clause.icon className="text-faint" />
          {clause.title}
        </Button>
      ))}
      <Picker
        label="More"
        trigger={
          <Button variant="ghost" size="sm" data-add className="gap-0.5! px-1.5! font-normal!">
            More
            <ChevronDown className="text-faint" />
          </Button>
        }
        choices={() =>
          offered('menu').map((clause) => ({
            label: clause.title,
            icon: <clause.icon />,
            afterClose: () => setOpen({ clause, fresh: true }),
          }))
        }
      />
    </div>
  );
  return (
    <>
      <ConditionEditor source={outline.rows} group={form.where.value} onChange={(where) => edit({ where })}>
        {shown.length === 0 && buttons}
      </ConditionEditor>
      {shown.map(lineOf)}
      {shown.length > 0 && buttons}
    </>
  );
}
