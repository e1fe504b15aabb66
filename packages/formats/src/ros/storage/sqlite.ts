import { viewOf } from '../../bytes/byte-source';
import { LIMITS } from '../../limits';
import { decodeText } from '../../text/encoding';
import type { Pages } from './sqlite-pages';
import type { Damage } from './storage';

// Walks a table of an SQLite 3 file, page by page. sql.js needs the whole database in memory, with
// all its images. The format is at sqlite.org/fileformat2.html.

export type SqlValue = bigint | number | string | Uint8Array | null;

export interface SqlRow {
  readonly id: number;
  /** Those that lie on the row's own page: all, unless it is long. */
  readonly values: readonly SqlValue[];
  /** Only a long row has it. It gives all values, or nothing if they are damaged. */
  readonly readWhole?: () => Promise<SqlValue[] | undefined>;
}

const [INTERIOR_PAGE, LEAF_PAGE] = [5, 13];
const FILE_HEADER = 100;
/** The bytes of the values of each serial type below 12. */
const FIXED_SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

/** The rows of the table whose tree begins at `root`, a page at a time, in the order of their ids. */
export async function* readTable(
  pages: Pages,
  root: number,
  damage: Damage,
): AsyncGenerator<SqlRow[]> {
  const stack = [root];
  const seen = new Set<number>();
  for (let number; (number = stack.pop()) !== undefined;) {
    const page = seen.has(number) ? undefined : await pages.read(number);
    seen.add(number);
    if (!page && pages.isCut) continue;
    const start = number === 1 ? FILE_HEADER : 0;
    const rows = damage.attempt((number - 1) * pages.size, () => {
      const kind = page?.[start];
      if (!page || (kind !== INTERIOR_PAGE && kind !== LEAF_PAGE)) throw new RangeError('no table');
      const view = viewOf(page);
      const list = start + (kind === LEAF_PAGE ? 8 : 12);
      const cells = Array.from({ length: view.getUint16(start + 3) }, (_, n) =>
        view.getUint16(list + 2 * n),
      );
      if (kind === LEAF_PAGE)
        return cells.map((cell) => readCell(pages, page.subarray(cell), damage));
      stack.push(view.getUint32(start + 8), ...cells.reverse().map((cell) => view.getUint32(cell)));
      return undefined;
    });
    if (rows) yield rows;
  }
}

function readCell(pages: Pages, cell: Uint8Array, damage: Damage): SqlRow {
  const [size, idStart] = readVarint(cell, 0);
  const [id, start] = readVarint(cell, idStart);
  const usable = pages.usableSize;
  if (size <= usable - 35) return { id, values: parseRecord(cell.subarray(start, start + size)) };

  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const rest = least + ((size - least) % (usable - 4));
  const local = cell.subarray(start, start + (rest <= usable - 35 ? rest : least));
  const first = viewOf(cell).getUint32(start + local.length);
  const readWhole = async (): Promise<SqlValue[] | undefined> => {
    const fail = (): undefined => void damage.add((first - 1) * pages.size);
    if (size > Math.min(LIMITS.chunkBytes, pages.count * pages.size)) return fail();
    const record = new Uint8Array(size);
    record.set(local);
    for (let [filled, next] = [local.length, first]; filled < size; filled += usable - 4) {
      const page = await pages.read(next);
      if (!page) return fail();
      record.set(page.subarray(4, Math.min(usable, 4 + size - filled)), filled);
      next = viewOf(page).getUint32(0);
    }
    return damage.attempt((first - 1) * pages.size, () => parseRecord(record));
  };
  return { id, values: parseRecord(local), readWhole };
}

/** The values that the bytes hold whole. A header of serial types comes before them. */
function parseRecord(record: Uint8Array): SqlValue[] {
  const values: SqlValue[] = [];
  const [headerSize, firstType] = readVarint(record, 0);
  for (let [at, start] = [firstType, headerSize]; at < headerSize;) {
    const [type, next] = readVarint(record, at);
    const end = start + (FIXED_SIZES[type] ?? Math.floor((type - 12) / 2));
    if (end > record.length) break;
    values.push(parseValue(type, record.subarray(start, end)));
    [at, start] = [next, end];
  }
  return values;
}

function parseValue(type: number, bytes: Uint8Array): SqlValue {
  if (type >= 12) return type % 2 === 0 ? bytes : decodeText(bytes);
  if (type === 8 || type === 9) return type - 8;
  if (type === 7) return viewOf(bytes).getFloat64(0);
  if (type === 6) return viewOf(bytes).getBigInt64(0);
  if (bytes.length === 0) return null;
  return bytes.reduce((sum, byte) => 256 * sum + byte, bytes[0] > 127 ? -1 : 0);
}

/** Seven bits a byte, the high ones first. No length or id here needs more than a double holds. */
function readVarint(bytes: Uint8Array, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; at < Math.min(start + 8, bytes.length); at++) {
    value = 128 * value + (bytes[at] & 127);
    if (bytes[at] < 128) return [value, at + 1];
  }
  throw new RangeError('the number is torn');
}

/** The names of a table's columns, from the statement that made it. */
export function columnNames(statement: string): string[] {
  const columns = statement.slice(statement.indexOf('(') + 1).split(',');
  return columns.map((column) => /\w+/.exec(column)?.[0].toLowerCase() ?? '');
}
