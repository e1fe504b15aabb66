import { readHead, type ByteSource } from '../bytes/byte-source';
import { binaryFormat, SIGNATURE_BYTES } from '../bytes/signature';
import { decodeText } from '../text/encoding';

const FORMATS = ['bag', 'mcap', 'sqlite', 'zstd'] as const;

/** How a ROS recording is stored, or nothing for any other file. It loads none of the readers. */
export async function rosFormat(
  source: ByteSource,
): Promise<(typeof FORMATS)[number] | 'rosbag2' | undefined> {
  const head = await readHead(source, SIGNATURE_BYTES);
  const format = binaryFormat(head);
  if (format) return FORMATS.find((name) => name === format);
  return /^rosbag2_bagfile_information:/m.test(decodeText(head)) ? 'rosbag2' : undefined;
}
