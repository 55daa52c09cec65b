import { data as currencies } from 'currency-codes';
import { suggest } from '../../base/values/suggest';

const EXPONENTS = new Map(currencies.map(({ code, digits }) => [code, digits]));

/** How many decimal places ISO 4217 gives a currency. */
export function exponentOf(currency: string): number {
  const exponent = EXPONENTS.get(currency.toUpperCase());
  if (exponent !== undefined) return exponent;
  throw new Error(`"${currency}" is not an ISO 4217 currency code.${suggest(currency, EXPONENTS.keys())}`);
}
