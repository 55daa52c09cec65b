import clsx from 'clsx';
import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  /** A heading in `numeric` is set to the right. */
  headings: readonly string[];
  numeric?: readonly string[];
  /** The `tr` elements. */
  children: ReactNode;
}

/** A short table to read. Rows of the database belong in the grid. */
export function Table({ label, headings, numeric = [], children }: TableProps) {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="overflow-x-auto rounded-lg border">
      <table
        aria-label={label}
        className="w-full text-left whitespace-nowrap [&_td]:h-8 [&_td]:border-t [&_td]:border-line-soft [&_td]:px-3"
      >
        <thead className="bg-subtle text-xs text-faint">
          <tr>
            {headings.map((heading, index) => (
              <th
                key={index}
                scope="col"
                className={clsx('h-8 px-3 font-medium', numeric.includes(heading) && 'text-right')}
              >
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="[&>tr:hover]:bg-subtle">{children}</tbody>
      </table>
    </div>
  );
}
