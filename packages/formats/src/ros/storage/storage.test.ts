import fc from 'fast-check';
import lz4 from 'lz4js';
import { describe, expect, it } from 'vitest';
import { concatBytes, memorySource } from '../../bytes/byte-source';
import { fixture, readAll, refusal, type Files } from '../../testing/files';
import { openRosRecording } from '../ros-recording';
import { listed, mcapOf, rangeTopic } from '../testing/recordings';

const read = (file: string, files: Files) =>
  readAll({ kind: 'ranges', paths: 'direct', file }, files);
const readBytes = (bytes: Uint8Array) => read('f', { f: bytes });

const ROUNDS = [...Array(20).keys()];
/** What fixtures/make-ros.py writes. */
const WALK = ROUNDS.flatMap((n) => [`${n} A1 ${1 + n / 4}`, `${n} A2 ${9 - n / 4}`]);
const TOPICS = {
  '/uwb/A1/range': rangeTopic(ROUNDS.map((n) => 1 + n / 4)),
  '/uwb/A2/range': rangeTopic(ROUNDS.map((n) => 9 - n / 4)),
};

/** A zstd frame of one stored block. */
function storedZstd(bytes: Uint8Array) {
  const block = (bytes.length << 3) | 1;
  const head = [0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, block & 255, (block >> 8) & 255, block >> 16];
  return concatBytes([Uint8Array.from(head), bytes]);
}
const compressed = (compression: string, pack: (bytes: Uint8Array) => Uint8Array) => ({
  chunkSize: 500,
  compressChunk: (bytes: Uint8Array) => ({ compression, compressedData: pack(bytes) }),
});

const FILES: [string, Uint8Array][] = [
  ['a plain bag', fixture('ros/none.bag')],
  ['a bag in bz2', fixture('ros/bz2.bag')],
  ['a bag in lz4', fixture('ros/lz4.bag')],
  ['MCAP in zstd', await mcapOf(TOPICS, compressed('zstd', storedZstd))],
  ['MCAP in lz4', await mcapOf(TOPICS, compressed('lz4', lz4.compress))],
  ['MCAP with no chunks', await mcapOf(TOPICS, { useChunks: false })],
  ['MCAP with no statistics', await mcapOf(TOPICS, { useStatistics: false, chunkSize: 500 })],
];

describe.each(FILES)('%s', (_, bytes) => {
  it('gives every range at its stamp', async () => {
    const recording = await readBytes(bytes);
    expect([listed(recording), recording.warnings]).toEqual([WALK, []]);
  });

  it('gives the messages before a cut, and says that it is cut', async () => {
    const counts: number[] = [];
    for (let share = 0.55; share < 1; share += 0.1) {
      const recording = await readBytes(bytes.subarray(0, share * bytes.length));
      const found = listed(recording);
      expect(found).toEqual(WALK.slice(0, counts[counts.push(found.length) - 1]));
      if (found.length < WALK.length) expect(recording.warnings.join()).toContain('cut off');
    }
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(counts.at(-1)).toBeGreaterThan(WALK.length * 0.8);
  });
});

it.each([FILES[1], FILES[2], FILES[3]])('never gives a changed range from %s', async (_, bytes) => {
  let warned = 0;
  const place = fc.noBias(fc.integer({ min: bytes.length >> 2, max: bytes.length >> 1 }));
  const property = fc.asyncProperty(place, async (at) => {
    const recording = await readBytes(bytes.with(at, bytes[at] ^ 0x10));
    const found = listed(recording);
    expect(WALK).toEqual(expect.arrayContaining(found));
    if (found.length === WALK.length) return;
    expect(recording.warnings.join()).toContain('1 damaged chunk');
    warned++;
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
  expect(warned).toBeGreaterThan(0);
});

it('reads the open chunk of a bag whose recorder was killed', async () => {
  const bytes = Buffer.from(fixture('ros/none.bag'));
  const field = bytes.indexOf('index_pos=') + 10;
  const end = bytes.indexOf('op=\x04', bytes.lastIndexOf('compression=none'), 'latin1') - 8;
  bytes.fill(0, field, field + 8);
  const size = bytes.indexOf('size=', bytes.lastIndexOf('compression=none')) + 5;
  bytes.fill(0, size, size + 8);
  const recording = await readBytes(bytes.subarray(0, end));
  expect(listed(recording)).toEqual(WALK);
  expect(recording.warnings).toEqual([expect.stringContaining('never closed')]);
});

describe('rosbag2', () => {
  const parts = ['walk_0.db3.zstd', 'walk_1.db3', 'walk_1.db3-wal'];
  const FOLDER = {
    ...Object.fromEntries(parts.map((name) => [`run/${name}`, fixture(`ros/${name}`)])),
    'run/metadata.yaml': `rosbag2_bagfile_information:\n  relative_file_paths:\n    - old/${parts[0]}\n    - ${parts[1]}\n`,
  };

  it.each(['run', 'run/', 'run/metadata.yaml'])(
    'reads all parts of %s, with a write-ahead log',
    async (path) => {
      const recording = await read(path, FOLDER);
      expect([listed(recording), recording.warnings]).toEqual([WALK, []]);
    },
  );

  it('gives the rows that a database which is cut off still has', async () => {
    const whole = fixture('ros/walk_0.db3');
    const recording = await readBytes(whole.subarray(0, whole.length / 2));
    const found = listed(recording);
    expect(found.length).toBeGreaterThan(8);
    expect(found).toEqual(WALK.slice(0, found.length));
    expect(recording.warnings.join()).toContain('cut off');
  });

  it('names a compression that it does not know', async () => {
    const file = await mcapOf(
      TOPICS,
      compressed('brotli', (bytes) => bytes),
    );
    expect(await refusal(readBytes(file))).toContain('compressed with "brotli"');
  });
});

it('reads little more of a file than the chunks of the topics that are asked for', async () => {
  const image = { data: new Uint8Array(2 ** 18) };
  const topics = {
    '/uwb/A1/range': rangeTopic([1]),
    '/camera': { type: 'sensor_msgs/msg/Image', messages: ROUNDS.map(() => image) },
  };
  const file = memorySource('f', await mcapOf(topics, { chunkSize: 1000 }));
  let total = 0;
  const read = (offset: number, length: number) => ((total += length), file.read(offset, length));
  const recording = await openRosRecording({ ...file, read });
  const values: unknown[] = [];
  await recording.read(recording.topics.slice(1), ({ value }) => values.push(value));
  expect(values).toMatchObject([{ range: 1 }]);
  expect(total).toBeLessThan(file.size / 10);
});
