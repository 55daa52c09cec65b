import { toast } from 'sonner';
import { useTRPCClient } from '../../kit/api/trpc';
import { Link } from '../../kit/navigation/link';
import { browseUrl } from '../../kit/navigation/urls';
import { Button } from '../../kit/ui/button';
import { countOf } from '../../kit/ui/format';
import { ButtonKeys } from '../../kit/ui/kbd';
import { useReview, type ReviewRequest } from '../review/use-review';
import { EditConflicts } from './edit-conflicts';
import { editRequest, partsOf, withProblem } from './state/request';
import { NOTHING_STAGED, staged, type StagedRows, type StagedByModel } from './state/store';

/** Each plan reads the staged rows afresh, since resolving a conflict alters them. */
export function stagedReview(client: ReturnType<typeof useTRPCClient>, model: string): ReviewRequest {
  return {
    plan: () => client.changes.plan.mutate(editRequest(model, staged.rowsOf(model))),
    onApplied: () => staged.markWritten(model),
    onFailed: ({ path, message }) =>
      path && staged.annotate(model, (stagedRows) => withProblem(stagedRows, path, message)),
    onConflict: (conflicts, controls) => <EditConflicts {...{ model, conflicts, controls }} />,
  };
}

function summaryOf(stagedRows: StagedRows): string {
  const { updates, inserts, deletes, restores } = partsOf(stagedRows);
  const values = updates.reduce((sum, { set }) => sum + set.size, 0);
  return [
    values > 0 && countOf(values, 'edited value'),
    inserts.length > 0 && countOf(inserts.length, 'new row'),
    deletes.length > 0 && `${countOf(deletes.length, 'row')} to delete`,
    restores.length > 0 && `${countOf(restores.length, 'row')} to restore`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function StagedBar({ model, stagedRows }: { model: string; stagedRows: StagedRows }) {
  const client = useTRPCClient();
  const review = useReview();
  const problem = [...stagedRows.values()].find((row) => row.problem)?.problem?.message;

  function discard() {
    staged.stage(model, () => NOTHING_STAGED);
    const onClick = () => staged.stage(model, (since) => new Map([...stagedRows, ...since]));
    toast(`Discarded ${summaryOf(stagedRows)}`, { id: 'discarded', action: { label: 'Bring back', onClick } });
  }

  return (
    <section
      aria-label={`Unsaved changes to ${model}`}
      className="flex h-full animate-appear items-center gap-2 pr-2 pl-4"
    >
      <span aria-hidden className="size-2 shrink-0 rounded-full bg-warning" />
      <p className="shrink-0 text-muted">
        <span role="status" className="font-medium text-ink">
          {summaryOf(stagedRows)}
        </span>{' '}
        in{' '}
        <Link
          href={browseUrl({ model })}
          className="rounded underline decoration-line-strong underline-offset-2 hover:text-ink"
        >
          {model}
        </Link>
      </p>
      <p title={problem} className="flex-1 truncate pl-2 text-xs text-danger">
        {problem}
      </p>
      <Button onClick={discard}>Discard</Button>
      <Button variant="primary" onClick={() => review(stagedReview(client, model))}>
        Review
        <ButtonKeys>Mod+S</ButtonKeys>
      </Button>
    </section>
  );
}

/** Edits that were staged on another database. They can be reviewed only there. */
export function ShelvedBar({ database, byModel }: { database: string; byModel: StagedByModel }) {
  const summary = [...byModel].map(([model, stagedRows]) => `${summaryOf(stagedRows)} in ${model}`).join('; ');

  function discard() {
    staged.shelve(database, new Map());
    const action = { label: 'Bring back', onClick: () => staged.shelve(database, byModel) };
    toast(`Discarded ${summary}`, { id: 'discarded', action });
  }

  return (
    <section aria-label={`Changes kept for ${database}`} className="flex h-full items-center gap-2 pr-2 pl-4">
      <span aria-hidden className="size-2 shrink-0 rounded-full bg-line-strong" />
      <p title={`${summary} (${database})`} className="flex-1 truncate text-muted">
        <span className="font-medium text-ink">{summary}</span>, kept until you connect to {database} again
      </p>
      <Button onClick={discard}>Discard</Button>
    </section>
  );
}
