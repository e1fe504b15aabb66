import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { ros2humble } from '@foxglove/rosmsg-msgs-common';
import { parse } from '@foxglove/rosmsg';
import { McapWriter, TempBuffer, type McapWriterOptions } from '@mcap/core';
import type { readAll } from '../../testing/files';

export const START = 1_700_000_000;

export interface TestTopic {
  readonly type: string;
  /** The fields of its .msg file, and further types after `MSG:`. Common types need none. */
  readonly definition?: string;
  /** They are recorded 0.125 s apart. */
  readonly messages: readonly object[];
}

export function header(time: number, frame_id = '') {
  return { stamp: { sec: Math.floor(time), nanosec: (time % 1) * 1e9 }, frame_id };
}

/** One stamped `sensor_msgs/Range` for each value. */
export function rangeTopic(ranges: readonly number[], frames: readonly string[] = ['']): TestTopic {
  const messages = ranges.map((range, n) => ({
    header: header(START + n / 8, frames[n % frames.length]),
    range,
  }));
  return { type: 'sensor_msgs/msg/Range', messages };
}

/** An MCAP file by Foxglove's writers. A schema has only the text that the topic gives. */
export async function mcapOf(
  topics: Readonly<Record<string, TestTopic>>,
  options: Partial<McapWriterOptions> = {},
) {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer, ...options });
  await writer.start({ profile: 'ros2', library: '' });
  const channels = [];
  for (const [topic, { type, definition, messages }] of Object.entries(topics)) {
    const text = definition?.replaceAll('; ', '\n').replaceAll('MSG:', `${'='.repeat(80)}\nMSG:`);
    const schemaId = await writer.registerSchema({
      name: type,
      encoding: 'ros2msg',
      data: new TextEncoder().encode(text ?? ''),
    });
    const metadata = new Map();
    const id = await writer.registerChannel({ topic, schemaId, messageEncoding: 'cdr', metadata });
    const own = text
      ? parse(text, { skipTypeFixup: true })
      : [ros2humble[type.replace('/msg', '')]];
    channels.push({
      id,
      messages,
      encoder: new MessageWriter([...own, ...Object.values(ros2humble)]),
    });
  }
  for (let n = 0; channels.some(({ messages }) => n < messages.length); n++) {
    for (const { id, messages, encoder } of channels.filter(
      ({ messages }) => n < messages.length,
    )) {
      const time = BigInt(START * 8 + n) * 125_000_000n;
      const data = encoder.writeMessage(messages[n]).slice();
      await writer.addMessage({
        channelId: id,
        sequence: n,
        logTime: time,
        publishTime: time,
        data,
      });
    }
  }
  await writer.end();
  return buffer.get();
}

/** Each range as `round tag anchor range`. */
export function listed({ frames }: Pick<Awaited<ReturnType<typeof readAll>>, 'frames'>) {
  return frames.flatMap(({ time, tag, measurements }) =>
    measurements.map(({ anchor, ranges }) =>
      [(time - START) * 8, tag ?? [], anchor, ranges].flat().join(' '),
    ),
  );
}
