import { isObject, parseJson, stringifyJson } from '../../../base/errors/json';
import type { ValueType } from '../../../base/values/types';
import { parseType } from './types';

const RANGE_BOUNDS: Record<string, string> = {
  date: 'date',
  ts: 'timestamp without time zone',
  tstz: 'timestamp with time zone',
};
const ITEM = /"((?:[^"\\]|\\.)*)"|[^\s{}[\](),"](?:[^{}[\](),"]*[^\s{}[\](),"])?/gs;

export const isArray = ({ base = '' }: ValueType) => base.endsWith('[]');

const quoteItem = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The type of an array's items, or of the bounds of a range of dates. */
export function itemType(type: ValueType): ValueType | undefined {
  const { base = '' } = type;
  const name = isArray(type)
    ? base.slice(0, -2)
    : RANGE_BOUNDS[/^(date|ts|tstz)(?:multi)?range$/.exec(base)?.[1] ?? ''];
  return name === undefined ? undefined : parseType(name, name);
}

/** The literal of an array or a range with each item that is not NULL exchanged. Items must hold no brackets unquoted. */
export function mapItems(literal: string, exchange: (item: string) => string): string {
  const bounds = /^\s*(?:\[-?\d+:-?\d+\])+=/.exec(literal)?.[0] ?? '';
  const rest = literal.slice(bounds.length).replace(ITEM, (found, inQuotes?: string) => {
    if (inQuotes === undefined && /^(?:null|empty)$/i.test(found)) return found;
    return quoteItem(exchange(inQuotes?.replace(/\\(.)/gs, '$1') ?? found));
  });
  return bounds + rest;
}

function listOf(input: unknown): unknown[] | undefined {
  if (Array.isArray(input)) return input as unknown[];
  // An array's own literal starts with a bracket only to give its bounds, as in [0:1]={1,2}.
  if (typeof input !== 'string' || !/^\s*\[(?!-?\d+:)/.test(input)) return undefined;
  return parseJson(input) as unknown[];
}

/** A JSON list, or its text, as the literal of an array. Any other input stays as it is. */
export function fromJsonList(input: unknown, type: ValueType): unknown {
  const item = itemType(type);
  const spell = (value: unknown): string => {
    if (value === null) return 'NULL';
    if (item?.kind === 'json' || isObject(value)) return quoteItem(stringifyJson(value));
    if (Array.isArray(value)) return spellList(value);
    if (typeof value !== 'string') return stringifyJson(value);
    return quoteItem(item?.kind === 'bytes' ? value.replace(/^0x/i, '\\x') : value);
  };
  const spellList = (list: unknown[]) => `{${list.map(spell).join(item?.base === 'box' ? ';' : ',')}}`;
  const list = listOf(input);
  return list ? spellList(list) : input;
}
