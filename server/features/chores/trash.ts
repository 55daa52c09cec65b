import { pruneChange } from '../../../db/tools/chores/prune';
import { oldTrash, readDays, type OldTrash } from '../../../db/tools/chores/trash-age';
import type { Connection } from '../../project/connection';
import type { Project } from '../../project/project';
import { Environment } from '../../readers/dotenv/environment';

const KEY = 'PRUNE_SOFT_DELETES_DAYS';
const DEFAULT_DAYS = 365;

type PruneRequest = Partial<Pick<OldTrash, 'model' | 'days'>>;

function projectDays({ options }: Project): number {
  const text = new Environment(options).get(KEY);
  return text ? readDays(text, KEY, 'INVALID_CONFIG') : DEFAULT_DAYS;
}

/** What a prune of one model, or of all, is to take. */
export async function trashOf(connection: Connection, request: PruneRequest): Promise<OldTrash[]> {
  const database = await connection.database();
  // A rowsmith.json that cannot be read might keep the trash for longer.
  const { error } = connection.project.configFile.read();
  if (error) throw error;
  let days: number | undefined;
  const fallback = () => (days ??= projectDays(connection.project));
  return oldTrash(await database.catalog(), database.config, { ...request, fallback });
}

export const pruneOf = async (connection: Connection, request: PruneRequest) =>
  pruneChange(await trashOf(connection, request));
