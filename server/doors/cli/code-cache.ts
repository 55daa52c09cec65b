import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';

/** What V8 compiled in earlier runs. */
export interface KeptCode {
  /** The modules that those runs loaded, which tell the parts of the program that they used. */
  modules: string[];
  code: Buffer;
}

/** Undefined where there is none, or it is damaged. */
export function readCode(path: string): KeptCode | undefined {
  try {
    const bytes = readFileSync(path);
    const end = bytes.indexOf('\n');
    const [sum, ...modules] = bytes.toString('utf8', 0, end).trim().split(' ');
    const code = bytes.subarray(end + 1);
    // V8 does not check the code itself, and would crash on a damaged file.
    return sum === String(crc32(code)) ? { modules, code } : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces all that the folder holds. A folder that cannot be written only makes for a slower start. */
export function keepCode(path: string, { modules, code }: KeptCode): void {
  const [folder, temporary] = [dirname(path), `${path}.${process.pid}`];
  const head = `${[crc32(code), ...modules].join(' ')}\n`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(temporary, Buffer.concat([Buffer.from(head), code]), { flush: true });
    renameSync(temporary, path);
    for (const name of readdirSync(folder)) if (name !== basename(path)) rmSync(join(folder, name), { force: true });
  } catch {
    // The next run tries again.
  }
}
