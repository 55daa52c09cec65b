import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { RowsmithError } from '../../../db/base/errors/errors';
import { checkFileSize } from '../../../db/tools/import/files/table';
import type { Source } from '../../../db/tools/import/upsert';
import { stateError, stateFolder } from '../../base/files/store';
import { perProject } from '../../project/service';
import type { ReadyPlan } from '../../services/changes/changes';
import { isAlive } from '../../services/changes/journal';

const KEPT = 5;

/** A file that waits to be imported. */
export interface Upload {
  id: string;
  name: string;
  size: number;
  path: string;
  /** Where its latest preview put the rejected rows. */
  rejected?: string;
  /** Its latest reading, and the options that it was read with. */
  read?: { options: string; source: Source };
  /** The plan that its latest preview made, until a review takes it. */
  previewed?: ReadyPlan & { request: string; rejected: number; at: number };
}

/** The latest few files, in the project's private folder until Rowsmith stops. */
class Uploads {
  readonly #uploads = new Map<string, Upload>();
  #folder: string | undefined;

  constructor(private readonly directory: string) {}

  async receive(name: string, bytes: AsyncIterable<Buffer>): Promise<Upload> {
    const id = randomUUID();
    const folder = join(this.#open(), id);
    const upload: Upload = { id, name, size: 0, path: join(folder, 'file') };
    async function* counted() {
      for await (const chunk of bytes) {
        checkFileSize((upload.size += chunk.length));
        yield chunk;
      }
    }
    try {
      mkdirSync(folder);
      await pipeline(counted, createWriteStream(upload.path, { mode: 0o600 }));
    } catch (error) {
      remove(folder);
      throw stateError(this.directory, error);
    }
    this.#uploads.set(id, upload);
    for (const old of [...this.#uploads.keys()].slice(0, -KEPT)) {
      this.#uploads.delete(old);
      remove(join(this.#open(), old));
    }
    return upload;
  }

  get(id: string): Upload {
    const upload = this.#uploads.get(id);
    if (!upload) throw new RowsmithError('NOT_FOUND', 'This file is no longer here. Choose it again.');
    return upload;
  }

  close(): void {
    if (this.#folder) remove(this.#folder);
  }

  /** Each process has a folder of its own, and clears away those of processes that died. */
  #open(): string {
    if (this.#folder) return this.#folder;
    const all = stateFolder(this.directory, 'uploads');
    for (const pid of readdirSync(all)) if (!isAlive(Number(pid))) remove(join(all, pid));
    return (this.#folder = stateFolder(this.directory, 'uploads', String(process.pid)));
  }
}

const remove = (folder: string) => rmSync(folder, { recursive: true, force: true });

export const uploadsOf = perProject((project) => new Uploads(project.directory));
