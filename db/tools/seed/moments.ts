import { addDays, isDay } from '../../base/values/calendar';
import type { Column } from '../../model/types/types';
import type { Limits } from './checks';
import { within } from './numbers';
import { having, ruleFor, type Sampler, type Sampling } from './sampler';

const DAY = 86_400_000;

/** Days from today. What ends something comes after what began it. */
const RULES: [RegExp, [number, number]][] = [
  [having('birth|born|birthday|birthdate|dob'), [-70 * 365, -18 * 365]],
  [having('expires?|expiry|expiration|due|until|deadline|scheduled|next'), [1, 365]],
  [having('end|ends|ended|finished|completed|closed|return|returned|delivered|approved|last'), [-30, -1]],
];

const twoDigits = (number: number) => String(number).padStart(2, '0');

/** In the daytime, where no clock is ever put forward. */
export function clockOf({ faker }: Sampling): string {
  const parts = [faker.number.int({ min: 8, max: 19 }), faker.number.int(59), faker.number.int(59)];
  return parts.map(twoDigits).join(':');
}

/** `whole` uses all that the limits allow, whatever the name suggests. */
export function momentSampler(words: string, { kind, zoned }: Column, { least, most }: Limits, whole = false): Sampler {
  const usual = ruleFor(RULES, words) ?? [-365, -31];
  return (sampling) => {
    const { faker, today, retries } = sampling;
    const offset = (text = '') =>
      isDay(text.slice(0, 10)) ? (Date.parse(text.slice(0, 10)) - Date.parse(today)) / DAY : null;
    const [first, last] = [offset(least?.value), offset(most?.value)];
    const timed = kind !== 'date';
    const allowed: [number, number] = [
      first === null
        ? (offset(zoned ? '1971-01-01' : '1900-01-01') ?? 0)
        : first + Number(timed ? /[1-9]/.test(least?.value.slice(10, 19) ?? '') : least?.strict),
      last === null ? (offset('2037-12-31') ?? 0) : last - Number(timed || most?.strict),
    ];
    const extra = retries > 2 ? 100 * 2 ** Math.min(retries - 2, 10) : 0;
    const [min, max] = whole ? allowed : within([usual[0] - extra, usual[1] + (retries > 10 ? extra : 0)], allowed);
    const day = addDays(today, faker.number.int({ min, max: Math.max(min, max) }));
    return timed ? `${day} ${clockOf(sampling)}` : day;
  };
}
