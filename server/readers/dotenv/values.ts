import type { Dialect, Entry } from './types';

/** The variables that the application's process starts with. They win over its files. */
export type Variables = Readonly<Record<string, string | undefined>>;

export interface Resolved {
  values: Map<string, string | null>;
  /** Keys whose references go round in a circle or grow past the limit. Their values are left as written. */
  runaway: Set<string>;
}

const MAX_STEPS_PER_VALUE = 1000;
const MAX_CHARACTERS_PER_FILE = 20_000_000;

/** Bounds the work of substitution, which a few lines can make endless or exponential. */
class Budget {
  #left = MAX_CHARACTERS_PER_FILE;

  allows(step: number, characters: number): boolean {
    this.#left -= characters;
    return step < MAX_STEPS_PER_VALUE && this.#left > 0;
  }
}

type Lookup = (key: string) => string | null | undefined;

/** Right to left, so that `${${NAME}}` works. An unknown name stays as written. */
function substitutePhp(written: string, references: number[], lookup: Lookup, budget: Budget): string | undefined {
  let value = written;
  for (const [step, at] of references.toReversed().entries()) {
    const tail = value.slice(at).replace(/^\$\{([\w.]+)\}/, (whole, name: string) => lookup(name) ?? whole);
    value = value.slice(0, at) + tail;
    if (!budget.allows(step, value.length)) return undefined;
  }
  return value;
}

export const REFERENCE = /(?<!\\)\$(?:\{([^{}]+)\}|([A-Za-z_]\w*))/;

/** dotenv-expand 13: the first reference is replaced, and the result is scanned again from its start. */
function substituteExpand(written: string, lookup: Lookup, earlier: Lookup, budget: Budget): string | undefined {
  const passed = new Set<string>();
  let value = written;
  for (let step = 0, match; (match = REFERENCE.exec(value)); step++) {
    passed.add(value);
    const [, name = '', operator = '', operand = ''] =
      /^(.*?)(?:(:?[+-])(.*))?$/s.exec(match[1] ?? match[2] ?? '') ?? [];
    const known = lookup(name);
    let replacement = known && !passed.has(known) ? known : operand;
    if (operator.endsWith('+')) replacement = known ? operand : '';
    // The library lets `$&` and its like in the replacement take effect, and each can repeat the whole value.
    const worst = (value.length + replacement.length) * (replacement.match(/\$[&`']/g)?.length ?? 1);
    if (!budget.allows(step, worst)) return undefined;
    value = value.replace(match[0], replacement);
    if (value === earlier(name)) break;
  }
  return value.replaceAll('\\$', '$');
}

/** The values that the application sees for these entries. Of two with one key, the later wins. */
export function resolveValues(entries: Entry[], dialect: Dialect, variables: Variables = {}): Resolved {
  const outer = new Map(Object.entries(variables));
  const written = new Map(entries.map(({ key, value }) => [key, value]));
  const values = new Map<string, string | null>();
  const runaway = new Set<string>();
  const budget = new Budget();
  const settle = (key: string, value: string | null | undefined, asWritten: string | null) => {
    if (value === undefined) runaway.add(key);
    else runaway.delete(key);
    values.set(key, value ?? asWritten);
  };

  if (dialect === 'php') {
    const lookup: Lookup = (name) => outer.get(name) ?? values.get(name);
    for (const { key, value, references = [] } of entries) {
      settle(key, outer.get(key) ?? (value && substitutePhp(value, references, lookup, budget)), value);
    }
  } else if (dialect === 'node') {
    for (const [key, value] of written) values.set(key, outer.get(key) ?? value);
  } else {
    const lookup: Lookup = (name) => outer.get(name) ?? written.get(name);
    for (const [key, value] of written) {
      const given = outer.get(key);
      if (given && given !== value) values.set(key, given.replaceAll('\\$', '$'));
      else
        settle(
          key,
          substituteExpand(value ?? '', lookup, (name) => values.get(name), budget),
          value,
        );
    }
  }
  return { values, runaway };
}
