import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INTAKE_FILE, parseIntake, type Intake } from '../../../db/library/tracing/intake';
import { stateFolder } from '../../base/files/store';
import type { Project } from '../../project/project';
import { perProject } from '../../project/service';

/** The project's lasting intake key, and where a running Rowsmith takes traces. `traceSequelize` reads the file. */
class IntakeFile {
  readonly key: string;
  url: string | null = null;

  constructor(private readonly directory: string) {
    this.key = this.#read()?.key ?? randomBytes(24).toString('hex');
  }

  announce(url: string): void {
    this.url = url;
    this.#write({ key: this.key, url });
  }

  /** Whatever takes the port next must not be sent the application's statements. */
  withdraw(): void {
    if (this.#read()?.url === this.url) this.#write({ key: this.key });
  }

  #read(): Intake | undefined {
    try {
      return parseIntake(readFileSync(join(this.directory, INTAKE_FILE), 'utf8'));
    } catch {
      return undefined;
    }
  }

  #write(intake: Intake): void {
    try {
      const draft = join(stateFolder(this.directory), `intake.${process.pid}`);
      writeFileSync(draft, `${JSON.stringify({ version: 1, ...intake })}\n`, { mode: 0o600 });
      renameSync(draft, join(this.directory, INTAKE_FILE));
    } catch {
      // In a folder that cannot be written, the key lasts until Rowsmith stops.
    }
  }
}

export const intakeOf = perProject((project: Project) => new IntakeFile(project.directory));
