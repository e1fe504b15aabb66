import { readHead, sliceSource, viewOf, type ByteSource } from '../bytes/byte-source';
import { binaryFormat, SIGNATURE_BYTES } from '../bytes/signature';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { decodeText } from '../text/encoding';

// fflate unzips only an archive that is wholly in memory. Reading the directory here lets a stored
// array be read from the disk piece by piece, like a .npy file.

export interface ZipEntry {
  readonly name: string;
  /** 0 is stored, and 8 deflated. */
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

const END_RECORD = { signature: 0x06054b50, bytes: 22 };
const END_LOCATOR_64 = { signature: 0x07064b50, bytes: 20 };
const END_RECORD_64 = { signature: 0x06064b50, bytes: 56 };
const DIRECTORY_RECORD = { signature: 0x02014b50, bytes: 46 };
const LOCAL_HEADER = { signature: 0x04034b50, bytes: 30 };

const LONGEST_COMMENT = 0xffff;
/** Stands for a value that is in the entry's ZIP64 field. */
const SEE_ZIP64 = 0xffffffff;

export async function readZipDirectory(source: ByteSource): Promise<ZipEntry[]> {
  const { count, start } = await findDirectory(source);
  checkLimit(source.name, count, LIMITS.variables, 'entries');
  const entries: ZipEntry[] = [];
  for (let at = start; entries.length < count;) {
    const record = await readRecord(source, at, DIRECTORY_RECORD);
    const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((n) =>
      record.getUint16(n, true),
    );
    at += DIRECTORY_RECORD.bytes;
    const tail = await sliceSource(source, at).read(0, nameBytes + extraBytes);
    const wide = zip64Values(tail.subarray(nameBytes));
    const [size, packedSize, headerOffset] = [24, 20, 42]
      .map((n) => record.getUint32(n, true))
      .map((value) => (value === SEE_ZIP64 ? (wide.shift() ?? value) : value));
    entries.push({
      name: decodeText(tail.subarray(0, nameBytes)),
      method: record.getUint16(10, true),
      isEncrypted: (record.getUint16(8, true) & 1) === 1,
      crc: record.getUint32(16, true),
      size,
      packedSize,
      headerOffset,
    });
    at += nameBytes + extraBytes + commentBytes;
  }
  return entries;
}

/** Whether a file is an .xlsx workbook, whatever its name says. */
export async function isWorkbook(source: ByteSource): Promise<boolean> {
  if (binaryFormat(await readHead(source, SIGNATURE_BYTES)) !== 'zip') return false;
  return (await readZipDirectory(source)).some(({ name }) => name === 'xl/workbook.xml');
}

/** An entry's bytes as they are in the archive. */
export async function entryData(source: ByteSource, entry: ZipEntry): Promise<ByteSource> {
  const header = await readRecord(source, entry.headerOffset, LOCAL_HEADER);
  const headerBytes = LOCAL_HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true);
  return sliceSource(source, entry.headerOffset + headerBytes, entry.packedSize);
}

async function findDirectory(source: ByteSource): Promise<{ count: number; start: number }> {
  const length = Math.min(source.size, END_LOCATOR_64.bytes + END_RECORD.bytes + LONGEST_COMMENT);
  const tail = viewOf(await source.read(source.size - length, length));
  let at = tail.byteLength - END_RECORD.bytes;
  while (at >= 0 && tail.getUint32(at, true) !== END_RECORD.signature) at--;
  if (at < 0) throw new FormatError(source.name, 'the archive is cut off: it has no directory');

  const locator = at - END_LOCATOR_64.bytes;
  if (locator < 0 || tail.getUint32(locator, true) !== END_LOCATOR_64.signature) {
    return { count: tail.getUint16(at + 10, true), start: tail.getUint32(at + 16, true) };
  }
  const end = await readRecord(source, getSize(tail, locator + 8), END_RECORD_64);
  return { count: getSize(end, 32), start: getSize(end, 48) };
}

async function readRecord(
  source: ByteSource,
  offset: number,
  { signature, bytes }: typeof END_RECORD,
): Promise<DataView> {
  const view = viewOf(await sliceSource(source, offset).read(0, bytes));
  if (view.byteLength === bytes && view.getUint32(0, true) === signature) return view;
  throw new FormatError(source.name, 'the archive is damaged', `byte ${offset}`);
}

function zip64Values(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const bytes = Math.min(view.getUint16(at + 2, true), extra.length - at - 4);
    return Array.from({ length: bytes >> 3 }, (_, n) => getSize(view, at + 4 + 8 * n));
  }
  return [];
}

function getSize(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
