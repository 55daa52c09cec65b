import type { Source, Warning } from '@/server/base/stacks/types';
import type { TraceView } from '@/server/services/traces/views';
import { Badge } from '../../kit/ui/badge';
import { countOf, formatCount } from '../../kit/ui/format';
import { formatTime, WARNING_NAMES } from './labels';

const SHOWN = 30;

/** How the application's ORM spells it, where the source tells which that is. */
function eagerCode(relation: string, source: Source, caller: string | null): string | undefined {
  const camel = relation.replace(/_([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
  if (source === 'sequelize') return `include: '${camel}'`;
  return source === 'clockwork' || source === 'telescope' || caller?.includes('.php') ? `with('${camel}')` : undefined;
}

function Advice({ warning: { kind, eagerLoad, caller }, source }: { warning: Warning; source: Source }) {
  if (kind === 'deprecated') return 'The name still works. Change it where it is used.';
  if (kind === 'duplicate') return 'The values are the same each time. Keep the first result.';
  if (!eagerLoad) return 'Read these rows in one statement, before the loop.';
  const code = eagerCode(eagerLoad.relation, source, caller);
  return (
    <>
      Eager-load <strong className="font-mono text-xs font-semibold">{eagerLoad.relation}</strong> on {eagerLoad.model}
      {code && <code className="ml-2 rounded bg-hover px-1 py-px font-mono text-xs">{code}</code>}
    </>
  );
}

/** N+1 and duplicate queries. Each leads to its first statement. */
export function Warnings({
  trace: { warnings, source },
  onChoose,
}: {
  trace: TraceView;
  onChoose: (spanId: string) => void;
}) {
  if (warnings.length === 0) return null;
  return (
    <ul aria-label="Warnings" className="max-h-32 shrink-0 divide-y overflow-y-auto border-b bg-warning-soft/40">
      {warnings.slice(0, SHOWN).map((warning) => (
        <li key={warning.spanIds[0]}>
          <button
            type="button"
            onClick={() => onChoose(warning.spanIds[0] ?? '')}
            className="block w-full px-4 py-2 text-left hover:bg-hover"
          >
            <span className="flex items-center gap-2">
              <Badge tone="warning">{WARNING_NAMES[warning.kind]}</Badge>
              <span hidden={warning.kind === 'deprecated'} className="shrink-0 font-medium">
                {formatCount(warning.count)} runs, {formatTime(warning.milliseconds)}
              </span>
              <span className="truncate">
                <Advice warning={warning} source={source} />
              </span>
            </span>
            <span className="mt-1 flex gap-4 font-mono text-xs text-muted">
              <span className="flex-1 truncate">{warning.label}</span>
              <span className="max-w-1/2 truncate">{warning.caller?.split('/').slice(-2).join('/')}</span>
            </span>
          </button>
        </li>
      ))}
      {warnings.length > SHOWN && (
        <li className="px-4 py-2 text-muted">And {countOf(warnings.length - SHOWN, 'smaller one')}.</li>
      )}
    </ul>
  );
}
