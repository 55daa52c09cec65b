import { SHAPES, type Shape } from './shapes';

/** PostGIS keeps these in the high bits of a shape's code. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];

/** Spells well-known binary as text. It throws a RangeError at what it cannot read, and keeps the text up to there. */
class WkbReader {
  text = '';
  srid = 0;
  at = 0;
  private little = true;

  constructor(private readonly view: DataView) {}

  integer(): number {
    return this.view.getUint32((this.at += 4) - 4, this.little);
  }

  /** The members of a MULTI shape go without their names. */
  geometry(named = true): void {
    this.little = this.view.getUint8(this.at++) === 1;
    const code = this.integer();
    const shape = SHAPES[(code & 0xffffff) - 1];
    if (!shape) throw new RangeError('Not a shape of Simple Features');
    if (code & HAS_SRID) this.srid = this.integer();
    const axes = (code & HAS_Z ? 'Z' : '') + (code & HAS_M ? 'M' : '');
    if (named) this.text += axes ? `${shape} ${axes} ` : shape;
    this.body(shape, 2 + axes.length);
  }

  private body(shape: Shape, size: number): void {
    const line = () => this.list(() => (this.text += this.position(size)));
    if (shape === 'LINESTRING') line();
    else if (shape === 'POLYGON') this.list(line);
    else if (shape !== 'POINT') this.list(() => this.geometry(shape === 'GEOMETRYCOLLECTION'));
    else {
      const position = this.position(size);
      if (position.startsWith('NaN NaN')) this.empty();
      else this.text += `(${position})`;
    }
  }

  private position(size: number): string {
    const numbers = Array.from({ length: size }, () => this.view.getFloat64((this.at += 8) - 8, this.little));
    return numbers.map((number) => (Object.is(number, -0) ? '-0' : String(number))).join(' ');
  }

  private list(readItem: () => unknown): void {
    const count = this.integer();
    for (let index = 0; index < count; index++) {
      this.text += index === 0 ? '(' : ',';
      readItem();
    }
    if (count === 0) this.empty();
    else this.text += ')';
  }

  private empty(): void {
    this.text += /[A-Z]/.test(this.text.slice(-1)) ? ' EMPTY' : 'EMPTY';
  }
}

/**
 * A geometry as well-known text with every digit, or null if it has no such text. MySQL puts the SRID in front of the
 * bytes. Of a geometry that is `cut` short, it gives the start.
 */
export function toWkt(bytes: Uint8Array, { sridFirst, cut }: { sridFirst: boolean; cut: boolean }): string | null {
  const reader = new WkbReader(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  try {
    if (sridFirst) reader.srid = reader.integer();
    reader.geometry();
    if (reader.at !== bytes.length) return null;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (!cut || reader.text === '') return null;
  }
  return reader.srid === 0 ? reader.text : `SRID=${reader.srid};${reader.text}`;
}
