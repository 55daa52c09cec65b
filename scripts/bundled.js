/** Nearly every command loads these. Inside the bundle they start a quarter sooner than as hundreds of files. */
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
