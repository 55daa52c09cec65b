/** The words that Laravel's `env()` turns into true, false, null and empty text, however they are quoted. */
export function isLaravelWord(value: string): boolean {
  return /^(?:true|false|null|empty|\((?:true|false|null|empty)\))$/i.test(value);
}

/** `env()` also removes a pair of quotes that is still around a value of one line. */
export function unwrapLaravel(value: string): string {
  return /^(['"])([^\n]*)\1$/.exec(value)?.[2] ?? value;
}

/** What phpdotenv must give for `env()` to give `value`. A word stays a word unless it is wanted `asText`. */
export function wrapLaravel(value: string, asText: boolean): string {
  return unwrapLaravel(value) !== value || (asText && isLaravelWord(value)) ? `'${value}'` : value;
}
