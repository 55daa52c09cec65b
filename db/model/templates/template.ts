import { Environment, Interpreter, parse, tokenize } from '@huggingface/jinja';
import { messageOf } from '../../base/errors/errors';
import { isExactNumber } from '../../base/errors/json';
import type { Cell, Value } from '../../base/values/types';
import { isValue, toPrinted } from '../casts/read';
import type { Template } from '../types/display';
import type { Extensions } from '../types/extensions';
import { realColumn } from '../types/lookup';
import type { Model } from '../types/types';
import { confine, type Node, type Reach } from './confine';

const LONGEST_SOURCE = 2000;
const LONGEST_TEXT = 2000;
const MASK = '••••••••';

const renderers = new WeakMap<Template, (cells: Cell[]) => string>();

/** The library prints a fraction its own way, so only whole numbers enter it as numbers. */
const exact = (value: Value) => (typeof value === 'number' && !Number.isSafeInteger(value) ? String(value) : value);

function resultOf(name: string, result: unknown): Value {
  if (typeof result === 'bigint' || isExactNumber(result)) return result.toString();
  if (result === undefined || isValue(result)) return exact(result ?? null);
  // Nobody waits for it, and its failure would end the process.
  if (result instanceof Promise) result.catch(() => undefined);
  throw new Error(`${name} must give text, a number or a boolean, and at once.`);
}

function parseExactly(source: string) {
  try {
    const tokens = tokenize(source);
    for (const token of tokens) {
      const isInexact = token.value.includes('.') || !Number.isSafeInteger(Number(token.value));
      if (token.type === 'NumericLiteral' && isInexact) token.type = 'StringLiteral';
    }
    return parse(tokens);
  } catch (error) {
    const reason = error instanceof TypeError ? 'it ends too soon' : messageOf(error).replace(/\.$/, '');
    throw new Error(`This template cannot be read: ${reason}.`, { cause: error });
  }
}

/** Throws unless the template keeps to the model's columns and the known functions. */
export function compileTemplate(source: string, model: Model, extensions: Extensions): Template {
  if (source.length > LONGEST_SOURCE) throw new Error(`A template has at most ${LONGEST_SOURCE} characters.`);
  const program = parseExactly(source);
  const reach: Reach = { model, extensions, columns: [], functions: new Map() };
  confine(program as unknown as Node, reach);

  const functions = new Environment();
  for (const [name, call] of reach.functions)
    functions.set(name, (...args: unknown[]) => resultOf(name, call(...(args.map((one) => one ?? null) as never[]))));
  for (const [name, value] of Object.entries({ true: true, false: false, none: null })) functions.set(name, value);

  const template = { source, columns: reach.columns };
  const columns = reach.columns.map((name) => realColumn(model, name));
  renderers.set(template, (cells) => {
    const row = new Environment(functions);
    columns.forEach((column, index) => {
      const cell = cells[index] ?? null;
      row.set(`#${index}`, column.secret && cell !== null ? MASK : exact(toPrinted(cell, column)));
    });
    return new Interpreter(row).run(program).value as string;
  });
  return template;
}

/** `cells` are those of the template's columns. A failure spoils this one text, and is given in its place. */
export function renderTemplate(template: Template, cells: Cell[]): string | Error {
  try {
    const text = renderers.get(template)?.(cells) ?? '';
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  } catch (error) {
    return new Error(messageOf(error), { cause: error });
  }
}
