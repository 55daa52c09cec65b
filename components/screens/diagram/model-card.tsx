import { Handle, Position, type Node, type NodeProps } from '@xyflow/react';
import clsx from 'clsx';
import { ArrowUpRight, Columns3, Focus, KeyRound } from 'lucide-react';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { buttonClass } from '../../kit/ui/button';
import { countOf } from '../../kit/ui/format';
import { ModelIcon } from '../../kit/ui/model-icon';
import { TypeIcon } from '../../kit/ui/type-icon';
import { CARD, type Card } from './layout';

export type CardNode = Node<{ card: Card; focused: boolean; focusUrl: string }, 'card'>;

const corner = { top: 0, left: 0, width: 0, height: 0, minWidth: 0, minHeight: 0, border: 0, transform: 'none' };
const action = `nodrag ${buttonClass({ variant: 'ghost', size: 'sm', square: true })}`;

export function ModelCard({ data: { card, focused, focusUrl } }: NodeProps<CardNode>) {
  const { model, columns, foreign, beyond } = card;
  const { name } = model;
  const unshown = model.columns.length - columns.length;
  return (
    <div
      style={{ width: CARD.width, height: card.height }}
      className={clsx(
        'group rounded-lg bg-raised text-ink shadow-control',
        focused ? 'ring-2 ring-accent' : 'ring-1 ring-line-strong hover:ring-accent',
      )}
    >
      <Handle type="source" position={Position.Left} isConnectable={false} style={corner} />
      <Handle type="target" position={Position.Left} isConnectable={false} style={corner} />
      <div
        style={{ height: CARD.header }}
        className={clsx(
          'flex items-center gap-1.5 rounded-t-lg border-b pr-1 pl-2.5',
          focused ? 'bg-accent-soft' : !model.pivot && 'bg-hover',
        )}
      >
        <ModelIcon model={model} />
        <Link
          href={browseUrl({ model: name })}
          title={`Rows of ${name}`}
          className={clsx('nodrag truncate hover:underline', model.pivot ? 'text-muted' : 'font-semibold')}
        >
          {name}
        </Link>
        {(model.pivot || model.kind === 'view') && (
          <span className="text-2xs text-faint">{model.pivot ? 'pivot' : 'view'}</span>
        )}
        <span className="ml-auto flex w-0 shrink-0 overflow-hidden group-focus-within:w-auto group-hover:w-auto">
          <Link
            href={browseUrl({ model: name, tab: 'structure' })}
            aria-label={`Structure of ${name}`}
            title="Structure"
            className={action}
          >
            <Columns3 />
          </Link>
          <Link href={focusUrl} aria-label={`Focus on ${name}`} title="Focus on its neighbours" className={action}>
            <Focus />
          </Link>
        </span>
      </div>
      <ul style={{ paddingBlock: CARD.padding }} className="px-2.5">
        {columns.map((column) => (
          <li
            key={column.name}
            style={{ height: CARD.row }}
            title={`${column.name} ${column.type}`}
            className="flex items-center gap-1.5 font-mono text-xs"
          >
            {model.key.includes(column.name) ? (
              <KeyRound role="img" aria-label="Key" className="size-3 text-warning" />
            ) : foreign.has(column.name) ? (
              <ArrowUpRight role="img" aria-label="Foreign key" className="size-3 text-accent" />
            ) : (
              <TypeIcon kind={column.kind} className="size-3" />
            )}
            <span className="truncate">{column.name}</span>
            <span className="min-w-0 flex-1 truncate text-right text-2xs text-faint">
              {column.type.replace(/\(.*| .*/, '').toLowerCase()}
            </span>
          </li>
        ))}
        {(unshown > 0 || beyond > 0) && (
          <li style={{ height: CARD.row }} className="flex items-center text-2xs text-faint">
            {unshown > 0 && countOf(unshown, columns.length > 0 ? 'more column' : 'column')}
            {beyond > 0 && (
              <Link href={focusUrl} className="nodrag ml-auto text-accent hover:underline">
                +{beyond} related
              </Link>
            )}
          </li>
        )}
      </ul>
    </div>
  );
}
