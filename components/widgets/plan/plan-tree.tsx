import clsx from 'clsx';
import { ArrowDownWideNarrow, GitMerge, KeyRound, Lightbulb, Table2 } from 'lucide-react';
import type { IndexAdvice, Plan, PlanStep } from '@/db/engine/contract/plan-types';
import { Badge } from '../../kit/ui/badge';
import { CopyButton } from '../../kit/ui/copy-button';
import { countOf } from '../../kit/ui/format';
import { SqlText } from '../sql/sql-text';

const MARKS = { 'full-scan': 'full scan', sort: 'without an index' };

const mostRows = (steps: PlanStep[]): number =>
  Math.max(1, ...steps.map((step) => Math.max(step.rows ?? 0, mostRows(step.steps))));

/** A plan as a tree, in which each step is fed by those under it, and the indexes that would help. */
export function PlanTree({ plan, className }: { plan: Plan; className?: string }) {
  const most = mostRows(plan.steps);
  return (
    <div className={clsx('flex flex-col gap-4', className)}>
      {plan.advice.map((advice) => (
        <Advice key={advice.sql} {...advice} />
      ))}
      {plan.steps.length === 0 ? (
        <p className="text-muted">The statement reads no table.</p>
      ) : (
        <ul aria-label="Steps of the plan">
          {plan.steps.map((step, index) => (
            <Step key={index} step={step} most={most} />
          ))}
        </ul>
      )}
    </div>
  );
}

function Step({ step, most }: { step: PlanStep; most: number }) {
  const { title, table, index, rows, detail, mark, steps } = step;
  const Icon = mark === 'sort' ? ArrowDownWideNarrow : table ? Table2 : GitMerge;
  return (
    <li>
      <div className="flex items-start gap-2.5 rounded-md p-1.5 hover:bg-hover">
        <span
          className={clsx(
            'grid size-6 shrink-0 place-items-center rounded-md',
            mark ? 'bg-warning-soft text-warning' : 'border bg-subtle text-faint',
          )}
        >
          <Icon />
        </span>
        <div className="min-w-0 flex-1">
          <div className="flex min-h-6 flex-wrap items-center gap-x-1.5">
            <span className={table ? 'text-muted' : 'font-medium'}>{title}</span>{' '}
            {table && <span className="font-mono text-xs font-semibold wrap-anywhere">{table}</span>}{' '}
            {index && (
              <Badge tone="accent" title="The index that is used">
                <KeyRound />
                {index}
              </Badge>
            )}{' '}
            {mark && <Badge tone="warning">{MARKS[mark]}</Badge>}
          </div>
          {detail && (
            <p title={detail} className="line-clamp-3 font-mono text-xs wrap-anywhere text-muted">
              {detail}
            </p>
          )}
        </div>
        {rows !== undefined && (
          <div title="The engine's estimate" className="flex h-6 shrink-0 items-center gap-2.5">
            <span className="text-xs text-muted tabular-nums">≈ {countOf(Math.round(rows), 'row')}</span>
            <span aria-hidden className="h-1 w-16 overflow-hidden rounded-full bg-pressed">
              <span
                className={clsx('block h-full min-w-0.5', mark ? 'bg-warning' : 'bg-accent')}
                style={{ width: `${(rows / most) * 100}%` }}
              />
            </span>
          </div>
        )}
      </div>
      {steps.length > 0 && (
        <ul className="ml-[17px] border-l border-line-strong pl-2.5">
          {steps.map((inner, position) => (
            <Step key={position} step={inner} most={most} />
          ))}
        </ul>
      )}
    </li>
  );
}

function Advice({ model, reason, sql }: IndexAdvice) {
  return (
    <div role="group" aria-label={`Index that would help on ${model}`} className="rounded-lg border bg-subtle">
      <div className="flex items-center gap-2 border-b py-1.5 pr-1.5 pl-3">
        <Lightbulb className="text-accent" />
        <p className="flex-1">
          <span className="font-medium">An index would help.</span> <span className="text-muted">{reason}</span>
        </p>
        <CopyButton size="sm" text={sql}>
          Copy SQL
        </CopyButton>
      </div>
      <SqlText sql={sql} className="px-3 py-2" />
    </div>
  );
}
