import type { Plan, PlanStep } from '../../../db/engine/contract/plan-types';
import { printable } from './table';

function linesOf(steps: PlanStep[], isTop = false): string[] {
  return steps.flatMap(({ title, table, index, rows, mark, detail, steps: inner }, position) => {
    const [branch, stem] = isTop ? ['', ''] : position === steps.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    const words = [title, table, index && `using ${index}`, rows !== undefined && `(about ${rows} rows)`];
    const line = [...words, mark && `[${mark.replace('-', ' ')}]`, detail].filter(Boolean).join(' ');
    return [branch + printable(line), ...linesOf(inner).map((below) => stem + below)];
  });
}

export function planText({ steps, advice }: Plan): string {
  const indexes = advice.flatMap(({ reason, sql }) => ['', `-- ${printable(reason)}`, printable(sql)]);
  return `${[...linesOf(steps, true), ...indexes].join('\n')}\n`;
}
