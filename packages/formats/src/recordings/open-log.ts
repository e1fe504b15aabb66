import type { ByteSource, OpenFile } from '../bytes/byte-source';

/** Opens a file that may be a rosbag2 folder, whose metadata.yaml lists the files beside it. */
export async function openLog(open: OpenFile, path: string): Promise<ByteSource> {
  const openAt = async (at: string): Promise<ByteSource> => {
    const source = await open(at);
    if (source.openBeside) return source;
    return {
      name: source.name,
      size: source.size,
      read: (offset, length) => source.read(offset, length),
      openBeside: (name) => openAt(at.replace(/[^\\/]*$/, () => name)),
    };
  };
  return openAt(path).catch((error: unknown) =>
    openAt(`${path.replace(/[\\/]$/, '')}/metadata.yaml`).catch(() => Promise.reject(error)),
  );
}
