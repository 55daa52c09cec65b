import { bind, identifier, join, sql, type Sql } from '../../../base/sql/fragment';
import type { Column, Model } from '../../../model/types/types';
import { withoutTrailing, type Collator } from '../../contract/collator';
import type { Session } from '../../contract/session';

const AT_ONCE = 200;
const PRINTABLE = /^[ -~]*$/;
const ASCII = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
/** Collations of no one language: each ASCII character has a weight of its own, whatever stands beside it. */
const NEUTRAL = /^utf8(?:mb[34])?_(?:general|unicode|unicode_520|0900_ai|uca1400_ai)_ci$/;

/** Goes by the weights that the server compares. Where ASCII weighs as its lower case does, it is not asked about it. */
export async function mysqlCollator(session: Session, _model: Model, { collation }: Column): Promise<Collator | null> {
  if (collation === undefined || collation === 'binary') return null;
  const collated = (text: Sql) =>
    sql`CONVERT(${text} USING ${identifier(collation.split('_')[0] ?? '')}) COLLATE ${identifier(collation)}`;
  const padded = Number((await session.run(sql`SELECT ${collated(sql`'a'`)} = 'a '`)).rows[0]?.[0]) === 1;
  const bare = (text: string) => (padded ? withoutTrailing(text, ' ') : text);
  if (collation.endsWith('_bin')) return (texts) => texts.map(bare);

  async function weigh(texts: string[]): Promise<string[]> {
    const weights: string[] = [];
    for (let start = 0; start < texts.length; start += AT_ONCE) {
      const list = texts.slice(start, start + AT_ONCE).map((text) => sql`HEX(WEIGHT_STRING(${collated(bind(text))}))`);
      weights.push(...((await session.run(sql`SELECT ${join(list)}`)).rows[0] ?? []).map(String));
    }
    return weights;
  }
  if (!NEUTRAL.test(collation)) return (texts) => weigh(texts.map(bare));

  const letters = new Map((await weigh(ASCII)).map((weight, index) => [weight, ASCII[index]?.toLowerCase()]));
  const spell = (weights: string) => bare(weights.replace(/.{4}/g, (weight) => letters.get(weight) ?? `\0${weight}`));
  return async (texts) => {
    const others = texts.filter((text) => !PRINTABLE.test(text));
    const spelled = (await weigh(others)).map(spell).reverse();
    return texts.map((text) =>
      others.length === 0 || PRINTABLE.test(text) ? bare(text.toLowerCase()) : (spelled.pop() ?? ''),
    );
  };
}
