import { messageOf } from '../../../base/errors/errors';
import { isObject, parseJson } from '../../../base/errors/json';
import { checkRowLength, checkWidth, invalidFile, type SourceRow, type Table } from './table';

/** An object that holds the list of rows, as `query --json` and many APIs give it. */
const WRAPPER = /^\s*\{\s*"(?:rows|data|items|records|results)"\s*:\s*\[\s*[{\]]/;

interface Item {
  line: number;
  text: string;
}

/** Cuts JSON into its rows without parsing them: the objects of a list, or objects that follow one another. */
class Splitter {
  private line = 1;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private item: Item | undefined;
  private place: 'start' | 'lines' | 'list' | 'end' = 'start';

  constructor(private readonly wrapped: boolean) {}

  push(text: string): Item[] {
    const items: Item[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at] as string;
      if (character === '\n') this.line++;
      if (!this.item) {
        if (!this.between(character)) continue;
        [this.item, start] = [{ line: this.line, text: '' }, at];
      }
      if (this.inString) {
        if (character === '\n') throw invalidFile(`Line ${this.line - 1} is not valid JSON: a text is not closed.`);
        this.inString = this.escaped || character !== '"';
        this.escaped = !this.escaped && character === '\\';
      } else if (character === '"') this.inString = true;
      else if (character === '{') this.depth++;
      else if (character === '}' && --this.depth === 0) {
        items.push({ line: this.item.line, text: this.item.text + text.slice(start, at + 1) });
        this.item = undefined;
      }
    }
    if (this.item) checkRowLength((this.item.text += text.slice(start)).length, this.item.line);
    return items;
  }

  end(): void {
    if (this.item) throw invalidFile(`The object at line ${this.item.line} is not closed. Is the file complete?`);
    if (this.place === 'list') throw invalidFile('The list of rows is not closed. Is the file complete?');
  }

  /** Reads a character outside any row. True if it opens one. */
  private between(character: string): boolean {
    if (character <= ' ') return false;
    if (this.place === 'start' && character === '[') this.place = 'list';
    else if (this.place === 'list' && character === ']') this.place = 'end';
    else if (this.wrapped && this.place !== 'list') return false;
    else if (character === '{' && this.place !== 'end') {
      if (this.place === 'start') this.place = 'lines';
      return true;
    } else if (character !== ',')
      throw invalidFile(`Line ${this.line}: expected a row as a JSON object, and found ${JSON.stringify(character)}.`);
    return false;
  }
}

function parseItem({ line, text }: Item): Record<string, unknown> {
  try {
    const row = parseJson(text);
    if (isObject(row)) return row;
    throw new Error('"__proto__" cannot be a key.');
  } catch (error) {
    throw invalidFile(`The row at line ${line}: ${messageOf(error)}`, error);
  }
}

/** Rows from objects. A key that an object lacks is not given, which is not the same as NULL. */
export function fieldsOf(object: Record<string, unknown>, headers: string[]): unknown[] {
  return headers.map((header) => (Object.hasOwn(object, header) ? object[header] : undefined));
}

/** JSON and NDJSON. The headers are all the keys of all the rows. */
export async function openJson(text: () => AsyncIterable<string>, head: string): Promise<Table> {
  async function* objects() {
    const splitter = new Splitter(WRAPPER.test(head));
    for await (const piece of text())
      yield splitter.push(piece).map((item) => ({ line: item.line, object: parseItem(item) }));
    splitter.end();
  }
  const keys = new Set<string>();
  for await (const batch of objects()) {
    for (const { object } of batch) for (const key of Object.keys(object)) keys.add(key);
    checkWidth(keys.size);
  }
  const headers = [...keys];
  async function* rows(): AsyncGenerator<SourceRow[]> {
    for await (const batch of objects())
      yield batch.map(({ line, object }) => ({ line, fields: fieldsOf(object, headers) }));
  }
  return { headers, rows, detected: { format: 'json' }, sheets: [], warnings: [] };
}
