import { Copy, RefreshCw } from 'lucide-react';
import { readError } from '../../kit/api/read-error';
import { Link } from '../../kit/navigation/link';
import { Button, buttonClass } from '../../kit/ui/button';
import { countOf, formatCount } from '../../kit/ui/format';
import { Section } from '../../kit/ui/page';
import { Notice } from '../../kit/ui/states';
import { findingsOf } from '../maintenance/findings';
import { maintenanceUrl, type Chore } from '../maintenance/maintenance-url';
import { useChores } from '../maintenance/use-chores';
import { allChecks, checksIn, isBusy, useHealth, type Check, type ChoreProps } from '../maintenance/use-health';
import { HealthCard, type Verdict } from './health-card';

/** Long enough for someone who came for a model to have the database to themselves. */
const PAUSE = 700;
const CHECKING: Verdict = { tone: 'neutral', headline: 'Checking…', detail: '', busy: true };

const list = new Intl.ListFormat('en-GB');
const namesOf = (names: string[]) => list.format(new Set(names));
const rows = (count: number, what: string) => ({
  tone: 'warning' as const,
  figure: formatCount(count),
  headline: `${count === 1 ? 'row' : 'rows'} ${what}`,
});
const linkTo = (chore: Chore, label: string) => (
  <Link href={maintenanceUrl({ chore })} className={buttonClass()}>
    {label}
  </Link>
);

export function HealthCards() {
  const { health, error, ...controls } = useHealth({ pause: PAUSE });
  const checks = health ? allChecks(health) : [];
  const done = checks.filter(({ status }) => status === 'done');
  const checking = health?.jobs.length ? (
    <Button variant="ghost" size="sm" disabled={controls.cancelling} onClick={controls.cancel}>
      Cancel the checks
    </Button>
  ) : (
    done.length > 0 && (
      <Button variant="ghost" size="sm" onClick={() => controls.check(done)}>
        <RefreshCw />
        Check again
      </Button>
    )
  );
  const aside = (
    <div className="ml-auto flex gap-1">
      {checking}
      <Link href={maintenanceUrl({ chore: 'duplicates' })} className={buttonClass({ variant: 'ghost', size: 'sm' })}>
        <Copy />
        Find duplicates
      </Link>
    </div>
  );
  return (
    <Section title="Health" aside={aside}>
      {error ? (
        <Notice>{readError(error).message}</Notice>
      ) : (
        <div className="grid grid-cols-2 gap-3 @4xl:grid-cols-4">
          {health ? (
            <CheckedCards health={health} controls={controls} />
          ) : (
            (['caches', 'trash', 'orphans', 'backfill'] as const).map((chore) => (
              <HealthCard key={chore} chore={chore} {...CHECKING} />
            ))
          )}
        </div>
      )}
    </Section>
  );
}

function CheckedCards({ health, controls }: ChoreProps) {
  const { rebuild, prune, fill, writing } = useChores(controls);
  const found = findingsOf(health);
  const suggested = health.caches.filter(({ confirmed }) => !confirmed);

  /** All is well only once every check has said so. `problem` is what the finished ones found. */
  function verdict(chore: Chore, checks: Check[], problem: Verdict | false, fine: Verdict): Verdict {
    const waiting = checks.filter(({ status }) => status === 'waiting');
    const failure = checks.find(({ error }) => error !== null)?.error;
    const check = waiting.length > 0 && <Button onClick={() => controls.check(waiting)}>Check now</Button>;
    if (checks.some(isBusy)) return CHECKING;
    if (problem)
      return {
        ...problem,
        action: (
          <>
            {problem.action}
            {check}
          </>
        ),
      };
    if (failure)
      return { tone: 'danger', headline: 'A check failed', detail: failure, action: linkTo(chore, 'Details') };
    if (!check) return fine;
    return {
      tone: 'neutral',
      headline: 'Not checked',
      detail: 'A check of large tables waits until you ask.',
      action: check,
    };
  }

  const suggestions = suggested.length > 0 && linkTo('caches', countOf(suggested.length, 'suggestion'));
  const caches = verdict(
    'caches',
    checksIn(found.confirmed),
    found.caches > 0 && {
      ...rows(found.caches, 'drifted'),
      detail: `In ${namesOf(found.drifting.map(({ name }) => name))}.`,
      action: (
        <>
          <Button {...writing} onClick={() => rebuild(found.drifting)}>
            Rebuild
          </Button>
          {checksIn(found.confirmed).every(({ status }) => status !== 'waiting') && suggestions}
        </>
      ),
    },
    found.confirmed.length > 0
      ? {
          tone: 'success',
          headline: 'No drift',
          detail: `Every row agrees in ${countOf(found.confirmed.length, 'confirmed cache')}.`,
          action: suggestions || linkTo('caches', 'Open'),
        }
      : {
          tone: 'neutral',
          headline: suggestions ? 'None confirmed yet' : 'No caches',
          detail: suggestions
            ? `Named like one: ${namesOf(suggested.map(({ name }) => name))}.`
            : 'No column is named like a count or a sum.',
          action: suggestions || linkTo('caches', 'Add a cache'),
        },
  );

  const old = health.trash.filter(({ check }) => check.result?.prunable);
  const held = found.held > 0 ? ` Foreign keys hold ${countOf(found.held, 'old row')}.` : '';
  const trash: Verdict = health.trashProblem
    ? { tone: 'danger', headline: 'A setting is wrong', detail: health.trashProblem }
    : verdict(
        'trash',
        checksIn(health.trash),
        found.trash > 0 && {
          ...rows(found.trash, 'to prune'),
          detail: `Trashed long ago, in ${namesOf(old.map(({ model }) => model))}.${held}`,
          action: (
            <Button {...writing} onClick={() => prune(health.trash)}>
              Prune
            </Button>
          ),
        },
        health.trash.length > 0
          ? {
              tone: 'success',
              headline: 'Nothing to prune',
              detail: `Looked in ${countOf(health.trash.length, 'model')}.${held}`,
              action: linkTo('trash', 'Open'),
            }
          : { tone: 'neutral', headline: 'No trash', detail: 'No model has soft deletes.' },
      );

  const orphaned = health.orphans.filter(({ check }) => check.result);
  const orphans = verdict(
    'orphans',
    checksIn(health.orphans),
    found.orphans > 0 && {
      ...rows(found.orphans, 'without a parent'),
      detail: `In ${namesOf(orphaned.map(({ model }) => model))}.`,
      action: linkTo('orphans', 'Review'),
    },
    health.orphans.length > 0
      ? {
          tone: 'success',
          headline: 'No orphans',
          detail: `Looked along ${countOf(health.orphans.length, 'relation')} without a foreign key.`,
          action: linkTo('orphans', 'Open'),
        }
      : { tone: 'neutral', headline: 'Nothing to check', detail: 'Every known relation has a foreign key.' },
  );

  const gaps = health.backfill.filter(({ check }) => check.result);
  const backfill = verdict(
    'backfill',
    checksIn(health.backfill),
    found.backfill > 0 && {
      ...rows(found.backfill, 'missing'),
      headline: found.backfill === 1 ? 'value missing' : 'values missing',
      detail: `In ${namesOf(gaps.map(({ model, column }) => `${model}.${column}`))}.`,
      action: (
        <Button {...writing} onClick={() => fill(health.backfill)}>
          Fill in
        </Button>
      ),
    },
    health.backfill.length > 0
      ? {
          tone: 'success',
          headline: 'Nothing missing',
          detail: `Looked for slugs and identifiers in ${countOf(health.backfill.length, 'column')}.`,
          action: linkTo('backfill', 'Open'),
        }
      : { tone: 'neutral', headline: 'Nothing to check', detail: 'No model has a slug, a UUID or a ULID to fill in.' },
  );

  return (
    <>
      <HealthCard chore="caches" {...caches} />
      <HealthCard chore="trash" {...trash} />
      <HealthCard chore="orphans" {...orphans} />
      <HealthCard chore="backfill" {...backfill} />
    </>
  );
}
