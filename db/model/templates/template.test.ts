import { expect, test } from 'vitest';
import { plainDisplay } from '../catalog/display-settings';
import { NO_EXTENSIONS } from '../types/extensions';
import { compileTemplate, renderTemplate } from './template';

const ROW = {
  name: 'Åse {{ x }}',
  number: 3n,
  price: '19.90',
  ratio: 0.1,
  big: 9007199254740993n,
  at: '2024-03-10 02:30:00',
  nothing: null,
};
const columns = Object.keys(ROW).map((name) => ({ name, kind: name === 'price' ? 'decimal' : 'other', type: '' }));
const model = { name: 'rows', columns, ...plainDisplay() };
const odd = { object: () => ({}), later: () => Promise.reject(new Error('Too late')), big: () => 2n ** 70n };

function render(source) {
  const template = compileTemplate(source, model, { ...NO_EXTENSIONS, templateFunctions: { odd } });
  return renderTemplate(
    template,
    template.columns.map((name) => ROW[name]),
  );
}

test.each([
  ['<{{ name }}> & {{ nothing }}', '<Åse {{ x }}> & '],
  [
    '{{ price }} {{ big }} {{ ratio }} {{ 1.10 }} {{ 9007199254740995 }}',
    '19.90 9007199254740993 0.1 1.10 9007199254740995',
  ],
  [
    '{{ ratio + 0.2 }} {{ number * price }} {{ big - 1 }} {{ -price }} {{ nothing + 1 }}',
    '0.3 59.70 9007199254740992 -19.90 ',
  ],
  ['{{ big == 9007199254740992 }} {{ price == 19.9 }} {{ price > 3 }} {{ nothing == none }}', 'false true true true'],
  ['{% if number > 3 %}many{% elif not nothing %}few{% endif %}{{ "!" if nothing }}', 'few'],
  ['{{ nothing or "none" }} {{ "a" if number else "b" }} {{ number ~ nothing ~ "x" }}', 'none a 3x'],
  [
    '{{ money.format(price, "EUR") }} {{ money.format(-1234, "JPY") }} {{ money.format(1, "KWD") }}',
    '€19.90 -¥1,234 KWD\u00a01.000',
  ],
  [
    '{{ money.format("-0.005", "USD") }} {{ money.fromMinor(big, "KWD") }}{{ money.format(nothing, "EUR") }}',
    '-$0.005 9007199254740.993',
  ],
  [
    '{{ number.format(big) }} {{ number.format(number, 2) }} {{ odd.big() }}',
    '9,007,199,254,740,993 3.00 1180591620717411303424',
  ],
  ['{{ text.upper(text.truncate(name, 2)) }} {{ date.day(at) }} {{ date.year(at) }}', 'ÅS… 2024-03-10 2024'],
])('%s', (source, text) => expect(render(source)).toBe(text));

test.each([
  ['{{ name.length }}', 'nothing inside or beyond'],
  ['{{ constructor }}', 'no column "constructor"'],
  ['{{ money.constructor(1) }}', 'no function money.constructor'],
  ['{{ money.fromat(1) }}', 'Did you mean "money.format"?'],
  ['{{ range(10) }}', 'with its namespace'],
  ['{% for x in name %}{% endfor %}', 'only values, calls and "if"'],
  ['{% set x = 1 %}', 'only values, calls and "if"'],
  ['{{ name | upper }}', 'in place of filters'],
  ['{{ price / 3 }}', 'cannot use "/"'],
  ['{% if name %}', 'cannot be read'],
  ['x'.repeat(2001), 'at most 2000'],
])('refuses case %#', (source, message) => expect(() => render(source)).toThrow(message));

test.each([
  ['{{ name * 2 }}', 'is not a number'],
  ['{{ money.format(price, "EURO") }}', 'not an ISO 4217'],
  ['{{ odd.object() }}', 'odd.object must give text'],
  ['{{ odd.later() }}', 'at once'],
])('%s fails for its row', (source, message) => expect(render(source).message).toContain(message));
