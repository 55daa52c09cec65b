/** Nearly every command loads these. A start takes 115 to 140 ms less with them in the bundle than as hundreds of files. */
export const BUNDLED = [
  '@huggingface/jinja',
  '@trpc/server',
  'commander',
  'currency-codes',
  'fastest-levenshtein',
  'iconv-lite',
  'lossless-json',
  'mysql2',
  'pg',
  'pluralize',
  'sequelize',
  'zod',
];
