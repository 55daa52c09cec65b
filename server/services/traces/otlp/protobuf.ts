/** The fields of a message that are read, by number: the name in OTLP's JSON, the type, and whether it repeats. */
type Schema = Record<number, [name: string, type: Scalar | (() => Schema), repeated?: true]>;
type Scalar = 'string' | 'hex' | 'base64' | 'int' | 'bool' | 'fixed64' | 'double';

const anyValue: Schema = {
  1: ['stringValue', 'string'],
  2: ['boolValue', 'bool'],
  3: ['intValue', 'int'],
  4: ['doubleValue', 'double'],
  5: ['arrayValue', () => ({ 1: ['values', () => anyValue, true] })],
  6: ['kvlistValue', () => ({ 1: ['values', () => keyValue, true] })],
  7: ['bytesValue', 'base64'],
};
const keyValue: Schema = { 1: ['key', 'string'], 2: ['value', () => anyValue] };
const attributes: Schema[number] = ['attributes', () => keyValue, true];
const span: Schema = {
  1: ['traceId', 'hex'],
  2: ['spanId', 'hex'],
  4: ['parentSpanId', 'hex'],
  5: ['name', 'string'],
  6: ['kind', 'int'],
  7: ['startTimeUnixNano', 'fixed64'],
  8: ['endTimeUnixNano', 'fixed64'],
  9: attributes,
  11: ['events', () => ({ 2: ['name', 'string'], 3: attributes }), true],
  15: ['status', () => ({ 2: ['message', 'string'], 3: ['code', 'int'] })],
};
const scopeSpans: Schema = { 1: ['scope', () => ({ 1: ['name', 'string'] })], 2: ['spans', () => span, true] };
const resourceSpans: Schema = { 1: ['resource', () => ({ 1: attributes })], 2: ['scopeSpans', () => scopeSpans, true] };
const request: Schema = { 1: ['resourceSpans', () => resourceSpans, true] };

const [VARINT, EIGHT_BYTES, SIZED, FOUR_BYTES] = [0, 1, 2, 5];
const WIRE_TYPES = {
  string: SIZED,
  hex: SIZED,
  base64: SIZED,
  int: VARINT,
  bool: VARINT,
  fixed64: EIGHT_BYTES,
  double: EIGHT_BYTES,
};
const DEEPEST = 40;

class Reader {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  message(schema: Schema, end: number, depth: number): Record<string, unknown> {
    if (depth > DEEPEST) throw new SyntaxError('its values are nested too deeply');
    const message: Record<string, unknown> = {};
    while (this.#at < end) {
      const tag = this.#varint();
      const [number, wireType] = [Math.floor(tag / 8), tag % 8];
      const [start, stop] = this.#extent(wireType);
      if (number === 0 || stop > end) throw new SyntaxError(`the field at byte ${start} is cut short, or is none`);
      const field = schema[number];
      if (field) {
        const [name, type, repeated] = field;
        const nested = typeof type === 'function';
        if (wireType !== (nested ? SIZED : WIRE_TYPES[type])) throw new SyntaxError(`"${name}" has the wrong type`);
        const value = nested ? this.message(type(), stop, depth + 1) : this.#scalar(type, start, stop);
        if (repeated) ((message[name] ??= []) as unknown[]).push(value);
        else message[name] = value;
      }
      this.#at = stop;
    }
    return message;
  }

  #extent(wireType: number): [number, number] {
    const start = this.#at;
    if (wireType === EIGHT_BYTES) return [start, start + 8];
    if (wireType === FOUR_BYTES) return [start, start + 4];
    if (wireType !== VARINT && wireType !== SIZED) throw new SyntaxError(`byte ${start - 1} starts no field`);
    const size = this.#varint();
    return wireType === SIZED ? [this.#at, this.#at + size] : [start, this.#at];
  }

  #scalar(type: Scalar, start: number, stop: number): unknown {
    const { bytes } = this;
    if (type === 'double') return bytes.readDoubleLE(start);
    if (type === 'fixed64') return String(bytes.readBigUInt64LE(start));
    if (type === 'bool') return bytes[start] !== 0;
    if (type !== 'int') return bytes.toString(type === 'string' ? 'utf8' : type, start, stop);
    let value = 0n;
    for (let at = stop - 1; at >= start; at--) value = (value << 7n) | BigInt((bytes[at] ?? 0) & 127);
    return String(BigInt.asIntN(64, value));
  }

  #varint(): number {
    for (let value = 0, scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.bytes[this.#at++];
      if (byte === undefined) throw new SyntaxError('it ends in the middle of a field');
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new SyntaxError('a number in it is too long');
  }
}

/** An `ExportTraceServiceRequest`, in the form that OTLP's JSON gives it. Unknown fields are skipped. */
export function decodeRequest(bytes: Buffer): unknown {
  return new Reader(bytes).message(request, bytes.length, 0);
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

/** A message whose fields are numbered from 1, in the order given. That is all that OTLP's answers need. */
export function encodeMessage(...fields: (number | string | Buffer)[]): Buffer {
  const encoded = fields.flatMap((field, index) => {
    const tag = (index + 1) * 8;
    if (typeof field === 'number') return [tag + VARINT, ...varint(field)];
    const bytes = Buffer.from(field);
    return [tag + SIZED, ...varint(bytes.length), ...bytes];
  });
  return Buffer.from(encoded);
}
