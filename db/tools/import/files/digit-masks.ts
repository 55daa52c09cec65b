/** A place for a digit, which `0` fills with a zero where the number has none, or text that stands between the digits. */
type Piece = { digit: '0' | '#' } | { text: string };

interface Section {
  applies: (number: number) => boolean;
  /** Null for a section that is no mask. */
  pieces: Piece[] | null;
  /** The digits after the point. */
  places: number;
}

/** A number format that spells a code, such as `00000\-0000` or `(000) 000-0000`, and not a quantity. */
export type DigitMask = Section[];

const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|./gs;
const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '=': (a, b) => a === b,
  '<>': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

function piecesOf(tokens: string[]): Piece[] | null {
  const pieces: Piece[] = [];
  for (const token of tokens) {
    if (token === '0' || token === '#') pieces.push({ digit: token });
    else if (token.startsWith('"')) pieces.push({ text: token.slice(1, -1) });
    else if (token.startsWith('\\')) pieces.push({ text: token.slice(1) });
    else if (/^[-+():' ]$/.test(token)) pieces.push({ text: token });
    else if (token === '/' && !tokens.includes('#')) pieces.push({ text: token });
    // Colours, locales and padding show no text. Anything else makes a quantity: a thousands mark, a percent, a currency.
    else if (!/^(?:\[(?!\$[^-])|[_*])/.test(token)) return null;
  }
  const shape = pieces.map((piece) => ('digit' in piece ? piece.digit : '-')).join('');
  return /0-*0|[0#]-+[0#]/.test(shape) ? pieces : null;
}

function sectionOf(tokens: string[]): Section {
  const [, operator = '', limit] = /\[([<>=]{1,2})\s*([\d.]+)\]/.exec(tokens.join('')) ?? [];
  const compare = COMPARISONS[operator];
  const point = tokens.indexOf('.');
  const fraction = point < 0 ? [] : tokens.slice(point + 1);
  return {
    applies: (number) => compare?.(number, Number(limit)) ?? true,
    pieces: fraction.every((token) => token === '0') ? piecesOf(point < 0 ? tokens : tokens.slice(0, point)) : null,
    places: fraction.length,
  };
}

export function parseMask(code: string): DigitMask | undefined {
  const sections: string[][] = [[]];
  for (const token of code.slice(0, 255).match(TOKEN) ?? []) {
    if (token === ';') sections.push([]);
    else sections.at(-1)?.push(token);
  }
  const mask = sections.map(sectionOf);
  return mask.some(({ pieces }) => pieces) ? mask : undefined;
}

/** A number's text as the spreadsheet shows it. Null where the mask would drop a sign or a digit. */
export function applyMask(mask: DigitMask, text: string): string | null {
  const [, whole, fraction = ''] = /^0*(\d*)(?:\.(\d+))?$/.exec(text) ?? [];
  const { pieces, places = 0 } = mask.find(({ applies }) => applies(Number(text))) ?? {};
  if (whole === undefined || !pieces || fraction.length > places) return null;
  const first = pieces.findIndex((piece) => 'digit' in piece);
  let [shown, left] = ['', whole];
  for (const [index, piece] of [...pieces.entries()].reverse()) {
    if ('text' in piece) shown = piece.text + shown;
    else {
      // The first place takes all the digits that are left.
      const taken = index === first ? left : left.slice(-1);
      shown = (taken || (piece.digit === '0' ? '0' : '')) + shown;
      left = left.slice(0, left.length - taken.length);
    }
  }
  return places === 0 ? shown : `${shown}.${fraction.padEnd(places, '0')}`;
}
