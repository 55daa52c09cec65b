import type { Edge, EdgeProps } from '@xyflow/react';
import clsx from 'clsx';
import { use } from 'react';
import { Emphasis } from './emphasis';
import type { Reference } from './graph';
import type { Line } from './layout';
import { linePaths } from './line-path';

export type LineEdge = Edge<{ line: Line; crowded: boolean }, 'line'>;

export function describeReference({ child, parent, many, optional, inferred }: Reference): string {
  const [from, to] = [child, parent].map(({ model, columns }) => `${model}(${columns.join(', ')})`);
  const facts = [many ? 'many to one' : 'one to one', optional && 'optional', inferred && 'inferred'];
  return `${from} → ${to}: ${facts.filter(Boolean).join(', ')}`;
}

/** Both handles of a card are at its top left corner, so the ends given here are the cards' places. */
export function RelationLine({ data, source, target, sourceX, sourceY, targetX, targetY }: EdgeProps<LineEdge>) {
  const emphasised = use(Emphasis);
  if (!data) return null;
  const { reference } = data.line;
  const { line, feet, arrows, ring } = linePaths(data.line, { x: sourceX, y: sourceY }, { x: targetX, y: targetY });
  const rest = emphasised !== null ? 'opacity-15' : data.crowded ? 'opacity-40' : 'opacity-75';
  return (
    <g
      fill="none"
      stroke="currentColor"
      strokeWidth={1.25}
      strokeLinejoin="round"
      className={clsx(
        'hover:text-accent hover:opacity-100',
        emphasised === source || emphasised === target ? 'text-accent' : ['text-faint', rest],
      )}
    >
      <title>{describeReference(reference)}</title>
      <path d={line} stroke="transparent" strokeWidth={10} pointerEvents="stroke" />
      <path d={line} strokeDasharray={reference.inferred ? '5 4' : undefined} />
      <path d={feet} />
      <path d={arrows} fill="currentColor" />
      {ring && <circle cx={ring.x} cy={ring.y} r={3.5} className="fill-subtle" />}
    </g>
  );
}
