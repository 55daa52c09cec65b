import type { Column } from '../../model/types/types';
import type { Limits } from './checks';
import { ending, having, ruleFor, type Sampler, type Sampling } from './sampler';

type Text = (sampling: Sampling) => string;

const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const slugOf = (text: string) => (text.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-');

const person = ({ faker, subject }: Sampling) =>
  (subject.person ??= { firstName: faker.person.firstName(), lastName: faker.person.lastName() });
const fullName: Text = (sampling) => `${person(sampling).firstName} ${person(sampling).lastName}`;
const oneOf =
  (...texts: string[]): Text =>
  ({ faker }) =>
    faker.helpers.arrayElement(texts);
const titled =
  (text: Text): Text =>
  (sampling) =>
    (sampling.subject.title = text(sampling));
// Faker's general lists of words make pairs that nobody would want in a screenshot.
const phrase: Text = ({ faker }) => `${faker.company.catchPhraseAdjective()} ${faker.company.catchPhraseNoun()}`;
const sentence: Text = ({ faker }) => `${capital(faker.company.buzzPhrase())} for ${faker.company.buzzNoun()}.`;
const prose: Text = ({ faker }) => faker.lorem.paragraph();

/** The name or the title of a row of one of these tables. */
const nameIn = (nouns: string) => new RegExp(`(?:^|_)(?:${nouns})[._](?:name|title|label)$`);
const PEOPLE = 'user|customer|author|employee|member|person|contact|staff|student|client|actor|artist|admin|owner';

// Addresses are under example.com, so that no mail or request from a sample row can reach anybody.
const RULES: [RegExp, Text][] = [
  [ending('email|email_address|mail'), (s) => s.faker.internet.exampleEmail(person(s)).toLowerCase()],
  [ending('uuid|guid'), ({ faker }) => faker.string.uuid()],
  [ending('ulid'), ({ faker }) => faker.string.ulid()],
  [ending('password|token|secret|hash|api_key|salt'), ({ faker }) => faker.string.alphanumeric(40)],
  [ending('first_?name|given_name|forename'), (s) => person(s).firstName],
  [ending('last_?name|family_name|surname'), (s) => person(s).lastName],
  [ending('middle_name'), ({ faker }) => faker.person.middleName()],
  [ending('user_?name|login|handle|nickname|twitter'), (s) => s.faker.internet.username(person(s)).toLowerCase()],
  [ending('full_name|display_name|composer|author|recipient'), fullName],
  [/employee\.title$|[._](?:job|job_title|occupation)$/, ({ faker }) => faker.person.jobTitle()],
  [new RegExp(`(?:^|[._])(?:${PEOPLE})[._]name$`), titled(fullName)],
  [ending('company|company_name|organi[sz]ation|employer'), ({ faker }) => faker.company.name()],
  [nameIn('company|brand|organi[sz]ation|supplier|vendor|store|team|publisher'), titled((s) => s.faker.company.name())],
  [nameIn('product|item'), titled(({ faker }) => faker.commerce.productName())],
  [nameIn('category|department'), titled(({ faker }) => faker.commerce.department())],
  [nameIn('film|movie|book'), titled(({ faker }) => faker.book.title())],
  [nameIn('album|track|song|playlist'), titled(({ faker }) => faker.music.songName())],
  [nameIn('genre'), titled(({ faker }) => faker.music.genre())],
  [nameIn('language'), titled(({ faker }) => faker.location.language().name)],
  [nameIn('tag|topic|label'), titled(({ faker }) => faker.company.buzzNoun())],
  [/country[._](?:code|iso\w*)$/, ({ faker }) => faker.location.countryCode()],
  [/[._]country$|country[._]name$/, titled(({ faker }) => faker.location.country())],
  [/[._](?:city|town)$|city[._]name$/, titled(({ faker }) => faker.location.city())],
  [ending('state|province|region|district|county'), ({ faker }) => faker.location.state()],
  [ending('zip|zip_?code|post_?code|postal_code'), ({ faker }) => faker.location.zipCode('#####')],
  [ending('ip|ip_address'), ({ faker }) => faker.internet.ipv4({ cidrBlock: '203.0.113.0/24' })],
  [/(?:address|line)_?2$|\.(?:unit|apartment)$/, ({ faker }) => faker.location.secondaryAddress()],
  [ending('address|street|address_line_?'), ({ faker }) => faker.location.streetAddress()],
  [having('phone|telephone|mobile|fax'), ({ faker }) => faker.helpers.replaceSymbols('+1 2##-555-01##')],
  [having('image|avatar|photo|picture|logo|thumbnail'), (s) => `https://example.com/${s.faker.string.nanoid(10)}.jpg`],
  [ending('url|website|link|homepage'), (s) => `https://example.com/${slugOf(phrase(s))}`],
  [ending('slug'), (s) => slugOf(s.subject.title ?? phrase(s))],
  [ending('user_agent'), ({ faker }) => faker.internet.userAgent()],
  [ending('currency|currency_code'), oneOf('EUR', 'USD', 'GBP', 'JPY', 'CAD', 'NOK')],
  [ending('locale|language|lang'), oneOf('en', 'de', 'fr', 'es', 'ja', 'pt')],
  [ending('time_?zone'), ({ faker }) => faker.location.timeZone()],
  [ending('colou?r'), ({ faker }) => faker.color.rgb()],
  [ending('gender|sex'), ({ faker }) => faker.person.sex()],
  [ending('iban'), ({ faker }) => faker.finance.iban()],
  [ending('isbn'), ({ faker }) => faker.commerce.isbn()],
  [ending('mime|mime_type|content_type'), ({ faker }) => faker.system.mimeType()],
  [ending('file|file_?name|path'), ({ faker }) => faker.system.commonFileName()],
  [ending('version'), ({ faker }) => faker.system.semver()],
  [having('cron'), ({ faker }) => faker.system.cron()],
  [ending('sku|code|reference|number|coupon'), ({ faker }) => faker.helpers.replaceSymbols('???-#####')],
  [ending('id|key'), ({ faker }) => faker.string.alphanumeric({ length: 16, casing: 'lower' })],
  [
    ending('bio|about'),
    ({ faker }) =>
      capital(
        faker.person
          .bio()
          .replace(/[^ -~]/g, '')
          .trim(),
      ),
  ],
  [/product\.description$/, ({ faker }) => faker.commerce.productDescription()],
  [ending('body|content|text|description|message|comment'), prose],
  [ending('notes?|summary|excerpt|reason|caption|remarks?'), sentence],
  [ending('title|subject|headline'), titled(({ faker }) => faker.company.catchPhrase())],
  [ending('name|label'), titled(phrase)],
];

/** For names that say too little to overrule a column's default. */
const GUESSES: [RegExp, Text][] = [
  [ending('status'), oneOf('active', 'pending', 'archived')],
  [ending('role'), oneOf('member', 'editor', 'viewer')],
  [ending('type|kind|category|group|queue'), ({ faker }) => faker.company.buzzNoun()],
  [ending('data|payload|meta|metadata|options|settings|properties|attributes'), () => '{}'],
];

export const knowsText = (words: string) => ruleFor(RULES, words) !== undefined;

/** Cuts after a whole word where it can. */
function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const space = text.lastIndexOf(' ', longest);
  return text.slice(0, space > longest / 2 ? space : longest).trimEnd();
}

export function textSampler(words: string, { length, type }: Column, limits: Limits): Sampler {
  const [shortest, longest] = [limits.shortest ?? 0, Math.min(length ?? Infinity, limits.longest ?? Infinity)];
  const fixed = /^(?:char|character)\(/.test(type) ? length : undefined;
  const code: Text = ({ faker }) => faker.string.alpha({ length: Math.min(longest, 36), casing: 'upper' });
  let text =
    ruleFor(RULES, words) ?? ruleFor(GUESSES, words) ?? (longest <= 8 ? code : longest > 1000 ? sentence : phrase);
  if (longest >= 36 && (fixed === 36 || type === 'uuid')) text = ({ faker }) => faker.string.uuid();
  else if (fixed === 26 && ending('id').test(words)) text = ({ faker }) => faker.string.ulid();
  else if (fixed && ending('code|sku').test(words) && !/country|currency|post|zip/.test(words)) text = code;
  else if (longest <= 3 && ending('country').test(words)) text = ({ faker }) => faker.location.countryCode();

  return (sampling) => {
    const { faker, retries } = sampling;
    if (retries > 8 && longest <= 6) return faker.string.alphanumeric({ length: longest, casing: 'upper' });
    // Columns that were made from the same person keep it, and this one gets a number.
    const [, stem = '', domain = ''] = /^(.*?)(@example\.\w+)?$/s.exec(text(sampling)) ?? [];
    const number = retries > 1 && longest > 6 ? faker.string.numeric(Math.min(retries, longest >> 1, 9)) : '';
    const tail =
      (number && stem.includes(' ') ? ' ' : '') + number + (domain.length + number.length < longest ? domain : '');
    const head = shortened(stem, longest - tail.length);
    const whole = (domain ? head.replace(/\.$/, '') : head) + tail;
    return faker.string.alpha({ length: Math.max(0, shortest - whole.length), casing: 'lower' }) + whole;
  };
}
