import { parse } from 'yaml';
import type { ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { checkLimit, LIMITS } from '../../limits';
import { readText } from '../../text/read-text';

/** The names of the files that a rosbag2 folder's metadata.yaml lists. */
export async function listFiles(source: ByteSource): Promise<string[]> {
  const text = await readText(source, LIMITS.jsonBytes);
  let paths: unknown;
  try {
    paths = parse(text, { logLevel: 'error' })?.rosbag2_bagfile_information?.relative_file_paths;
  } catch {
    throw new FormatError(source.name, 'it is no valid YAML; give the .db3 or .mcap file itself');
  }
  if (!Array.isArray(paths) || paths.length === 0) {
    throw new FormatError(source.name, 'it lists no files under "relative_file_paths"');
  }
  checkLimit(source.name, paths.length, LIMITS.files, 'files');
  // Early versions put the folder's name before each, and folders get renamed.
  return paths.map((path) => String(path).replace(/^.*[\\/]/, ''));
}
