import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

/** Where a running Rowsmith leaves its address and the project's intake key. */
export const INTAKE_FILE = join('.rowsmith', 'intake.json');

export interface Intake {
  key: string;
  /** Left out while Rowsmith is not running. */
  url?: string;
}

export function parseIntake(text: string): Intake | undefined {
  const { key, url } = JSON.parse(text) as Partial<Record<keyof Intake, unknown>>;
  return typeof key === 'string' && key !== '' ? { key, url: typeof url === 'string' ? url : undefined } : undefined;
}

/** The intake of the project that `folder` is in. */
export async function findIntake(folder: string): Promise<Intake | undefined> {
  for (let place = resolve(folder); ; place = dirname(place)) {
    const intake = await readFile(join(place, INTAKE_FILE), 'utf8')
      .then(parseIntake)
      .catch(() => undefined);
    if (intake || place === dirname(place)) return intake;
  }
}
