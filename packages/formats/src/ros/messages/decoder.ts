import { MessageReader as CdrReader } from '@foxglove/rosmsg2-serialization';
import type { ByteSource } from '../../bytes/byte-source';
import { FormatError } from '../../format-error';
import { LIMITS } from '../../limits';
import { decodeText } from '../../text/encoding';
import { readText } from '../../text/read-text';
import { quote } from '../../text/wording';
import { isZstd, unpackZstd } from '../storage/compression';
import type { Channel } from '../storage/storage';
import {
  listLeaves,
  MissingType,
  parseDefinitions,
  plainType,
  resolveType,
  type Definition,
  type Leaf,
  type MessageType,
} from './definitions';
import { createRos1Reader } from './ros1-reader';

export interface Decoder {
  /** Empty for messages in JSON, which have no definition. */
  readonly leaves: readonly Leaf[];
  /** Throws for a damaged message. */
  decode(data: Uint8Array): unknown;
}

/** A user's .msg files, by the names of their types without the package. */
export type OwnDefinitions = ReadonlyMap<string, Definition>;

export async function readDefinitions(sources: readonly ByteSource[]): Promise<OwnDefinitions> {
  const own = new Map<string, Definition>();
  for (const source of sources) {
    const text = await readText(source, LIMITS.lineBytes);
    try {
      for (const definition of parseDefinitions(text, true)) {
        own.set(lastName(definition.name ?? source.name.replace(/\.\w+$/, '')), definition);
      }
    } catch (error) {
      const cause = quote(String(error instanceof Error && error.message).split('\n')[0]);
      throw new FormatError(source.name, `it is no definition of a ROS message: ${cause}`);
    }
  }
  return own;
}

function lastName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

/** The decoder of a channel's messages, or else the reason why there is none. */
export async function createDecoder(
  channel: Channel,
  own: OwnDefinitions,
): Promise<Decoder | string> {
  const { encoding } = channel;
  if (encoding === 'json') return { leaves: [], decode: (data) => JSON.parse(decodeText(data)) };
  if (encoding !== 'ros1' && encoding !== 'cdr') {
    return `its messages are encoded as ${quote(encoding)}; those of ROS 1, ROS 2 and JSON can be read`;
  }
  let type: MessageType;
  try {
    type = await findType(channel, own);
  } catch (error) {
    if (!(error instanceof MissingType))
      return `the definition of ${quote(channel.type)} is damaged`;
    return `the recording does not define ${quote(error.message)}; list its .msg file in "definitions"`;
  }
  const leaves = listLeaves(type);
  if (encoding === 'ros1') return { leaves, decode: createRos1Reader(type) };
  const reader = new CdrReader([...type], { timeType: 'sec,nsec' });
  // rosbag2 can compress each message by itself.
  const unpack = (data: Uint8Array): Uint8Array =>
    isZstd(data) ? unpackZstd(channel.topic, data, LIMITS.chunkBytes) : data;
  return { leaves, decode: (data) => reader.readMessage(unpack(data)) };
}

async function findType(channel: Channel, own: OwnDefinitions): Promise<MessageType> {
  const isRos2 = channel.encoding === 'cdr';
  const stored =
    channel.definition === undefined ? [] : parseDefinitions(channel.definition, isRos2);
  const byName = new Map(stored.map((item) => [plainType(item.name ?? channel.type), item]));
  const ofAnyPackage = (name: string): Definition | undefined =>
    [...byName].find(([key]) => lastName(key) === lastName(name))?.[1] ?? own.get(lastName(name));
  try {
    return resolveType(channel.type, (name) => byName.get(name));
  } catch (error) {
    if (!(error instanceof MissingType)) throw error;
    // Files with no definitions are from Humble or earlier. Later fields come at a message's end.
    const { ros1, ros2humble } = await import('@foxglove/rosmsg-msgs-common');
    const common = new Map<string, Definition>(Object.entries(isRos2 ? ros2humble : ros1));
    return resolveType(
      channel.type,
      (name) => byName.get(name) ?? common.get(name) ?? ofAnyPackage(name),
    );
  }
}
