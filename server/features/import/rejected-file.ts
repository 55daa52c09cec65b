import { writeFileSync } from 'node:fs';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import { RejectedLines, type RejectedImport } from '../../../db/tools/import/rejected/write';
import type { Rejection } from '../../../db/tools/import/types';
import type { UpsertObserver } from '../../../db/tools/import/upsert';

const BUFFERED = 2 ** 16;

/** Writes the rejected rows as CSV, with their lines and reasons, so that they can be corrected and imported again. */
export class RejectedFile implements UpsertObserver {
  private waiting = '';
  private readonly lines: RejectedLines;

  constructor(
    private readonly path: string,
    request: RejectedImport,
  ) {
    this.lines = new RejectedLines(request);
  }

  onStart = () => {
    this.waiting = this.lines.head();
    this.flush('w');
  };

  onRejected = (rejection: Rejection) => {
    this.waiting += this.lines.row(rejection);
    if (this.waiting.length > BUFFERED) this.flush('a');
  };

  onPreview = () => this.flush('a');

  private flush(flag: 'w' | 'a'): void {
    try {
      writeFileSync(this.path, this.waiting, { flag, mode: 0o600 });
      this.waiting = '';
    } catch (cause) {
      throw new RowsmithError('INVALID_FILE', `The rejected rows cannot be saved: ${messageOf(cause)}`, { cause });
    }
  }
}
