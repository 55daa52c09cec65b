import { fileURLToPath } from 'node:url';
import { plainPath } from '../../base/stacks/frames';
import type { TraceSummary, Warning } from '../../base/stacks/types';
import type { SpanRow } from './storage/span-row';

/** Begins the id of a span that stands for the use of a deprecated name. */
export const DEPRECATION = 'deprecated-';

const HERE = plainPath(fileURLToPath(new URL('.', import.meta.url)));
/** The folder of the built command. When run from the source, `server/` and `db/`. */
const OWN = ['server/', 'db/'].map((tree) => HERE.replace(/server\/services\/traces\/$/, tree));

/** Rowsmith's own frames are left out of a deprecation's stack, so that its first frame is the code that used the name. */
export const isOwnFile = (file: string | null) =>
  file !== null && OWN.some((folder) => plainPath(file).startsWith(folder));

/** Where no code of the project's gave the name, the operation itself is the caller. */
export function deprecationsOf({ source, name: operation }: TraceSummary, rows: SpanRow[]): Warning[] {
  return rows
    .filter(({ id }) => source === 'rowsmith' && id.startsWith(DEPRECATION))
    .map(({ id, name, caller }) => ({
      kind: 'deprecated',
      count: 1,
      milliseconds: 0,
      shape: name,
      caller: caller ?? operation,
      spanIds: [id],
    }));
}
