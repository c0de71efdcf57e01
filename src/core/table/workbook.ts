import { unzipSync } from 'fflate/browser';
import { format, getFormatFromId, isDateFormat } from 'numfmt';
import { SaxesParser } from 'saxes';
import { describeBytes, LIMITS } from '../limits';
import { causeOf, error } from '../problem';
import { findEventsRow } from './outline';
import { addCell, Refusal, type Row } from './rows';

// Read part by part, because the ready-made readers drop number formats or lay out every empty cell.

type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is that of an element with no children. */
  close?(name: string, text: string): void;
}

const MOST_SHEETS = 20;
const DAYS_FROM_1900_TO_1904 = 1462;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The XML parts of a workbook. All that is unpacked counts towards one limit, checked before unpacking. */
class Parts {
  private unpackedBytes = 0;

  constructor(private readonly zip: Uint8Array) {}

  /** An absent part has no elements. */
  visit(path: string | undefined, visitor: Visitor): void {
    const [bytes] = Object.values(
      unzipSync(this.zip, { filter: (entry) => entry.name === path && this.admit(entry) }),
    );
    if (!bytes) return;
    const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
    let text = '';
    parser.on('opentag', ({ name, attributes }) => {
      text = '';
      visitor.open?.(localName(name), attributes);
    });
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('closetag', ({ name }) => visitor.close?.(localName(name), text));
    parser.write(new TextDecoder().decode(bytes)).close();
  }

  private admit({ originalSize }: { originalSize: number }): boolean {
    this.unpackedBytes += originalSize;
    if (this.unpackedBytes <= LIMITS.unpackedWorkbookBytes) return true;
    const message = `this workbook unpacks to more than ${describeBytes(LIMITS.unpackedWorkbookBytes)}, which is the limit. Copy the table's cells into a new workbook, or save it as CSV.`;
    throw new Refusal(error('too-large', message));
  }
}

interface Index {
  /** The visible ones. */
  sheets: string[];
  strings?: string;
  styles?: string;
  countsFrom1904: boolean;
}

function readIndex(parts: Parts): Index {
  const index: Index = { sheets: [], countsFrom1904: false };
  const worksheets = new Map<string | undefined, string>();
  parts.visit('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target = '' }) {
      const path = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
      if (Type.endsWith('/worksheet')) worksheets.set(Id, path);
      else if (Type.endsWith('/sharedStrings')) index.strings = path;
      else if (Type.endsWith('/styles')) index.styles = path;
    },
  });
  parts.visit('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr') index.countsFrom1904 = /^(1|true)$/.test(attributes.date1904 ?? '');
      if (name !== 'sheet' || /hidden/i.test(attributes.state ?? '')) return;
      const sheet = worksheets.get(Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1]);
      if (sheet) index.sheets.push(sheet);
    },
  });
  return index;
}

/** Gathers the runs of one string, without the readings that Japanese text carries beside it. */
class RichText {
  private text = '';
  private beforeReading = '';

  open(name: string): void {
    if (name === 'rPh') this.beforeReading = this.text;
  }

  close(name: string, text: string): void {
    if (name === 't') this.text += text;
    else if (name === 'rPh') this.text = this.beforeReading;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

function readStrings(parts: Parts, path: string | undefined): string[] {
  const [strings, rich] = [new Array<string>(), new RichText()];
  parts.visit(path, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

/** The number format of each cell style. */
function readFormats(parts: Parts, path: string | undefined): string[] {
  const custom = new Map<string | undefined, string | undefined>();
  const formats: string[] = [];
  let inCellStyles = false;
  parts.visit(path, {
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmt' && !formats.length) custom.set(numFmtId, formatCode);
      else if (name === 'xf' && inCellStyles)
        formats.push(custom.get(numFmtId) ?? getFormatFromId(Number(numFmtId)));
      inCellStyles ||= name === 'cellXfs';
    },
    close: (name) => (inCellStyles &&= name !== 'cellXfs'),
  });
  return formats;
}

/** A number or date as its author saw it. */
function shown(value: string, pattern: string, { countsFrom1904 }: Index): string {
  const number = Number(value);
  if (!value.trim() || !Number.isFinite(number)) return value;
  try {
    if (isDateFormat(pattern)) return format(pattern, number + (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0));
    // Without its thousands marks, which differ from country to country.
    if (!/^(general|@|)$/i.test(pattern)) return format(pattern.replaceAll('#,#', '##'), number);
  } catch {
    // A format that cannot be understood leaves the plain number.
  }
  return String(Number(number.toPrecision(15)));
}

function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(reference ?? '')?.[0].split('');
  return letters?.reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0);
}

function readCells(parts: Parts, sheet: string, index: Index, strings: string[], formats: string[]): Row[] {
  const [rows, inline] = [new Array<Row>(), new RichText()];
  let [line, column, value] = [0, 0, ''];
  let cell: Attributes = {};
  // A formula's last result is stored as its value.
  const textOfCell = (): string => {
    if (cell.t === 's') return strings[Number(value || NaN)] ?? '';
    if (cell.t === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (cell.t === 'inlineStr') return inline.take();
    return (cell.t ?? 'n') === 'n' ? shown(value, formats[Number(cell.s ?? 0)] ?? '', index) : value;
  };
  parts.visit(sheet, {
    open(name, attributes) {
      if (name === 'row') [line, column] = [Number(attributes.r) || line + 1, 0];
      else if (name === 'c') [cell, column, value] = [attributes, columnOf(attributes.r) ?? column + 1, ''];
      else inline.open(name);
    },
    close(name, text) {
      if (name === 'v') value = text;
      else if (name === 'c') addCell(rows, line, column, textOfCell());
      else inline.close(name, text);
    },
  });
  return rows;
}

function readTableSheet(parts: Parts): Row[] {
  const index = readIndex(parts);
  const [strings, formats] = [readStrings(parts, index.strings), readFormats(parts, index.styles)];
  let first: Row[] | undefined;
  for (const sheet of new Set(index.sheets.slice(0, MOST_SHEETS))) {
    const rows = readCells(parts, sheet, index, strings, formats);
    if (findEventsRow(rows)) return rows;
    first ??= rows;
  }
  if (!first) throw new Error('it holds no Excel sheet');
  return first;
}

/** The first sheet with an EVENTS row, or else the first, with each cell as its author saw it. Throws `Refusal`. */
export function readWorkbook(bytes: Uint8Array): Row[] {
  try {
    return readTableSheet(new Parts(bytes));
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    const message = `this workbook cannot be read (${causeOf(thrown)}). Open it, and save it again as .xlsx or CSV.`;
    throw new Refusal(error('bad-workbook', message));
  }
}
