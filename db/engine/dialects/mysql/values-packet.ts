// The values of a prepared statement, as COM_STMT_EXECUTE carries them. The client's own encoder makes several objects
// for each value, and the server stands idle for a quarter of a long write while it does.
import mysql, { type Connection, type Query } from 'mysql2';
import type { Parameter } from '../../../base/values/input';
import type { BoundSql } from '../../contract/render';

const { BLOB, DOUBLE, LONGLONG, NEWDECIMAL, NULL, TINY, VAR_STRING } = mysql.Types;
const UNSIGNED = 0x8000;
/** The packet's header, the command, the statement's id, the cursor's flags and the number of runs. */
const HEAD = 14;
/** Up to here a length takes one byte. */
const SHORT = 250;
/** The most that a length or a number takes. */
const WIDEST = 9;

class ValueWriter {
  private readonly view: DataView;

  constructor(
    readonly bytes: Buffer,
    public at: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Gives the value's type. Numbers go as numbers: sent as text or as doubles, long ones would be compared as doubles. */
  value({ value, decimal }: Parameter): number {
    if (value === null) return NULL;
    if (decimal) return this.text(String(value), NEWDECIMAL);
    if (typeof value === 'string') return this.text(value, VAR_STRING);
    if (typeof value === 'bigint') return this.whole(value);
    if (typeof value === 'number')
      return Number.isSafeInteger(value) && !Object.is(value, -0) ? this.whole(BigInt(value)) : this.double(value);
    if (typeof value !== 'boolean') return this.blob(value, BLOB);
    this.bytes[this.at++] = Number(value);
    return TINY;
  }

  private whole(value: bigint): number {
    const signed = BigInt.asIntN(64, value) === value;
    if (!signed && BigInt.asUintN(64, value) !== value) return this.text(String(value), NEWDECIMAL);
    this.view.setBigInt64(this.at, value, true);
    this.at += 8;
    return signed ? LONGLONG : LONGLONG | UNSIGNED;
  }

  private double(value: number): number {
    this.view.setFloat64(this.at, value, true);
    this.at += 8;
    return DOUBLE;
  }

  private text(text: string, type: number): number {
    if (text.length * 3 > SHORT) return this.blob(Buffer.from(text), type);
    const { bytes, at } = this;
    let [length, bits] = [0, 0];
    for (; length < text.length; length++) {
      const code = text.charCodeAt(length);
      bits |= code;
      bytes[at + 1 + length] = code;
    }
    if (bits > 0x7f) length = bytes.write(text, at + 1);
    bytes[at] = length;
    this.at += 1 + length;
    return type;
  }

  private blob(value: Uint8Array, type: number): number {
    const { bytes } = this;
    if (value.length <= SHORT) bytes[this.at++] = value.length;
    else {
      bytes[this.at++] = 0xfe;
      this.whole(BigInt(value.length));
    }
    bytes.set(value, this.at);
    this.at += value.length;
    return type;
  }
}

function mostBytes({ value, decimal }: Parameter): number {
  if (typeof value === 'string') return WIDEST + (value.length > SHORT ? Buffer.byteLength(value) : value.length * 3);
  if (value instanceof Uint8Array) return WIDEST + value.length;
  const spelled = decimal === true || (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value);
  return WIDEST + (spelled ? String(value).length * 3 : 0);
}

/** A whole packet but for its head: which values are NULL, a mark that types follow, the types, and the values. */
export function encodeValues(parameters: Parameter[]): Buffer {
  const types = HEAD + ((parameters.length + 7) >> 3) + 1;
  const start = types + 2 * parameters.length;
  let size = start;
  for (const parameter of parameters) size += mostBytes(parameter);
  const bytes = Buffer.allocUnsafe(size).fill(0, 0, types);
  bytes[types - 1] = 1;
  const writer = new ValueWriter(bytes, start);
  for (let index = 0; index < parameters.length; index++) {
    const type = writer.value(parameters[index] as Parameter);
    if (type === NULL) (bytes[HEAD + (index >> 3)] as number) |= 1 << (index & 7);
    bytes[types + 2 * index] = type;
    bytes[types + 2 * index + 1] = type >> 8;
  }
  return bytes.subarray(0, writer.at);
}

/** The empty list that the client is given in place of a statement's values. */
type StandIn = unknown[] & { statement?: BoundSql };

/** What is used of the client beyond its types. Its version is pinned. */
interface Sender {
  _command: { parameters?: StandIn; statement: { parameterCount: number } } | undefined;
  writePacket: (packet: { buffer: Buffer; end: number }) => void;
}

/** Makes a connection ready for `execute`. It must not have agreed to query attributes, which lengthen the head. */
export function encodeValuesOn(connection: Connection): void {
  const sender = connection as unknown as Sender;
  const write = sender.writePacket.bind(sender);
  sender.writePacket = (packet) => {
    const command = sender._command;
    const { parameters = [], encoded } = command?.parameters?.statement ?? {};
    if (command && parameters.length > 0) {
      // The server would not notice, and would read the values from the wrong places.
      const { parameterCount } = command.statement;
      if (parameterCount !== parameters.length)
        throw new RangeError(`The statement has ${parameterCount} placeholders for ${parameters.length} values.`);
      const bytes = encoded ?? encodeValues(parameters);
      packet.buffer.copy(bytes, 0, 0, HEAD);
      Object.assign(packet, { buffer: bytes, end: bytes.length });
    }
    write(packet);
  };
}

/** The client prepares the statement and makes the packet's head, as for one without values. */
export function execute(connection: Connection, statement: BoundSql): Query {
  return connection.execute(statement.text, Object.assign([], { statement }));
}
