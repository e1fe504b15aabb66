import { describe, expect, it } from 'vitest';
import { memorySource } from '../bytes/byte-source';
import { inspectFile } from '../inspect/inspect-file';
import { opener, readAll, refusal } from '../testing/files';
import { header, listed, mcapOf, rangeTopic, START, type TestTopic } from './testing/recordings';

type Topics = Record<string, TestTopic>;

async function read(topics: Topics, keys: object = {}, ids = ['1', '2']) {
  const entry = { kind: 'ranges', paths: 'direct', file: 'f', ...keys };
  return readAll(entry, { f: await mcapOf(topics) }, { anchors: ids.map((id) => ({ id })) });
}
const custom = (definition: string, ...messages: object[]) => ({
  type: 'kit/msg/Ranging',
  definition,
  messages,
});
const oneEach = (...names: string[]) =>
  Object.fromEntries(names.map((name, n) => [name, rangeTopic([n + 3])]));

/** In each, anchor 1 is 3 m away and anchor 2 is 4 m. */
const SHAPES: [string, Topics][] = [
  [
    'a Range topic for each anchor',
    oneEach('/robot_1/uwb/anchor_1/range', '/robot_1/uwb/anchor_2/range'),
  ],
  ['one Range topic with frames', { '/uwb': rangeTopic([3, 4], ['anchor1', 'anchor2']) }],
  [
    'Range topics that share a frame, beside a sonar',
    {
      '/uwb1': rangeTopic([3], ['link_2']),
      '/uwb2': rangeTopic([4], ['link_2']),
      '/sonar': rangeTopic([9]),
    },
  ],
  [
    'a list of links',
    {
      '/nodes': custom('uint8 id; kit/Node[] nodes; MSG: kit/Node; uint8 id; float32 dis', {
        id: 7,
        nodes: [
          { id: 1, dis: 3 },
          { id: 2, dis: 4 },
        ],
      }),
    },
  ],
  [
    'a topic for each slot, with the id in its messages',
    {
      '/dwm/anchor0': custom('string id; float64 distanceFromTag', { id: '2', distanceFromTag: 4 }),
      '/dwm/anchor1': custom('string id; float64 distanceFromTag', { id: '1', distanceFromTag: 3 }),
      '/dwm/tag': { type: 'geometry_msgs/msg/Point', messages: [{}] },
    },
  ],
  [
    'plain data under a telling name',
    { '/twr_data': custom('int32 id; float64 data', { id: 1, data: 3 }, { id: 2, data: 4 }) },
  ],
  ['slots', { '/tag': custom('float32[4] dis_arr', { dis_arr: [0, 3, 4, 0] }) }],
  [
    'two lists in step',
    {
      '/uwb': custom('int64[] destination_id; int32[] distance_mm', {
        destination_id: [1n, 2n],
        distance_mm: [3000, 4000],
      }),
    },
  ],
  [
    'a message for each range, with a flag',
    {
      '/uwb': custom(
        'uint16 anchorId; uint16 tagId; float64 range; bool valid',
        ...[3, 4, 9].map((range) => ({
          anchorId: range === 3 ? 1 : 2,
          tagId: 1,
          range,
          valid: range < 9,
        })),
      ),
    },
  ],
  [
    'bare numbers',
    Object.fromEntries(
      [1, 2].map((n) => [
        `/dist${n}`,
        { type: 'std_msgs/msg/Float32', messages: [{ data: n + 2 }] },
      ]),
    ),
  ],
];

describe.each(SHAPES)('%s', (_, topics) => {
  it('is read with no settings', async () => {
    expect(listed(await read(topics)).map((range) => range.slice(2))).toEqual(['1 3', '2 4']);
  });

  it('is read by the entry that inspectFile suggests', async () => {
    const files = { f: await mcapOf(topics) };
    const { sceneEntry } = await inspectFile(memorySource('f', files.f), opener({}));
    const anchors = sceneEntry.anchors.map(({ id }) => ({ id }));
    const found = listed(await readAll(sceneEntry.measurements, files, { anchors }));
    expect(found).toEqual([expect.stringMatching(/1 3$/), expect.stringMatching(/2 4$/)]);
  });
});

describe('tags', () => {
  const links = ['1/n_5', '2/n_5', '3/n_5', '1/n_6', '2/n_6', '3/n_6', '1/n_2', '5/n_1', '6/n_1'];
  const topics = oneEach(...links.map((link) => `/tof/n_${link}/distance`));
  const expected = ['n_5 n1 3', 'n_5 n2 4', 'n_5 n3 5', 'n_6 n1 6', 'n_6 n2 7', 'n_6 n3 8'];

  it.each([{ topics: '/tof/{anchor}/{tag}/distance' }, {}])(
    'come from the names, with %j',
    async (keys) => {
      const found = listed(await read(topics, keys, ['n1', 'n2', 'n3']));
      expect(found).toEqual(expected.map((range) => `0 ${range}`));
    },
  );

  it('are the smaller group where links run both ways', async () => {
    const names = ['a', 'b', 'c'].flatMap((n) => [`/uwb/9/${n}1`, `/uwb/${n}1/9`]);
    const { sceneEntry } = await inspectFile(
      memorySource('f', await mcapOf(oneEach(...names))),
      opener({}),
    );
    expect(sceneEntry.anchors.map(({ id }) => id)).toEqual(['a1', 'b1', 'c1']);
  });
});

describe('settings', () => {
  const topics = { '/x': custom('int32[] v; string who', { v: [300, 400], who: '2' }) };

  it('name a topic for each anchor', async () => {
    const keys = { topics: { 2: '/north', 1: 'south' } };
    expect(listed(await read(oneEach('/north', '/south'), keys))).toEqual(['0 1 4', '0 2 3']);
  });

  it('name any fields, and their unit', async () => {
    const keys = { topic: '/x', fields: { anchor: 'who', range: 'v[1]' }, unit: 'cm' };
    expect(listed(await read(topics, keys))).toEqual(['0 2 4']);
  });

  it('give the definition that a recording lacks', async () => {
    const file = Buffer.from(
      await mcapOf(topics, { useChunks: false, useSummaryOffsets: false, useStatistics: false }),
    );
    file.write('omg_idl', file.indexOf('ros2msg'));
    const entry = {
      kind: 'ranges',
      paths: 'direct',
      file: 'f',
      topic: '/x',
      fields: { range: 'v[]' },
      unit: 'cm',
    };
    const files = { f: file, 'msg/Ranging.msg': 'int32[] v  # cm\r\nstring who\r\n' };
    const keys = { anchors: [{ id: '0' }, { id: '1' }] };
    expect(await refusal(readAll(entry, files, keys))).toContain('does not define "kit/Ranging"');
    const recording = await readAll({ ...entry, definitions: ['msg/Ranging.msg'] }, files, keys);
    expect(listed(recording)).toEqual(['0 0 3', '0 1 4']);
  });

  it.each([
    [{}, 'no topic seems to have ranges'],
    [{ topic: '/y' }, 'no message on a topic "/y"; did you mean "/x"?'],
    [{ topic: '/x' }, 'say with "fields" what to read of "kit/Ranging"; it has "v[]", "who"'],
    [{ topic: '/x', fields: { range: 'v' } }, 'has no field "v"'],
    [{ topic: '/x', fields: { range: 'v[0]' } }, 'nothing names the anchor'],
    [{ topics: '/{anchor}' }, '{anchor} stands for "x", and the scene has "1", "2"'],
  ])('are asked for with %j', async (keys, message) => {
    expect(await refusal(read(topics, keys))).toContain(message);
  });
});

it('reads TDoA', async () => {
  const f = await mcapOf({
    '/tdoa': custom('int32 idA; int32 idB; float64 data', { idA: 2, idB: 1, data: -0.5 }),
  });
  const { frames } = await readAll(
    { kind: 'tdoa', file: 'f' },
    { f },
    { anchors: [{ id: 1 }, { id: 2 }] },
  );
  expect(frames[0].differences).toEqual([{ anchors: ['2', '1'], difference: -0.5 }]);
});

it("finds the anchors' positions and a likely unit", async () => {
  const links = [1, 2].map((id) => ({ id, range: 2500 * id, position: { x: id, y: 0.1, z: 2 } }));
  const definition =
    'kit/Link[] links; MSG: kit/Link; uint8 id; uint32 range; geometry_msgs/Point32 position';
  const file = memorySource('f', await mcapOf({ '/uwb': custom(definition, { links }) }));
  expect((await inspectFile(file, opener({}))).sceneEntry).toMatchObject({
    anchors: [1, 2].map((id) => ({ id: String(id), position: [id, 0.1, 2] })),
    measurements: { unit: 'mm' },
  });
});

it.each([
  ['sound ones', (n: number) => START - 2 + n / 8, undefined, -16, ''],
  ['sound ones, against the setting', (n: number) => START - 2 + n / 8, 'recorder', 0, ''],
  ['zeros', () => 0, undefined, 0, ''],
  ['frozen ones', () => START - 2, undefined, 0, 'stand still'],
  ["a device's own", (n: number) => 50 + n / 8, undefined, 0, 'are no dates'],
])('weighs stamps: %s', async (_, stamp, clock, first, doubt) => {
  const messages = [0, 1, 2, 3].map((n) => ({ header: header(stamp(n)), range: 1 }));
  const recording = await read({ '/a': { type: 'sensor_msgs/msg/Range', messages } }, { clock }, [
    '1',
  ]);
  expect(listed(recording)).toEqual([0, 1, 2, 3].map((n) => `${first + n} 1 1`));
  expect(recording.warnings).toEqual(doubt ? [expect.stringContaining(doubt)] : []);
});
