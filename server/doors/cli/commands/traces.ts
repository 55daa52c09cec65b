import type { TraceSummary } from '../../../base/stacks/types';
import type { wholeTrace } from '../../../services/traces/views';
import { defineCommand } from '../command';
import { warn } from '../output';
import { tablePrinter } from '../table';

const inMilliseconds = (milliseconds: number) => `${milliseconds.toFixed(1)} ms`;

function listText(traces: TraceSummary[]): string {
  if (traces.length === 0) return 'There are no traces. The Traces page of the dashboard shows how to send some.\n';
  const rows = traces.map((trace) => {
    const { id, source, name, status, statementCount, nPlusOneCount, duplicateCount, slowCount } = trace;
    const marks = [status, nPlusOneCount && 'n+1', duplicateCount && 'duplicates', slowCount && 'slow'].filter(Boolean);
    const started = new Date(trace.startedAt).toISOString();
    return [id, started, source, inMilliseconds(trace.milliseconds), statementCount, marks.join(', '), name];
  });
  return tablePrinter(['id', 'started', 'source', 'took', 'statements', 'status', 'name'])(rows);
}

function traceText({ spans, warnings, startedAt }: Awaited<ReturnType<typeof wholeTrace>>): string {
  const timeline = spans.flatMap((span) => {
    const indent = '  '.repeat(Math.min(span.depth, 20));
    const errors = span.errors.map(({ type, message, frames }, index) => {
      const caller = frames.find(({ vendor }) => !vendor);
      const place = caller ? ` (${caller.path ?? caller.file ?? ''}:${caller.line ?? '?'})` : '';
      return ['', '', `${indent}  ${index > 0 ? 'Caused by ' : ''}${type}: ${message}${place}`];
    });
    const label = span.statement?.sql.replace(/\s*\n\s*/g, ' ') ?? span.name;
    return [[inMilliseconds(span.startedAt - startedAt), inMilliseconds(span.milliseconds), indent + label], ...errors];
  });
  const findings = warnings.map(({ kind, count, caller, eagerLoad, shape }) => {
    return [kind, count, caller ?? '', eagerLoad ? `${eagerLoad.model}.${eagerLoad.relation}` : '', shape];
  });
  const found =
    findings.length > 0 ? `\n${tablePrinter(['warning', 'runs', 'caller', 'eager-load', 'statement'])(findings)}` : '';
  return tablePrinter(['at', 'took', 'span'])(timeline) + found;
}

export const tracesCommand = defineCommand({
  name: 'traces',
  description: 'list the stored traces, or show one with its spans and warnings',
  configure: (command) => command.argument('[id]', 'a trace'),
  async run({ project, args: [id], print }) {
    (await import('../../../services/traces/storage/traces')).tracesOf(project).leaveNoFile();
    const { traces, problems } = await (await import('../../../services/traces/listing')).currentTraces(project, {});
    problems.forEach(warn);
    if (id === undefined) return print(traces, () => listText(traces));
    const trace = await (await import('../../../services/traces/views')).wholeTrace(project, id.toLowerCase());
    return print(trace, () => traceText(trace));
  },
});
