import clsx from 'clsx';
import { ChevronDown, ChevronRight, ChevronsDownUp, ChevronsUpDown, SquareArrowOutUpRight } from 'lucide-react';
import { useState } from 'react';
import type { PlacedFrame } from '@/server/services/traces/source-files';
import { useStatus } from '../../../kit/api/use-status';
import { Badge } from '../../../kit/ui/badge';
import { buttonClass } from '../../../kit/ui/button';
import { countOf } from '../../../kit/ui/format';
import { Segmented } from '../../../kit/ui/segmented';
import { Select } from '../../../kit/ui/select';
import { useStored } from '../../../kit/ui/use-stored';
import { useEditor } from './editors';
import { SourceLines } from './source-lines';

const ORDERS = [
  { value: 'newest', label: 'Newest first' },
  { value: 'oldest', label: 'Oldest first' },
];

const useOrder = () => useStored<string>('frame-order', 'newest');

export function StackSettings() {
  const [order, setOrder] = useOrder();
  const { editors, editor, choose } = useEditor();
  return (
    <>
      <Segmented
        label="Order of frames"
        size="sm"
        className="ml-auto"
        value={order}
        options={ORDERS}
        onChange={setOrder}
      />
      <Select
        label="Editor"
        value={editor.value}
        options={editors}
        onChange={choose}
        className="[&_select]:h-6 [&_select]:text-xs"
      />
    </>
  );
}

/** The namespace is the least telling part of a signature. */
const NAMESPACE = /^[^(]*\\/;

function FrameRow({ frame, isCaller }: { frame: PlacedFrame; isCaller: boolean }) {
  const { path, file, line, call, vendor } = frame;
  const [open, setOpen] = useState(isCaller);
  const { editor } = useEditor();
  const directory = useStatus()?.directory.replaceAll('\\', '/');
  const place =
    (path ?? file?.replace(/^.*\/(?=vendor\/|node_modules\/)/, '') ?? '') + (line === null ? '' : `:${line}`);
  const Chevron = open ? ChevronDown : ChevronRight;
  const summary = (
    <>
      <Chevron className={clsx('text-faint', !(path && line) && 'invisible')} />
      <span title={call} className={clsx('min-w-16 shrink-[3] truncate', vendor ? 'text-muted' : 'font-medium')}>
        {call.replace(NAMESPACE, '') || (file?.endsWith('.php') ? '{main}' : '(anonymous)')}
      </span>
      {isCaller && <Badge tone="accent">Caller</Badge>}
      {/* Cut at its start, so that the file's name and the line stay. */}
      <span
        title={file ?? undefined}
        dir="rtl"
        className={clsx('ml-auto truncate pl-3', vendor ? 'text-faint' : 'text-muted')}
      >
        <bdi>{place}</bdi>
      </span>
    </>
  );
  const row = 'flex h-8 min-w-0 flex-1 items-center gap-1.5 px-2 font-mono text-xs';
  if (!path || !line) return <li className={row}>{summary}</li>;
  return (
    <li>
      <div className="flex items-center pr-1">
        <button type="button" aria-expanded={open} onClick={() => setOpen(!open)} className={row}>
          {summary}
        </button>
        {directory && (
          <a
            href={editor.url(`${directory}/${path}`, line)}
            aria-label={`Open ${place} in ${editor.label}`}
            title={`Open in ${editor.label}`}
            className={buttonClass({ variant: 'ghost', size: 'sm', square: true })}
          >
            <SquareArrowOutUpRight />
          </a>
        )}
      </div>
      {open && <SourceLines path={path} line={line} />}
    </li>
  );
}

function VendorFrames({ frames, startOpen }: { frames: PlacedFrame[]; startOpen: boolean }) {
  const [open, setOpen] = useState(startOpen);
  const packages = frames.map(({ file }) =>
    /.*(?:vendor\/([^/]+\/[^/]+)|node_modules\/((?:@[^/]+\/)?[^/]+))\//.exec(file ?? ''),
  );
  const names = [...new Set(packages.flatMap((match) => match?.[1] ?? match?.[2] ?? []))];
  return (
    <>
      <li>
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="flex h-7 w-full items-center gap-1.5 bg-subtle px-2 text-xs text-faint hover:text-ink"
        >
          {open ? <ChevronsDownUp /> : <ChevronsUpDown />}
          <span className="truncate">{[countOf(frames.length, 'vendor frame'), ...names].join(' · ')}</span>
        </button>
      </li>
      {open && frames.map((frame, index) => <FrameRow key={index} frame={frame} isCaller={false} />)}
    </>
  );
}

/** A stack with the caller's source open, and each run of vendor frames folded into a line. */
export function Stack({ frames, label }: { frames: PlacedFrame[]; label: string }) {
  const [order] = useOrder();
  const caller = frames.find(({ vendor }) => !vendor);
  const runs: { key: number; frames: [PlacedFrame, ...PlacedFrame[]] }[] = [];
  for (const frame of order === 'oldest' ? frames.toReversed() : frames) {
    const run = runs.at(-1);
    if (frame.vendor && run?.frames[0].vendor) run.frames.push(frame);
    else runs.push({ key: frames.indexOf(frame), frames: [frame] });
  }
  return (
    <ol aria-label={label} className="divide-y overflow-hidden rounded-lg border">
      {runs.map(({ key, frames: run }) =>
        run[0].vendor ? (
          <VendorFrames key={key} frames={run} startOpen={!caller && frames.length <= 3} />
        ) : (
          <FrameRow key={key} frame={run[0]} isCaller={run[0] === caller} />
        ),
      )}
    </ol>
  );
}
