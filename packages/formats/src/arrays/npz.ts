import { crc32, crc32Final, crc32Init, crc32Update } from '@foxglove/crc';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { quote } from '../text/wording';
import { createUnpacker, unpackNow } from './inflate';
import { readNpy } from './npy';
import type { StoredArray, Variable } from './stored-array';
import { entryData, readZipDirectory, type ZipEntry } from './zip';

const STORED = 0;
const DEFLATED = 8;
const CHECKED_BYTES = 2 ** 20;

/** Lists the arrays of a file from `numpy.savez` or `numpy.savez_compressed`. */
export async function readNpz(source: ByteSource): Promise<Variable[]> {
  const entries = (await readZipDirectory(source)).filter(({ name }) => name.endsWith('.npy'));
  if (entries.length === 0) {
    const reason = 'this ZIP archive holds no NumPy arrays; unpack it, or save a workbook as CSV';
    throw new FormatError(source.name, reason);
  }
  const unpack = createUnpacker();
  const variables: Variable[] = [];
  for (const entry of entries) {
    if (entry.isEncrypted || ![STORED, DEFLATED].includes(entry.method)) {
      const reason = 'it is encrypted, or compressed in a way that NumPy does not use';
      throw new FormatError(source.name, reason, quote(entry.name));
    }
    const packed = await entryData(source, entry);
    const isStored = entry.method === STORED;
    const data = isStored
      ? packed
      : unpack({ packed, size: entry.size, isIntact: (bytes) => crc32(bytes) === entry.crc });
    const { open, ...variable } = await readNpy(data, entry.name.slice(0, -'.npy'.length));
    const openChecked =
      open &&
      (async (): Promise<StoredArray> => {
        await (isStored ? checkStored(data, entry) : unpackNow(data));
        return open();
      });
    variables.push({ ...variable, open: openChecked });
  }
  return variables;
}

async function checkStored(data: ByteSource, entry: ZipEntry): Promise<void> {
  let crc = crc32Init();
  for (let offset = 0; offset < data.size; offset += CHECKED_BYTES) {
    crc = crc32Update(crc, await data.read(offset, CHECKED_BYTES));
  }
  if (crc32Final(crc) !== entry.crc) {
    throw new FormatError(data.name, 'it is damaged: its checksum is wrong', quote(entry.name));
  }
}
