import { readFile } from 'node:fs/promises';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import { decode } from '../../base/files/encoding';

/** An argument's own text, or with `@FILE` that file's. */
export async function textOrFile(argument: string): Promise<string> {
  if (!argument.startsWith('@')) return argument;
  const file = argument.slice(1);
  try {
    return decode(await readFile(file)).text;
  } catch (error) {
    throw new RowsmithError('INVALID_FILE', `The file ${file} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

/** The values of `--param k=v`. A name that is given again makes a list. */
export function readParams(pairs: string[]): Record<string, string | string[]> {
  const params = new Map<string, string | string[]>();
  for (const pair of pairs) {
    const at = pair.indexOf('=');
    if (at < 1) throw new RowsmithError('USAGE', `--param takes NAME=VALUE, not "${pair}".`);
    const [name, value] = [pair.slice(0, at), pair.slice(at + 1)];
    const earlier = params.get(name);
    params.set(name, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(params);
}

/** The values of `--set`. */
export async function readSet(argument: string): Promise<Record<string, unknown>> {
  const [{ isObject, parseJson }, { DEFAULT }] = await Promise.all([
    import('../../../db/base/errors/json'),
    import('../../../db/write/draft/inputs'),
  ]);
  const values = parseJson(await textOrFile(argument));
  if (!isObject(values)) throw new RowsmithError('USAGE', '--set takes a JSON object of columns and values.');
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, isObject(value) && value.$default === true ? DEFAULT : value]),
  );
}

/** Collects the values of an option that can be given several times. */
export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];
