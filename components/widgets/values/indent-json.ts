const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;
const DEEPEST_INDENT = 40;

/**
 * JSON laid out on lines, or null when the text is not JSON. Only white space changes: printing a parsed value would
 * also respell escapes, reorder numeric keys and drop repeated ones.
 */
export function indentJson(text: string): string | null {
  try {
    JSON.parse(text);
  } catch {
    return null;
  }
  let depth = 0;
  let result = '';
  const line = () => '\n' + '  '.repeat(Math.min(depth, DEEPEST_INDENT));
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') {
      depth--;
      result += line();
    }
    result += token === ':' ? ': ' : token;
    if (token === '{' || token === '[' || token === ',') result += line();
  }
  return result;
}
