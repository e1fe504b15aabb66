import { memorySource, readWhole, type ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { LIMITS } from '../../limits';
import { rosFormat } from '../ros-format';
import type { Storage } from './storage';

/** Opens the file of a recording or, for the metadata.yaml of a rosbag2 folder, each that it lists. */
export async function openStorages(source: ByteSource): Promise<Storage[]> {
  if ((await rosFormat(source)) !== 'rosbag2') return [await openStorage(source)];
  if (!source.openBeside)
    throw new FormatError(source.name, 'give the .db3 or .mcap file that it lists');
  const { listFiles } = await import('./metadata');
  const storages: Storage[] = [];
  for (const name of await listFiles(source)) {
    storages.push(await openStorage(await source.openBeside(name)));
  }
  return storages;
}

async function openStorage(file: ByteSource): Promise<Storage> {
  const source = (await rosFormat(file)) === 'zstd' ? await unpackFile(file) : file;
  switch (await rosFormat(source)) {
    case 'bag':
      return (await import('./bag')).openBag(source);
    case 'mcap':
      return (await import('./mcap')).openMcap(source);
    case 'sqlite':
      return (await import('./db3')).openDb3(source);
    default:
      throw new FormatError(file.name, 'it holds no ROS recording: no .bag, .db3 or .mcap');
  }
}

/** rosbag2 can compress a whole file. That cannot be read in pieces, so it must fit in memory. */
async function unpackFile(file: ByteSource): Promise<ByteSource> {
  const { unpackZstd } = await import('./compression');
  const packed = await readWhole(file, LIMITS.unpackedBytes);
  try {
    return memorySource(file.name, unpackZstd(file.name, packed, LIMITS.unpackedBytes));
  } catch (error) {
    const cause = error instanceof FormatError ? error.reason : 'its compressed data are damaged';
    throw new FormatError(file.name, `${cause}; unpack it with "zstd -d" first`);
  }
}
