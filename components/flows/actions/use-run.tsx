import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Target } from '@/db/tools/actions/operations';
import type { ParamProblem } from '@/db/tools/actions/params';
import type { Change } from '@/db/write/batch/types';
import { readError } from '../../kit/api/read-error';
import { useTRPC, useTRPCClient } from '../../kit/api/trpc';
import { useReview } from '../review/use-review';
import { ResultView, type ShownResult } from './result-view';
import type { ListedAction } from './use-actions';

export type RunOutcome = { change: Change; result: ShownResult | null } | { error: string };

export type RunTarget =
  Extract<Target, { keys: unknown }> | { conditions: string; params?: Record<string, string | string[]>; all: true };

function PreviewResult({ jobId }: { jobId: string }) {
  const { data } = useQuery(useTRPC().actions.result.queryOptions({ jobId }, { gcTime: 0 }));
  return data && <ResultView title="Result of the preview" result={data} />;
}

/** An action's form, from its values through the review to what came of it. */
export function useRun(action: ListedAction, onApplied?: (outcome: RunOutcome) => void) {
  const { actions } = useTRPCClient();
  const review = useReview();
  const [typed, setTyped] = useState(new Map<string, string>());
  const [problems, setProblems] = useState<ParamProblem[]>([]);
  const [outcome, setOutcome] = useState<RunOutcome | null>(null);
  const [checking, setChecking] = useState(false);
  const values = new Map(
    action.params.map((param) => [param.name, typed.get(param.name) ?? String(param.default ?? '')]),
  );

  async function showApplied(jobId: string, change: Change) {
    // The change stands, even if its result cannot be fetched.
    const applied = { change, result: await actions.result.query({ jobId }).catch(() => null) };
    setOutcome(applied);
    onApplied?.(applied);
  }

  async function preview(target?: RunTarget) {
    // A switch that was never touched is off.
    const given = action.params.flatMap(({ name, type }) =>
      type === 'boolean' && !values.get(name) ? [] : [[name, values.get(name) ?? ''] as const],
    );
    const request = { name: action.name, params: Object.fromEntries(given) };
    setOutcome(null);
    const found = await actions.check.mutate(request);
    setProblems(found);
    if (found.length > 0) return;
    let jobId = '';
    review({
      plan: async () => ({ jobId } = await actions.plan.mutate({ ...request, target })),
      appliesEmpty: action.source !== null,
      extra: () => <PreviewResult key={jobId} jobId={jobId} />,
      onFailed: ({ message }) => setOutcome({ error: message }),
      onApplied: (change) => void showApplied(jobId, change),
    });
  }

  return {
    values,
    problems,
    outcome,
    set: (name: string, value: string) => {
      setTyped(new Map(typed).set(name, value));
      setProblems(problems.filter(({ param }) => param !== name));
    },
    preview: (target?: RunTarget) => {
      if (checking) return;
      setChecking(true);
      void preview(target)
        .catch((error: unknown) => setOutcome({ error: readError(error).message }))
        .finally(() => setChecking(false));
    },
  };
}

export type ActionRun = ReturnType<typeof useRun>;
