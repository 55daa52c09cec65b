import pluralize from 'pluralize';

/** Words that some version of Laravel leaves as they are, and that `pluralize` does not. */
const UNCOUNTABLE =
  /(?:^|_)(?:compensation|data|education|emoji|evidence|feedback|gold|jedi|knowledge|love|metadata|nutrition|offspring|recommended|related|advice|art|progress|software|staff|traffic|travel)$/;

/** Laravel's `Str::snake`, in which every capital starts a word: `APIKey` gives `a_p_i_key`. */
export const snake = (name: string) => name.replace(/(?<=.)(?=[A-Z])/g, '_').toLowerCase();

/** What Laravel may make of the last word, likeliest first. Its rules differ from ours, and between its versions. */
export function plurals(words: string): string[] {
  const regular = words.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(?<=s|x|z|ch|sh)$/, 'e');
  const ours = words.replace(/[^_]+$/, (word) => pluralize.plural(word));
  return [...new Set([...(UNCOUNTABLE.test(words) ? [words] : []), ours, `${regular}s`])];
}
