import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listVariables } from './arrays/open-array';
import { FormatError, inspectFile, memorySource, readMap, readScene, readTruth } from './index';
import { mcapOf, rangeTopic } from './ros/testing/recordings';
import { fixture, opener, readAll, TWO_ANCHORS } from './testing/files';
import { decaRangingLog, FREQUENCY_GRID, ranging, reception, sweepFile } from './testing/samples';

const bytesOf = (text: string) => new TextEncoder().encode(text);
const ONE_ANCHOR = { anchors: TWO_ANCHORS.slice(0, 1) };
const SCENE_FILES = { 'plan.json': fixture('version-1/plan.json') };

const responses = (variable?: string) => async (file: Uint8Array) => {
  await listVariables(memorySource('f', file));
  return (await readAll({ ...FREQUENCY_GRID, file: 'f', variable }, { f: file })).frames;
};
const framesOf = (entry: object, name: string, keys?: object) => async (file: Uint8Array) =>
  (await readAll(entry, { [name]: file }, keys)).frames;
const ranges = framesOf({ kind: 'ranges', file: 'f', paths: 'direct' }, 'f');
const rangesWithOdometry = framesOf({ kind: 'ranges', file: 'f', paths: 'direct' }, 'f', {
  odometry: { file: 'f' },
});
const sweeps = (name: string) =>
  framesOf({ kind: 'touchstone', files: name, frameInterval: 1 }, name, ONE_ANCHOR);
const SWEEP = sweepFile([6e9, 6.1e9, 6.2e9, 6.3e9], [[1e-9, 1]]);

const CASES: [string, Uint8Array, (file: Uint8Array) => Promise<unknown>][] = [
  ['a.npy', fixture('arrays/noise.npy'), responses()],
  ['fortran.npy', fixture('arrays/big-endian-fortran.npy'), responses()],
  ['stored.npz', fixture('arrays/stored.npz'), responses('records')],
  ['packed.npz', fixture('arrays/packed.npz'), responses()],
  ['v5.mat', fixture('arrays/v5.mat'), responses('run.data.H')],
  ['v7.mat', fixture('arrays/v7.mat'), responses('runs(2).H')],
  ['a.s2p', bytesOf(SWEEP), sweeps('a.s2p')],
  [
    'a.ts',
    bytesOf(`[Version] 2.0\n[Number of Ports] 2\n[Network Data]\n${SWEEP}[End]\n`),
    sweeps('a.ts'),
  ],
  [
    'a.log',
    bytesOf(decaRangingLog(2, reception(50.5, 52), ranging(3), ranging(4))),
    framesOf({ kind: 'decaranging', files: { A1: 'f' } }, 'f'),
  ],
  [
    'long.csv',
    bytesOf('time,anchor,range,amplitude\n0,A1,2.5,1\n0,"A2",3.25,2\n0.1,A1,2.6,1\n'),
    ranges,
  ],
  [
    'wide.csv',
    Buffer.from(
      '\ufeffLab\r\nTime;A1 [mm];A2 [m]\r\n13.05.2024 12:00:00,5;2809;3,5\r\n',
      'utf16le',
    ),
    ranges,
  ],
  ['a.bag', fixture('ros/none.bag'), ranges],
  ['a.db3', fixture('ros/walk_0.db3'), rangesWithOdometry],
  ['a.db3.zstd', fixture('ros/walk_0.db3.zstd'), ranges],
  [
    'a.mcap',
    await mcapOf({ '/uwb': rangeTopic([1, 2, 3], ['A1', 'A2']) }, { useChunks: false }),
    ranges,
  ],
  ['chunks.mcap', await mcapOf({ '/uwb': rangeTopic([1, 2, 3], ['A1', 'A2']) }), ranges],
  ['a.xlsx', fixture('workbook.xlsx'), ranges],
  [
    'tdoa.csv',
    bytesOf('time,tag,anchor_a,anchor_b,difference\n0,T,A1,A2,-2.5\n1,U,A2,A1,1\n'),
    framesOf({ kind: 'tdoa', file: 'f' }, 'f'),
  ],
  [
    'truth.txt',
    bytesOf('# t x y\n0 1.5 2\n1 1.6 NaN\n2 1.7 2\n'),
    (file) => readTruth(memorySource('f', file)),
  ],
  [
    'scene.json',
    fixture('version-1/scene.json'),
    (file) => readScene(memorySource('f', file), opener(SCENE_FILES)),
  ],
  ['map.json', fixture('version-1/map.json'), (file) => readMap(memorySource('f', file))],
];

/** The file cut short, or with a few bytes changed, put in or taken out. */
function damaged(bytes: Uint8Array) {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...bytesOf('09-e,;"\n[{')));
  const edit = fc.tuple(
    place,
    fc.constantFrom(1, 1, 0, 5),
    fc.array(byte, { maxLength: 2, minLength: 1 }),
  );
  const edited = fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = [...bytes];
    for (const [at, removed, added] of edits)
      copy.splice(at, removed === 1 ? added.length : removed, ...added);
    return Uint8Array.from(copy);
  });
  return fc.oneof(
    place.map((end) => bytes.subarray(0, end)),
    edited,
    edited,
  );
}

function isAllFinite(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || value === null || Object.values(value).every(isAllFinite);
}

async function outcome(reading: Promise<unknown>) {
  try {
    expect(isAllFinite(await reading)).toBe(true);
    return 'read';
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    expect(error.reason).not.toMatch(/undefined|\[object/);
    return 'refused';
  }
}

it.each(CASES)(
  'ends in finite numbers or a clear error for a damaged %s',
  async (name, bytes, read) => {
    expect(await outcome(read(bytes))).toBe('read');
    const outcomes = new Set();
    const property = fc.asyncProperty(damaged(bytes), async (file) => {
      outcomes.add(await outcome(read(file)));
      await outcome(inspectFile(memorySource(name, file), opener(SCENE_FILES)));
    });
    await fc.assert(property, { seed: 7, numRuns: Number(process.env.DAMAGE_RUNS ?? 100) });
    expect(outcomes).toContain('refused');
  },
);
