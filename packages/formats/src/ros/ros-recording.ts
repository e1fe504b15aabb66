import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { compareNames } from '../readings/match-ids';
import { BadRows } from '../tables/bad-rows';
import { quote } from '../text/wording';
import { createDecoder, readDefinitions, type Decoder } from './messages/decoder';
import { plainType, type Leaf } from './messages/definitions';
import { openStorages } from './storage/open-storages';
import type { Channel } from './storage/storage';

export interface Topic {
  readonly name: string;
  /** Such as `sensor_msgs/Range`, in either version of ROS. */
  readonly type: string;
  readonly count: number;
  readonly leaves: readonly Leaf[];
  /** Why its messages cannot be read, if they cannot. */
  readonly fault?: string;
}

export interface Message {
  readonly topic: Topic;
  readonly value: unknown;
  /** When the recorder received it, in seconds. */
  readonly logTime: number;
}

/** A recording of ROS 1 or ROS 2, in one file or several. */
export interface RosRecording {
  readonly file: string;
  readonly format: string;
  /** Those that have messages, in the order of their names. */
  readonly topics: readonly Topic[];
  /** Visits the messages in the order of the files. Damaged ones are skipped, unless most are. */
  read(topics: readonly Topic[], visit: (message: Message) => void): Promise<void>;
  /** The first few messages of each topic. */
  sample(topics: readonly Topic[]): Promise<Message[]>;
  /** Of what has been read so far. Each names its file. */
  warnings(): string[];
}

const SAMPLED_MESSAGES = 40;

/** `definitions` are .msg files, for the types that the recording does not define. */
export async function openRosRecording(
  source: ByteSource,
  definitions: readonly ByteSource[] = [],
): Promise<RosRecording> {
  const file = source.name;
  const storages = await openStorages(source);
  const channels = storages.flatMap((storage) => storage.channels).filter(({ count }) => count > 0);
  const damage = (): string[] => storages.flatMap((storage) => storage.damage.warnings());
  if (channels.length === 0) {
    const cause = damage().length > 0 ? ' that is whole: it is cut off or damaged' : '';
    throw new FormatError(file, `the recording has no message${cause}`);
  }
  const decoders = await createDecoders(channels, definitions);
  const topics = listTopics(channels, decoders);
  const notices = new Set<string>();

  const read = async (
    wanted: readonly Topic[],
    limit: number,
    visit: (message: Message) => void,
  ): Promise<void> => {
    const faulty = wanted.find(({ fault }) => fault !== undefined);
    if (faulty?.fault) throw new FormatError(file, faulty.fault, `topic ${quote(faulty.name)}`);
    const states = new Map(wanted.map((topic) => [topic.name, { topic, seen: 0 }]));
    const chosen = new Set(
      channels.filter((c) => states.get(c.topic)?.topic.type === plainType(c.type)),
    );
    const badMessages = new BadRows('message');
    for (const storage of storages) {
      if (chosen.size === 0) break;
      await storage.read(chosen, (channel, logTime, data) => {
        const [state, decoder] = [states.get(channel.topic), decoders.get(channel)];
        if (!state || typeof decoder !== 'object') return false;
        if (++state.seen >= (limit < Infinity ? Math.min(limit, state.topic.count) : limit)) {
          for (const other of chosen) if (other.topic === channel.topic) chosen.delete(other);
        }
        let value;
        try {
          value = decoder.decode(data);
        } catch {
          const place = `topic ${quote(channel.topic)}, message ${state.seen}`;
          badMessages.add(
            new FormatError(file, `it is no whole ${quote(state.topic.type)}`, place),
          );
          return chosen.size === 0;
        }
        badMessages.good++;
        visit({ topic: state.topic, value, logTime });
        return chosen.size === 0;
      });
    }
    if (limit === Infinity) for (const warning of badMessages.warnings()) notices.add(warning);
  };

  return {
    file,
    format: storages[0].format + (storages.length > 1 ? `, in ${storages.length} files` : ''),
    topics,
    read: (wanted, visit) => read(wanted, Infinity, visit),
    async sample(wanted) {
      const messages: Message[] = [];
      await read(wanted, SAMPLED_MESSAGES, (message) => messages.push(message));
      return messages;
    },
    warnings: () => [...damage(), ...notices],
  };
}

async function createDecoders(
  channels: readonly Channel[],
  definitions: readonly ByteSource[],
): Promise<Map<Channel, Decoder | string>> {
  const own = await readDefinitions(definitions);
  const byType = new Map<string, Decoder | string>();
  const decoders = new Map<Channel, Decoder | string>();
  for (const channel of channels) {
    const key = [channel.encoding, channel.type, channel.definition].join('\n');
    const decoder = byType.get(key) ?? (await createDecoder(channel, own));
    byType.set(key, decoder);
    decoders.set(channel, decoder);
  }
  return decoders;
}

/** A topic has a channel for each of its publishers, in each file. The first one gives its type. */
function listTopics(
  channels: readonly Channel[],
  decoders: ReadonlyMap<Channel, Decoder | string>,
): Topic[] {
  const topics = new Map<string, Topic>();
  for (const channel of channels) {
    const [name, type, decoder] = [channel.topic, plainType(channel.type), decoders.get(channel)];
    const reading =
      typeof decoder === 'object' ? { leaves: decoder.leaves } : { leaves: [], fault: decoder };
    const topic = topics.get(name) ?? { name, type, count: 0, ...reading };
    if (topic.type === type) topics.set(name, { ...topic, count: topic.count + channel.count });
  }
  return [...topics.values()].sort((a, b) => compareNames(a.name, b.name));
}
