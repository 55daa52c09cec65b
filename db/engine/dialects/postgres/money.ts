import { RowsmithError } from '../../../base/errors/errors';
import { bind, bindParameter, sql, type Sql } from '../../../base/sql/fragment';
import { quoted } from '../../../base/values/input';
import { readMoney, type Money } from '../../../base/values/money';

export function requireMoney(text: string): Money {
  const money = readMoney(text);
  if (money) return money;
  throw new RowsmithError('INVALID_VALUE', `${quoted(text)} is not an amount of money. Write it as 1250.50.`);
}

/**
 * An amount as an unrounded `numeric`. Left to itself, the server skips its thousands separator wherever that stands,
 * so that `12,50` would be 1,250.
 */
export function amountSql(text: string, secret?: boolean): Sql {
  const { amounts, digits, hasLetters } = requireMoney(text);
  const [first, second] = amounts;
  const number = (value: string) => bindParameter({ value, decimal: true, secret });
  const byServer = (value: string) => sql`${bindParameter({ value, secret })}::text::money::numeric`;
  const isThousands = sql`strpos(1000000::money::text, ${bind(`1${digits.replace(/\d/g, '')}0`)}) > 0`;
  const amount =
    second === undefined
      ? number(first)
      : sql`CASE WHEN ${isThousands} THEN ${number(first)} ELSE ${number(second)} END`;
  // The server fails on letters that are not its currency's.
  return hasLetters ? sql`CASE WHEN ${byServer(text)} IS NOT NULL THEN ${amount} END` : amount;
}
