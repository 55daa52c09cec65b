import type { Sql } from '../../base/sql/fragment';
import type { Engine } from '../../base/sql/tokens';
import type { Cell } from '../../base/values/types';
import type { Column } from '../../model/types/types';
import { mysqlUpdateRun } from './mysql/update-run';

/** An UPDATE of rows whose integer keys lie close together. */
export interface UpdateRun {
  table: Sql;
  key: string;
  /** The lowest key, which is not negative. */
  first: number;
  columns: Column[];
  /** The values of the row with each key from `first` on. There are holes for rows that are left alone. */
  rows: (Cell[] | undefined)[];
  pinned: string[];
  where: Sql;
}

/** For engines that cannot join a list of values. Each gives null for columns that it cannot write this way. */
export const UPDATE_RUNS: Partial<Record<Engine, (run: UpdateRun) => Sql | null>> = { mysql: mysqlUpdateRun };
