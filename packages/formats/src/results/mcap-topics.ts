import { FrameTransform, PoseInFrame, SceneUpdate } from '@foxglove/schemas/jsonschema.js';
import { McapWriter as Container } from '@mcap/core';
import type { Point } from '@mint-uwb/geometry';
import { encodeUtf8 } from '../text/encoding';
import { FRAME, mapUpdate, planUpdate, poseAt, trackUpdate, type Stamp } from './foxglove-scene';
import type { McapScene, McapWriter } from './mcap';

const NUMBERS = ['time', 'x', 'y', 'vx', 'vy', 'var_x', 'cov_xy', 'var_y'];

/** A row of `track.csv`, for Foxglove's plots. */
const ESTIMATE = {
  title: 'mint_uwb.Estimate',
  type: 'object',
  properties: {
    ...Object.fromEntries(NUMBERS.map((name) => [name, { type: 'number' }])),
    status: { type: 'string' },
  },
};

/** The drawn track keeps at most this many points, however long the run. */
const TRACK_POINTS = 20_000;

export async function startMcap(
  scene: McapScene,
  write: (bytes: Uint8Array) => unknown,
): Promise<McapWriter> {
  let position = 0n;
  const container = new Container({
    writable: {
      position: () => position,
      async write(bytes) {
        position += BigInt(bytes.length);
        // The container reuses its buffer.
        await write(bytes.slice());
      },
    },
  });
  await container.start({ profile: '', library: 'mint-uwb' });
  await container.addMetadata({ name: 'mint-uwb', metadata: new Map([['version', '1']]) });
  const publish = createPublisher(container);

  const height = scene.agentHeight ?? 0;
  let track: Point[] = [];
  let stride = 1;
  let fixes = 0;
  let firstTime: number | undefined;
  // MCAP has no time before 0, so a run that starts earlier is moved there.
  const stampOf = (time: number): Stamp => toStamp(time - Math.min(0, firstTime ?? 0));

  return {
    async add({ time, status, fix }) {
      firstTime ??= time;
      const timestamp = stampOf(time);
      const values = fix ? [time, ...fix.position, ...fix.velocity, ...fix.covariance] : [time];
      const row = Object.fromEntries(values.map((value, n) => [NUMBERS[n], value]));
      await publish('/estimate', ESTIMATE, timestamp, { ...row, status });
      if (!fix) return;
      const pose = poseAt(fix.position, height);
      await publish('/pose', PoseInFrame, timestamp, { timestamp, frame_id: FRAME, pose });
      await publish('/tf', FrameTransform, timestamp, {
        timestamp,
        parent_frame_id: FRAME,
        child_frame_id: 'agent',
        translation: pose.position,
        rotation: pose.orientation,
      });
      if (fixes++ % stride === 0 && track.push(fix.position) > TRACK_POINTS) {
        track = track.filter((_, n) => n % 2 === 0);
        stride *= 2;
      }
    },
    async end(map) {
      // With the first frame's time, these show wherever the player stands.
      const start = stampOf(firstTime ?? 0);
      await publish('/plan', SceneUpdate, start, planUpdate(scene, start));
      await publish('/track', SceneUpdate, start, trackUpdate(track, height, start));
      if (map) await publish('/map', SceneUpdate, start, mapUpdate(map, height, start));
      await container.end();
    },
  };
}

type Publish = (
  topic: string,
  schema: { readonly title: string },
  stamp: Stamp,
  message: object,
) => Promise<void>;

/** Registers a topic and its schema with its first message. */
function createPublisher(container: Container): Publish {
  const schemaIds = new Map<object, number>();
  const channels = new Map<string, { id: number; sequence: number }>();
  return async (topic, schema, { sec, nsec }, message) => {
    let channel = channels.get(topic);
    if (!channel) {
      const data = encodeUtf8(JSON.stringify(schema));
      const schemaId =
        schemaIds.get(schema) ??
        (await container.registerSchema({ name: schema.title, encoding: 'jsonschema', data }));
      schemaIds.set(schema, schemaId);
      const settings = { topic, schemaId, messageEncoding: 'json', metadata: new Map() };
      channel = { id: await container.registerChannel(settings), sequence: 0 };
      channels.set(topic, channel);
    }
    const time = BigInt(sec) * 1_000_000_000n + BigInt(nsec);
    await container.addMessage({
      channelId: channel.id,
      sequence: channel.sequence++,
      logTime: time,
      publishTime: time,
      data: encodeUtf8(JSON.stringify(message)),
    });
  };
}

function toStamp(time: number): Stamp {
  const sec = Math.floor(time);
  return { sec, nsec: Math.min(999_999_999, Math.round((time - sec) * 1e9)) };
}
