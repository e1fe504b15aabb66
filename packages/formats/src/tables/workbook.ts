import { crc32 } from '@foxglove/crc';
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { damagedData, inflate } from '../arrays/inflate';
import { entryData, readZipDirectory } from '../arrays/zip';
import { memorySource, type ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { decodeText, detectEncoding } from '../text/encoding';
import { quote, suggest } from '../text/wording';
import { findHeader, type ColumnSpec } from './header';
import { DAY, daysToSeconds } from './time-units';

/** Excel's own limits. */
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];

/** The number formats of ECMA-376, 18.8.30, that show a date or a time. */
const DATE_FORMATS = [14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47];

/** From the end of 1899 to 1904, where a workbook may begin its days. */
const DAYS_TO_1904 = 1462;

/** How the cells of a workbook are to be read. */
interface CellContext {
  readonly strings: readonly string[];
  /** For each style, whether it shows a number as a date or a time. */
  readonly isDate: readonly boolean[];
  readonly firstDay: number;
}

/**
 * A sheet of an .xlsx workbook as lines of text, one for each row, so that the one table reader
 * serves it too. With no `sheet` named, it is the first that has a header of `specs`.
 */
export async function workbookAsText(
  source: ByteSource,
  specs: readonly ColumnSpec[],
  sheet?: string,
): Promise<ByteSource> {
  try {
    return memorySource(source.name, `${(await readSheet(source, specs, sheet)).join('\n')}\n`);
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof RangeError)) throw error;
    throw new FormatError(source.name, 'the workbook is damaged');
  }
}

async function readSheet(
  source: ByteSource,
  specs: readonly ColumnSpec[],
  wanted?: string,
): Promise<string[]> {
  const part = await openParts(source);
  const [book, links, styles] = [
    await part('xl/workbook.xml'),
    await part('xl/_rels/workbook.xml.rels'),
    await part('xl/styles.xml'),
  ].map((text) => parseXml(text || '<none/>').root ?? undefined);
  const context: CellContext = {
    strings: Array.from(elementsOf(await part('xl/sharedStrings.xml'), 'si'), textOf),
    isDate: dateStyles(styles),
    firstDay: /^(1|true)$/.test(within(book, 'workbookPr')[0]?.attributes.date1904 ?? '')
      ? DAYS_TO_1904
      : 0,
  };
  const sheets = within(book, 'sheets', 'sheet').map(({ attributes }) => attributes);
  const chosen = sheets.filter(({ name }) => wanted === undefined || name === wanted);
  if (wanted !== undefined && chosen.length === 0) {
    const names = sheets.map(({ name = '' }) => name);
    const reason = `there is no sheet ${quote(wanted)}; ${suggest(wanted, names)}`;
    throw new FormatError(source.name, reason);
  }
  let fallback: string[] = [];
  for (const attributes of chosen) {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const link = within(links, 'Relationship').find((item) => item.attributes.Id === id);
    const target = link?.attributes.Target ?? '';
    const xml = await part(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
    const lines = sheetLines(source.name, xml, context);
    if ((findHeader(lines, specs)?.headings.length ?? 0) > 1) return lines;
    if (fallback.length === 0) fallback = lines;
  }
  return fallback;
}

/** Gives the text of a part of the archive, which is empty if there is none. */
async function openParts(source: ByteSource): Promise<(name: string) => Promise<string>> {
  const entries = await readZipDirectory(source);
  let total = 0;
  return async (name) => {
    const entry = entries.find((candidate) => candidate.name === name);
    if (!entry) return '';
    checkLimit(source.name, (total += entry.size), LIMITS.textBytes, 'unpacked bytes');
    const data = await entryData(source, entry);
    const bytes = await (entry.method === 0 ? data.read(0, entry.size) : inflate(data, entry.size));
    if (crc32(bytes) !== entry.crc) throw damagedData(source.name);
    return decodeText(bytes, detectEncoding(bytes.subarray(0, 4)));
  };
}

function sheetLines(file: string, xml: string, context: CellContext): string[] {
  const lines: string[] = [];
  let size = 0;
  for (const row of elementsOf(xml, 'row')) {
    const cells: string[] = [];
    for (const cell of within(row, 'c')) {
      const letters = /^[A-Z]+/.exec(cell.attributes.r ?? '')?.[0] ?? '';
      const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
      checkLimit(file, column, MOST_COLUMNS, 'columns');
      cells[column > 0 ? column - 1 : cells.length] = asCsv(cellText(cell, context));
    }
    const number = Number(row.attributes.r) || 0;
    checkLimit(file, number, MOST_ROWS, 'rows');
    while (lines.length < number - 1) lines.push('');
    lines.push(cells.join());
    checkLimit(file, (size += lines[lines.length - 1].length), LIMITS.textBytes, 'characters');
  }
  return lines;
}

function cellText(cell: XmlElement, { strings, isDate, firstDay }: CellContext): string {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  if (type === 'inlineStr') return within(cell, 'is').map(textOf).join('');
  const value = within(cell, 'v')[0]?.text ?? '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type !== 'n' || value === '' || !isDate[Number(style)]) return value;
  const days = Number(value);
  // A time of day, or a duration.
  if (days < 1) return String(Math.round(days * DAY * 1000) / 1000);
  const date = new Date(Math.round(1000 * daysToSeconds(days + firstDay)));
  return Number.isNaN(date.getTime()) ? value : date.toISOString();
}

function asCsv(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  return /[",]/.test(line) ? `"${line.replaceAll('"', '""')}"` : line;
}

function dateStyles(styles: XmlElement | undefined): boolean[] {
  const custom = within(styles, 'numFmts', 'numFmt')
    .map(({ attributes }) => attributes)
    .filter(({ formatCode = '' }) =>
      /[dhmsy]/i.test(formatCode.replace(/"[^"]*"|\[[^[\]]*\]|\\./g, '')),
    )
    .map(({ numFmtId }) => Number(numFmtId));
  const formats = [...DATE_FORMATS, ...custom];
  return within(styles, 'cellXfs', 'xf').map(({ attributes }) =>
    formats.includes(Number(attributes.numFmtId)),
  );
}

/** The elements of one name, parsed one at a time, since a sheet's whole tree would be huge. */
function* elementsOf(xml: string, name: string): Generator<XmlElement> {
  let start = 0;
  for (const tag of xml.matchAll(new RegExp(`<(/?)(?:\\w+:)?${name}(?=[\\s/>])[^<>]*>`, 'g'))) {
    const isEnd = tag[1] === '/';
    if (!isEnd) start = tag.index;
    if (!isEnd && !tag[0].endsWith('/>')) continue;
    const { root } = parseXml(xml.slice(start, tag.index + tag[0].length));
    if (root) yield root;
  }
}

/** The descendants along a path of names, whatever their prefixes. */
function within(parent: XmlElement | undefined, name: string, ...path: string[]): XmlElement[] {
  const children = (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && child.name.slice(child.name.indexOf(':') + 1) === name,
  );
  return path.length === 0
    ? children
    : children.flatMap((child) => within(child, path[0], ...path.slice(1)));
}

/** A text, which may be in runs of different styles. */
function textOf(item: XmlElement): string {
  return [...within(item, 't'), ...within(item, 'r', 't')].map(({ text }) => text).join('');
}
