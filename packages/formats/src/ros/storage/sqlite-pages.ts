import { sliceSource, viewOf, type ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';

/** The pages of an SQLite 3 database, which count from 1. */
export interface Pages {
  readonly size: number;
  /** Of each page, without what extensions have reserved. */
  readonly usableSize: number;
  readonly count: number;
  /** It has fewer pages than its header says. */
  readonly isCut: boolean;
  /** Nothing for a page that the file lacks. */
  read(page: number): Promise<Uint8Array | undefined>;
}

const HEADER_BYTES = 100;
const [LOG_HEADER, FRAME_HEADER] = [32, 24];
const USES_LOG = 2;

export async function openPages(file: ByteSource): Promise<Pages> {
  const source = sliceSource(file, 0);
  const header = await source.read(0, HEADER_BYTES);
  const code = header.length < HEADER_BYTES ? 0 : viewOf(header).getUint16(16);
  const size = code === 1 ? 2 ** 16 : code;
  if (size < 512 || !Number.isInteger(Math.log2(size))) {
    throw new FormatError(file.name, "the database's header is damaged");
  }
  const logName = `${file.name.replace(/^.*[\\/]/, '')}-wal`;
  const log =
    header[18] === USES_LOG ? await file.openBeside?.(logName).catch(() => undefined) : undefined;
  const logged = log ? await readLog(log, size) : new Map<number, number>();
  const stored = Math.floor(file.size / size);
  return {
    size,
    usableSize: size - header[20],
    count: stored + logged.size,
    isCut: logged.size === 0 && stored < viewOf(header).getUint32(28),
    async read(page) {
      const offset = logged.get(page);
      if (log && offset !== undefined) return log.read(offset, size);
      return page >= 1 && page <= stored ? source.read((page - 1) * size, size) : undefined;
    },
  };
}

/** Where the write-ahead log of a recorder that was killed has the newest copy of each page. */
async function readLog(log: ByteSource, pageSize: number): Promise<Map<number, number>> {
  const committed = new Map<number, number>();
  if (log.size < LOG_HEADER) return committed;
  const salt = viewOf(await log.read(0, LOG_HEADER)).getBigUint64(16);
  const pending: [page: number, offset: number][] = [];
  const step = FRAME_HEADER + pageSize;
  for (let at = LOG_HEADER; at + step <= log.size; at += step) {
    const frame = viewOf(await log.read(at, FRAME_HEADER));
    if (frame.getBigUint64(8) !== salt) break;
    pending.push([frame.getUint32(0), at + FRAME_HEADER]);
    if (frame.getUint32(4) === 0) continue;
    for (const [page, offset] of pending.splice(0)) committed.set(page, offset);
  }
  return committed;
}
