import { expect, it } from 'vitest';
import { memorySource } from '../bytes/byte-source';
import { readOdometry } from '../tables/odometry';
import { readTruth } from '../tables/truth';
import { fixture, readAll, refusal } from '../testing/files';
import { header, mcapOf, START } from './testing/recordings';

it.each(['lz4.bag', 'walk_0.db3'])(
  'turns the poses of %s into steps along their circle',
  async (name) => {
    const entry = { kind: 'ranges', paths: 'direct', file: 'f' };
    const { frames, warnings } = await readAll(
      entry,
      { f: fixture(`ros/${name}`) },
      { odometry: { file: 'f' } },
    );
    const chord = 2 * 2 * Math.sin(0.25 / 2);
    expect([frames.length > 14, warnings]).toEqual([true, []]);
    for (const { time, odometry } of frames.slice(1)) {
      expect(odometry).toEqual([
        { time, distance: expect.closeTo(chord, 9), turn: expect.closeTo(0.25, 9) },
      ]);
    }
  },
);

const stepsOf = async (messages: object[]) =>
  readOdometry(
    memorySource('f', await mcapOf({ '/odom': { type: 'nav_msgs/msg/Odometry', messages } })),
  );

it('drives backwards, and leaves out the jump of a reset', async () => {
  const { steps, warnings } = await stepsOf(
    [9, 8.75, 0, 0.5].map((x) => ({ pose: { pose: { position: { x }, orientation: { w: 1 } } } })),
  );
  expect(steps.map(({ distance }) => distance)).toEqual([-0.25, 0.5]);
  expect(warnings).toEqual([expect.stringContaining('1 step in which the pose jumps')]);
});

it('integrates the twist of odometry that has no pose', async () => {
  const message = { twist: { twist: { linear: { x: 2 }, angular: { z: -1 } } } };
  expect((await stepsOf([message, message])).steps).toEqual([
    { time: START + 0.125, distance: 0.25, turn: -0.125 },
  ]);
});

const at = { x: 1.5, y: -2 };
const transform = (child_frame_id: string, translation: object) => ({
  header: header(START - 0.5),
  child_frame_id,
  transform: { translation },
});
const POSES = memorySource(
  'f',
  await mcapOf({
    '/a/pose': {
      type: 'geometry_msgs/msg/PoseStamped',
      messages: [{ header: header(START - 0.5), pose: { position: at } }],
    },
    '/b/pose': {
      type: 'geometry_msgs/msg/PoseStamped',
      messages: [{ pose: { position: { x: 7 } } }],
    },
    '/point': {
      type: 'geometry_msgs/msg/PointStamped',
      messages: [{ header: header(START - 0.5), point: at }],
    },
    '/vicon': { type: 'geometry_msgs/msg/TransformStamped', messages: [transform('body', at)] },
    '/tf': {
      type: 'tf2_msgs/msg/TFMessage',
      messages: [{ transforms: [transform('wheel', {}), transform('body', at)] }],
    },
  }),
);

it.each(['/a/pose', '/point', '/vicon', '/tf:body', '/{tag}/pose'])(
  'reads a truth from %s',
  async (topic) => {
    const { positions } = await readTruth(POSES, { topic, tag: 'a' });
    expect(positions).toEqual([{ time: START - 0.5, position: [1.5, -2] }]);
  },
);

it.each([
  [
    undefined,
    '"/a/pose", "/b/pose", "/point", "/vicon" all have poses; name one with --truth-topic',
  ],
  ['/tf', 'it has the frames "wheel", "body"'],
  ['/tf:bodi', 'did you mean "body"?'],
])('asks which truth is meant by %s', async (topic, message) => {
  expect(await refusal(readTruth(POSES, { topic }))).toContain(message);
});
