import type { ReactNode } from 'react';
import { childMark, parentMark } from './line-path';

function Entry({
  label,
  dashed,
  many = true,
  children,
}: {
  label: string;
  dashed?: boolean;
  many?: boolean;
  children?: ReactNode;
}) {
  return (
    <li className="flex items-center gap-1.5">
      <svg
        aria-hidden
        width={38}
        height={12}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.25}
        className="text-faint"
      >
        <path d="M0,6H36" strokeDasharray={dashed ? '5 4' : undefined} />
        <path d={childMark(0, 6, 1, many)} />
        <path d={parentMark(37, 6, -1)} fill="currentColor" />
        {children}
      </svg>
      {label}
    </li>
  );
}

export function Legend() {
  return (
    <ul aria-label="Legend" className="ml-auto flex gap-4 whitespace-nowrap max-lg:hidden">
      <Entry label="Many to one" />
      <Entry label="One to one" many={false} />
      <Entry label="Optional">
        <circle cx={15} cy={6} r={3.5} className="fill-surface" />
      </Entry>
      <Entry label="Inferred" dashed />
    </ul>
  );
}
