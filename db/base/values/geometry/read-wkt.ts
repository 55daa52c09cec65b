import { isNumberText } from '../digits';
import { SHAPES, type Shape } from './shapes';

const DEEPEST = 32;

/** Turns well-known text into MySQL's bytes, which have two axes. It throws a SyntaxError that says what is wrong. */
class WktReader {
  private readonly tokens: string[];
  private readonly view: DataView;
  private next = 0;
  private size = 0;

  constructor(text: string) {
    this.tokens = text.toUpperCase().match(/[(),]|[^\s(),]+/g) ?? [];
    // No token takes more than a number and the head of a point.
    this.view = new DataView(new ArrayBuffer(4 + 13 * this.tokens.length));
  }

  bytes(srid: number): Uint8Array {
    this.integer(srid);
    this.geometry(0);
    if (this.next < this.tokens.length) this.fail('the end');
    return new Uint8Array(this.view.buffer.slice(0, this.size));
  }

  private geometry(depth: number): void {
    if (depth > DEEPEST) throw new SyntaxError('it is nested too deeply');
    const isShort = this.take('GEOMCOLLECTION');
    const shape = isShort ? 'GEOMETRYCOLLECTION' : SHAPES.find((name) => this.take(name));
    this.shape(shape ?? this.fail('a shape such as POINT'), depth);
  }

  private shape(shape: Shape, depth: number, isMember = false): void {
    this.view.setUint8(this.size++, 1);
    this.integer(SHAPES.indexOf(shape) + 1);
    if (shape === 'POINT') {
      // The points of a MULTIPOINT may go without brackets.
      const enclosed = this.take('(') || (!isMember && this.fail('"("'));
      this.position();
      if (enclosed && !this.take(')')) this.fail('")"');
    } else if (shape === 'LINESTRING') {
      if (this.line().length < 2) throw new SyntaxError('a line needs two points');
    } else if (shape === 'POLYGON') this.list(() => this.ring());
    else if (shape !== 'GEOMETRYCOLLECTION')
      this.list(() => this.shape(shape.replace('MULTI', '') as Shape, depth, true));
    else if (this.take('EMPTY') || this.take('(', ')')) this.integer(0);
    else this.list(() => this.geometry(depth + 1));
  }

  private ring(): void {
    const points = this.line();
    if (points.length < 4 || points[0] !== points.at(-1))
      throw new SyntaxError('a ring needs four points, of which the last is the first again');
  }

  private line(): string[] {
    return this.list(() => this.position());
  }

  private position(): string {
    return `${this.number()} ${this.number()}`;
  }

  private number(): number {
    const text = this.tokens[this.next] ?? '';
    if (!isNumberText(text) || !Number.isFinite(Number(text))) this.fail('a number');
    this.view.setFloat64(this.size, Number(text), true);
    this.size += 8;
    this.next++;
    return Number(text);
  }

  private list<Item>(readItem: () => Item): Item[] {
    if (!this.take('(')) this.fail('"("');
    const [start, items] = [this.size, [] as Item[]];
    this.integer(0);
    do items.push(readItem());
    while (this.take(','));
    if (!this.take(')')) this.fail('"," or ")"');
    this.view.setUint32(start, items.length, true);
    return items;
  }

  private integer(value: number): void {
    this.view.setUint32(this.size, value, true);
    this.size += 4;
  }

  private take(...wanted: string[]): boolean {
    const found = wanted.every((token, index) => this.tokens[this.next + index] === token);
    if (found) this.next += wanted.length;
    return found;
  }

  private fail(wanted: string): never {
    const found = this.tokens[this.next];
    throw new SyntaxError(
      `expected ${wanted}, and found ${found === undefined ? 'the end' : `"${found.slice(0, 20)}"`}`,
    );
  }
}

export const fromWkt = (wkt: string, srid: number) => new WktReader(wkt).bytes(srid);
