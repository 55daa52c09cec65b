import { stringifyJson } from '@/db/base/errors/json';
import type { ValueType } from '@/db/base/values/types';
import { isObject, isScalar, own, readJson, type Json } from './document';
import type { Slot } from './tree';

/** What a slot shows in a text box. */
export function textOf(slot: Slot): string {
  if (slot === undefined) return '';
  const date = isObject(slot) ? own(slot, '$date') : undefined;
  if (typeof date === 'string') return date;
  return typeof slot === 'string' ? slot : stringifyJson(slot);
}

/** Typed text as a value for a column. It becomes a number only if that prints as the same digits. */
export function valueFrom(text: string, { kind }: Pick<ValueType, 'kind'>): Slot {
  const isNumeric = kind === 'integer' || kind === 'float' || kind === 'decimal';
  const typed = isNumeric || kind === 'uuid' || kind === 'bytes' || kind === 'time' ? text.trim() : text;
  if (typed === '') return undefined;
  const number = Number(typed);
  const isExact = Number.isFinite(number) && String(number) === typed && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return isNumeric && kind !== 'decimal' && isExact ? number : typed;
}

/** Typed text where no column tells the type: `1`, `true` and `"1"` are read as JSON, anything else as text. */
export function scalarFrom(text: string): Slot {
  if (text === '') return undefined;
  try {
    const json = readJson(text);
    return isScalar(json) ? json : text;
  } catch {
    return text;
  }
}

/** The text that `scalarFrom` reads back as this slot. */
export function scalarText(slot: Slot): string {
  return typeof slot === 'string' && scalarFrom(slot) !== slot ? stringifyJson(slot) : textOf(slot);
}

/** The items of a pasted list. Lines or cells are split first, so a copied column may hold commas. */
export function splitList(text: string): string[] {
  const trimmed = text.trim();
  if (/[\r\n\t]/.test(text)) {
    return trimmed
      .split(/[\r\n\t]+/)
      .map((item) => item.trim())
      .filter(Boolean);
  }
  const items = trimmed.matchAll(/\s*(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|([^,]*?))\s*(?:,|$)/g);
  return [...items].flatMap(
    ([, double, single, bare]) => double?.replaceAll('""', '"') ?? single?.replaceAll("''", "'") ?? (bare || []),
  );
}

/** `list` and those of `items` that it lacks. */
export function withItems(list: Json[], items: Json[]): Json[] {
  const seen = new Set(list.map((item) => stringifyJson(item)));
  return [...list, ...items.filter((item) => !seen.has(stringifyJson(item)) && seen.add(stringifyJson(item)))];
}
