import { posix } from 'node:path';
import { RowsmithError } from '../../../base/errors/errors';
import { readXlsxText } from '../../../base/values/file-conventions';
import { decodeEntities, type Archive, type XmlReader } from './archive';
import { lookOf, type Look } from './sheet-cells';
import { inMegabytes, LIMITS } from './table';

/** What is needed to read any sheet of a workbook. */
export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  /** Counts its days from 1904, as old Macs did. */
  from1904: boolean;
  /** By a cell's style. */
  looks: Look[];
  text: (index: number) => string | undefined;
}

/** Gathers the text of a cell or a shared string, which may come in runs, and with hints to its pronunciation. */
export class RichText implements XmlReader {
  private gathered = '';
  private inText = false;
  private inHint = false;

  open = (name: string) => this.mark(name, true);
  close = (name: string) => this.mark(name, false);
  text = (text: string) => {
    if (this.inText && !this.inHint) this.gathered += text;
  };

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return text.includes('_x') ? readXlsxText(text) : text;
  }

  private mark(name: string, inside: boolean): void {
    if (name === 't' || name === 'v') this.inText = inside;
    else if (name === 'rPh') this.inHint = inside;
  }
}

async function relationsOf(archive: Archive, part: string) {
  const folder = posix.dirname(part);
  const relations: { id: string; type: string; part: string }[] = [];
  await archive.read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(_name, attributes) {
      const { Id: id = '', Type: type = '', Target: target = '' } = attributes();
      relations.push({ id, type: posix.basename(type), part: posix.resolve('/', folder, target).slice(1) });
    },
  });
  return relations;
}

async function readLooks(archive: Archive, part: string): Promise<Look[]> {
  const [codes, looks] = [new Map<string, string>(), [] as Look[]];
  let list = '';
  await archive.read(part, {
    open(name, attributes) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name;
      const { numFmtId = '0', formatCode = '' } = attributes();
      if (list === 'numFmts' && name === 'numFmt') codes.set(numFmtId, decodeEntities(formatCode));
      if (list === 'cellXfs' && name === 'xf') looks.push(lookOf(Number(numFmtId), codes.get(numFmtId)));
    },
  });
  return looks;
}

/** The shared strings lie end to end in one buffer: a million of them as strings would take several times the room. */
async function readShared(archive: Archive, part: string): Promise<Workbook['text']> {
  const size = archive.sizeOf(part) ?? 0;
  if (size > LIMITS.sharedText) {
    const message = `The workbook's text unpacks to more than ${inMegabytes(LIMITS.sharedText)}, the limit. Save the sheet as CSV.`;
    throw new RowsmithError('LIMIT_EXCEEDED', message);
  }
  const [bytes, ends, rich] = [Buffer.allocUnsafe(size), [0], new RichText()];
  await archive.read(part, {
    open: rich.open,
    text: rich.text,
    close(name) {
      const start = ends.at(-1) ?? 0;
      if (name === 'si') ends.push(start + bytes.write(rich.take(), start));
      else rich.close(name);
    },
  });
  return (index) =>
    index >= 0 && index + 1 < ends.length ? bytes.toString('utf8', ends[index], ends[index + 1]) : undefined;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main =
    (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? 'xl/workbook.xml';
  const relations = await relationsOf(archive, main);
  const sheets: Workbook['sheets'] = [];
  let from1904 = false;
  await archive.read(main, {
    open(tag, attributes) {
      const { name = '', state = 'visible', date1904 = '', ...others } = attributes();
      if (tag === 'workbookPr') from1904 ||= ['1', 'true'].includes(date1904);
      const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const part = relations.find((relation) => relation.id === id && relation.type === 'worksheet')?.part;
      if (tag === 'sheet' && part) sheets.push({ name: decodeEntities(name), part, hidden: state !== 'visible' });
    },
  });
  const [styles, shared] = ['styles', 'sharedStrings'].map(
    (wanted) => relations.find(({ type, part }) => type === wanted && archive.sizeOf(part))?.part,
  );
  return {
    sheets,
    from1904,
    looks: styles ? await readLooks(archive, styles) : [],
    text: shared ? await readShared(archive, shared) : () => undefined,
  };
}
