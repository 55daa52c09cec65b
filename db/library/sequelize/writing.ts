import type { Session } from '../../engine/contract/session';
import type { Model } from '../../model/types/types';
import { createContext } from '../../read/query/compile';
import type { Batch } from '../../write/batch/batch';
import { behaviours } from '../../write/behaviours';
import { Draft } from '../../write/draft/draft';
import { writeStage } from '../../write/writer/writer';
import type { Host, Known } from './host';
import type { AppTransaction } from './internals';

/** The application gives values as they are stored, as it does to Sequelize, so no cast applies to them. */
class UncastDraft extends Draft {
  override writable(name: string): Model {
    const model = super.writable(name);
    return { ...model, columns: model.columns.map((column) => ({ ...column, cast: undefined })) };
  }
}

/** A change in the application's transaction. It runs the pipeline's own draft and writer, with no plan or journal. */
export class Writing {
  readonly draft: Draft;

  private constructor(
    readonly host: Host,
    readonly known: Known,
    readonly transaction: AppTransaction,
    session: Session,
    isOurs: boolean,
  ) {
    const { guest, dialect } = known.connections;
    const commit = async () => {
      for (const statement of isOurs ? guest.chain : []) await session.run(statement);
    };
    this.draft = new UncastDraft({
      session,
      context: createContext(known.catalog, dialect, { strict: true, timezone: host.timezone }),
      config: host.config,
      info: known.info,
      behaviours,
      journalled: false,
      sink: { write: (draft) => writeStage(draft, draft.listener), commit },
    });
  }

  static run<T>(
    host: Host,
    known: Known,
    given: AppTransaction | null,
    work: (writing: Writing) => Promise<T>,
  ): Promise<T> {
    const attempt = async (session: Session, transaction: AppTransaction) => {
      const writing = new Writing(host, known, transaction, session, given === null);
      try {
        const result = await work(writing);
        await writing.draft.flush();
        return result;
      } finally {
        writing.draft.close();
      }
    };
    return host.watching(known.connections.write(given, attempt));
  }

  /** Adds rows that Sequelize has written, for the behaviours to follow. */
  observe(
    { name, key }: Model,
    batch: Pick<Batch, 'operation' | 'beforeColumns' | 'afterColumns' | 'rows' | 'quiet'>,
  ): void {
    if (batch.rows.length === 0) return;
    this.draft.add({ ...batch, model: name, key, cause: 'named', rank: 0, alreadyWritten: true });
  }
}
