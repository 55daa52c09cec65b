import { isObject } from '../errors/json';

/** The parameters that a well-formed document takes, each once, in the order that they first appear. */
export function paramsOf(document: unknown): { name: string; default?: unknown }[] {
  const found = new Map<string, { name: string; default?: unknown }>();
  const visit = (value: unknown): void => {
    if (Array.isArray(value)) value.forEach(visit);
    if (!isObject(value)) return;
    const name = value.$param;
    if (typeof name !== 'string') Object.values(value).forEach(visit);
    else found.set(name, { name, ...('default' in value && { default: value.default }), ...found.get(name) });
  };
  visit(document);
  return [...found.values()];
}
