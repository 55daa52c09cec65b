import { stringifyJson } from '@/db/base/errors/json';
import type { Params } from '../../kit/navigation/urls';
import { isObject, type Json, type JsonObject } from '../builder/state/document';

function shellWord(word: string): string {
  return /^\w[\w.-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that gives the same rows, for a POSIX shell. */
export function asCommand(model: string, document: JsonObject, params: Params = {}): string {
  const options = Object.entries(params).flatMap(([name, values]) =>
    [values].flat().map((value) => `--param ${shellWord(`${name}=${value}`)}`),
  );
  const words = [...options, ...(model.startsWith('-') ? ['--'] : []), shellWord(model)];
  if (Object.keys(document).length > 0) words.push(shellWord(stringifyJson(document)));
  return `npx rowsmith query ${words.join(' ')}`;
}

const WIDTH = 80;

function keyText(key: string): string {
  // Written plainly, this one key would set the object's prototype.
  if (key === '__proto__') return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

/** JavaScript for a value, on one line where that fits. A number that a double would alter becomes text. */
function literal(json: Json, indent = ''): string {
  if (!Array.isArray(json) && !isObject(json)) {
    const text = stringifyJson(json);
    return typeof json === 'object' && json !== null ? JSON.stringify(text) : text;
  }
  const inner = `${indent}  `;
  const items = Array.isArray(json)
    ? json.map((item) => literal(item, inner))
    : Object.entries(json).map(([key, value]) => `${keyText(key)}: ${literal(value, inner)}`);
  const [open, close, space] = Array.isArray(json) ? ['[', ']', ''] : ['{', '}', items.length > 0 ? ' ' : ''];
  const line = `${open}${space}${items.join(', ')}${space}${close}`;
  if (!line.includes('\n') && indent.length + line.length <= WIDTH - 20) return line;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}${close}`;
}

/** The document with each given value as its parameter's default, which means the same. */
function withDefaults(json: Json, params: Params): Json {
  if (Array.isArray(json)) return json.map((item) => withDefaults(item, params));
  if (!isObject(json)) return json;
  const given = Object.entries(params).find(([name]) => name === json.$param);
  if (given) return { ...json, default: given[1] };
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, withDefaults(value, params)]));
}

function hasRawSql(json: Json): boolean {
  if (Array.isArray(json)) return json.some(hasRawSql);
  return (
    isObject(json) && ('__whereRaw' in json || typeof json.raw === 'string' || Object.values(json).some(hasRawSql))
  );
}

/** The call that gives the same rows in an application whose Sequelize model is named after `singular`. */
export function asJavaScript(singular: string, document: JsonObject, params: Params = {}): string {
  const words = singular.split(/[^\p{L}\d]+/u).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const className = words.join('').replace(/^(?=\d|$)/, 'Model');
  const options = hasRawSql(document) ? ', { allowRaw: true }' : '';
  return `import { queryByConditions } from "rowsmith";\n\nconst result = await queryByConditions(${className}, ${literal(withDefaults(document, params))}${options});\n`;
}
