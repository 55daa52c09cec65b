import { join } from 'node:path';
import { toRowsmithError, type RowsmithError } from '../../db/base/errors/errors';
import { parseConfig, type Config } from '../../db/model/catalog/config';
import { readText } from '../base/files/read-file';
import { stampOf } from '../base/files/stamps';

interface Reading {
  /** While the file is broken, the last settings that were right. The same object until the file changes. */
  config: Config | undefined;
  error?: RowsmithError;
}

/** The project's rowsmith.json, read again whenever it has changed. */
export class ConfigFile {
  readonly path: string;
  #stamp: string | undefined;
  #reading: Reading = { config: undefined };

  constructor(directory: string) {
    this.path = join(directory, 'rowsmith.json');
  }

  read(): Reading {
    try {
      const stamp = stampOf(this.path);
      if (stamp === this.#stamp) return this.#reading;
      this.#stamp = stamp;
      const text = readText(this.path);
      this.#reading = { config: text === undefined ? undefined : parseConfig(text) };
    } catch (error) {
      this.#reading = { config: this.#reading.config, error: toRowsmithError(error) };
    }
    return this.#reading;
  }

  forget(): void {
    this.#stamp = undefined;
  }
}
