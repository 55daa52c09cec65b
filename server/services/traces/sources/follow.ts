import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../../../db/base/errors/errors';
import type { Project } from '../../../project/project';
import { perProject } from '../../../project/service';
import { readSetup } from '../../../project/setup';
import { readMark, writeMark } from '../storage/schema';
import { tracesOf } from '../storage/traces';
import { readClockwork } from './clockwork';
import type { Imported } from './imported';
import { readLog, type LogMark } from './laravel-log';
import { readTelescope } from './telescope';

/** Of daily logs, only the latest are read. */
const LOG_FILES = 10;

/** Takes in what Laravel, Clockwork and Telescope have written. It looks only when asked, so an idle Rowsmith does nothing. */
class Follower {
  /** By source, why it could not be read the last time. */
  readonly problems = new Map<string, string>();
  readonly #running = new Map<string, Promise<void>>();

  constructor(private readonly project: Project) {}

  async catchUp(): Promise<void> {
    const { project } = this;
    await Promise.all([
      this.#once('storage/logs', () => this.#readLogs()),
      this.#once('storage/clockwork', () =>
        this.#take('clockwork', (mark) =>
          readClockwork(join(project.directory, 'storage/clockwork'), mark as string[] | undefined),
        ),
      ),
      this.#once('telescope_entries', async () => {
        // The dashboard reports a database that is out of reach by itself.
        const database = await project.defaultConnection.database().catch(() => undefined);
        if (database)
          await this.#take('telescope', (mark) => readTelescope(database, mark as Parameters<typeof readTelescope>[1]));
      }),
    ]);
  }

  /** Telescope is not waited for: its statements end when the database is closed, which comes later. */
  async close(): Promise<void> {
    await Promise.all([this.#running.get('storage/logs'), this.#running.get('storage/clockwork')]);
  }

  async #readLogs(): Promise<void> {
    const { directory, configFile } = this.project;
    const folder = join(directory, 'storage/logs');
    const paths = (await readdir(folder)).filter((name) => name.endsWith('.log')).map((name) => join(folder, name));
    const files = await Promise.all(
      paths.map(async (path) => ({ path, facts: await stat(path).catch(() => undefined) })),
    );
    const latest = files
      .flatMap(({ path, facts }) => (facts?.isFile() ? [{ path, changed: facts.mtimeMs }] : []))
      .sort((a, b) => a.changed - b.changed)
      .slice(-LOG_FILES);
    const timeZone = configFile.read().config?.timezone ?? readSetup({ directory, variables: process.env }).timezone;
    const failures: unknown[] = [];
    for (const { path } of latest) {
      const name = `log ${path.slice(folder.length + 1)}`;
      await this.#take(name, (mark) => readLog(path, mark as LogMark | undefined, timeZone)).catch((error: unknown) =>
        failures.push(error),
      );
    }
    if (failures.length > 0) throw failures[0];
  }

  async #take(name: string, read: (mark: unknown) => Promise<Imported | undefined>): Promise<void> {
    const traces = tracesOf(this.project);
    const imported = await read(readMark(traces.store, name));
    if (!imported) return;
    await traces.add(imported.spans);
    writeMark(traces.store, name, imported.mark);
  }

  /** Joins a reading that is under way. A source that is not there is no problem. */
  #once(source: string, read: () => Promise<void>): Promise<void> {
    const running =
      this.#running.get(source) ??
      read()
        .then(() => void this.problems.delete(source))
        .catch((error: unknown) => {
          if (/^(?:ENOENT|ENOTDIR|CONNECTION_FAILED)$/.test((error as { code?: string }).code ?? ''))
            this.problems.delete(source);
          else this.problems.set(source, `${source} cannot be read: ${messageOf(error)}`);
        })
        .finally(() => this.#running.delete(source));
    this.#running.set(source, running);
    return running;
  }
}

export const followerOf = perProject((project) => new Follower(project));
