import { useQuery } from '@tanstack/react-query';
import { Eye, Lock } from 'lucide-react';
import { useId, useMemo, useState } from 'react';
import type { GridColumn, GridValue } from '@/db/base/values/grid-types';
import type { Value } from '@/db/base/values/types';
import { readError } from '../../kit/api/read-error';
import { Button } from '../../kit/ui/button';
import { CopyButton } from '../../kit/ui/copy-button';
import { Dialog } from '../../kit/ui/dialog';
import { formatBytes, formatCount } from '../../kit/ui/format';
import { Segmented } from '../../kit/ui/segmented';
import { EmptyState, ErrorState, LoadingState, Notice } from '../../kit/ui/states';
import { isMask, isPreview, isWhole } from './grid-value';
import { HtmlPreview } from './html-preview';
import { indentJson } from './indent-json';
import { pictureUrl } from './picture';
import { ValueText } from './value-text';

/** Laying out more than this stalls the page. Copying still takes all of it. */
const MOST_SHOWN = 200_000;

interface ValueViewerProps {
  column: GridColumn;
  value: GridValue;
  /** Fetches what a preview or a mask stands for. Null where the row cannot be found again. */
  load: (() => Promise<Value>) | null;
  /** The user has already asked to see the secret. */
  reveal?: boolean;
  onClose: () => void;
}

export function ValueViewer({ column, value, load, reveal = false, onClose }: ValueViewerProps) {
  const [revealed, setRevealed] = useState(reveal);
  const hidden = isMask(value) && !revealed;
  const loaded = useQuery({
    queryKey: ['whole-value', useId()],
    queryFn: async () => (await load?.()) ?? null,
    enabled: !isWhole(value) && load !== null && !hidden,
    gcTime: 0,
  });
  const whole = isWhole(value) ? value : loaded.data;
  const size = isPreview(value) ? formatBytes(value.size) : null;
  return (
    <Dialog wide title={column.name} description={[column.type, size].filter(Boolean).join(' · ')} onClose={onClose}>
      {whole !== undefined ? (
        <WholeValue value={whole} bytes={column.kind === 'bytes'} html={column.cast?.name === 'html'} />
      ) : load === null ? (
        <>
          <Notice tone="warning" className="m-4">
            This row has no key, so the whole value cannot be fetched.
          </Notice>
          {isPreview(value) && <Text text={`${value.preview}…`} />}
        </>
      ) : hidden ? (
        <EmptyState
          icon={<Lock />}
          title="This value is a secret"
          action={
            <Button onClick={() => setRevealed(true)}>
              <Eye />
              Reveal
            </Button>
          }
        />
      ) : loaded.error ? (
        <ErrorState title="The value cannot be read">{readError(loaded.error).message}</ErrorState>
      ) : (
        <LoadingState />
      )}
    </Dialog>
  );
}

function Text({ text }: { text: string }) {
  return (
    <pre
      role="region"
      aria-label="Value"
      tabIndex={0}
      className="min-h-24 overflow-auto bg-subtle p-4 text-xs leading-5 wrap-anywhere whitespace-pre-wrap"
    >
      {text.slice(0, MOST_SHOWN)}
    </pre>
  );
}

function WholeValue({ value, bytes, html }: { value: Value; bytes: boolean; html: boolean }) {
  const forms = [
    { value: 'laid-out', label: html ? 'Preview' : 'Indented' },
    { value: 'stored', label: 'As stored' },
  ] as const;
  const stored = String(value ?? '');
  const indented = useMemo(() => (/^\s*[[{]/.test(stored) ? indentJson(stored) : null), [stored]);
  const picture = useMemo(() => (bytes ? pictureUrl(stored) : null), [bytes, stored]);
  const [form, setForm] = useState<'laid-out' | 'stored'>('laid-out');
  const text = (form === 'laid-out' && !html && indented) || stored;
  if (stored === '')
    return (
      <div className="flex p-4">
        <ValueText value={value} />
      </div>
    );
  return (
    <>
      {picture && (
        <img
          src={picture}
          alt="The value as a picture"
          className="mx-auto my-4 max-h-56 max-w-full shrink-0 rounded-md border"
        />
      )}
      {html && form === 'laid-out' ? <HtmlPreview html={stored} className="h-96" /> : <Text text={text} />}
      <div className="flex shrink-0 items-center gap-3 border-t px-4 py-2.5">
        {(html || indented) && <Segmented label="Form" value={form} options={forms} onChange={setForm} />}
        <p className="flex-1 text-xs text-faint">
          {text.length > MOST_SHOWN &&
            `The first ${formatCount(MOST_SHOWN)} characters are shown. Copy takes them all.`}
        </p>
        <CopyButton text={text}>Copy</CopyButton>
      </div>
    </>
  );
}
