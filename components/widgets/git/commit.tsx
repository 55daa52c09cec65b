import { GitCommitHorizontal } from 'lucide-react';

export const shortCommit = (commit: string) => commit.slice(0, 7);

/** The git commit that something ran on, where there was one. */
export function Commit({ commit }: { commit: string | null }) {
  if (commit === null) return null;
  return (
    <span title={`Commit ${commit}`} className="inline-flex shrink-0 items-center gap-1 font-mono">
      <GitCommitHorizontal className="size-3" />
      {shortCommit(commit)}
    </span>
  );
}
