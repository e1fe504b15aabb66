import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { encodeNpy } from '../arrays/write-npy';
import { memorySource } from '../bytes/byte-source';
import { opener, readAll, refusal } from '../testing/files';
import { decaRangingLog, ranging, reception, sweepFile, walkResponses } from '../testing/samples';
import { inspectFile } from './inspect-file';

const inspect = (name: string, content: string | Uint8Array) =>
  inspectFile(memorySource(name, content), opener({}));
const vector = (length: number, at: (n: number) => number) =>
  encodeNpy([length], [new Float64Array(length).map((_, n) => at(n))], 'float64');

describe('inspectFile', () => {
  it('suggests an entry that works, from the frequencies and times beside the responses', async () => {
    const file = zipSync({
      'H.npy': encodeNpy([20, 30, 2], walkResponses(40, 30), 'complex64'),
      'freq.npy': vector(20, (n) => 6e9 + n * 5e6),
      't.npy': vector(30, (n) => n * n),
    });
    const { sceneEntry } = await inspect('walk.npz', file);
    expect(sceneEntry?.measurements).toMatchObject({
      axes: ['samples', 'frames', 'anchors'],
      startFrequency: 6e9,
      frequencyStep: 5e6,
    });
    const { frames } = await readAll(sceneEntry?.measurements as object, { 'walk.npz': file });
    expect(frames.at(-1)?.time).toBe(29 * 29);
  });

  it('marks what a file does not tell, so that a scene cannot use it by accident', async () => {
    const file = encodeNpy([3, 2, 64], walkResponses(6, 64), 'complex64');
    const { facts, sceneEntry } = await inspect('a.npy', file);
    expect(facts['read as']).toBe('3 frames, 2 anchors, 64 samples');
    expect(await refusal(readAll(sceneEntry?.measurements as object, { 'a.npy': file }))).toContain(
      '"? ',
    );
  });

  it.each([
    [
      'r.txt',
      'Time;A1 [mm];A2_mm\n0;1000;2000\n',
      'table of ranges',
      { anchors: [{ id: 'A1' }, { id: 'A2' }] },
    ],
    [
      'r.csv',
      'time,anchor,range\n0,A,1\n0,A,2\n',
      'table of ranges',
      { measurements: { paths: 'multipath' } },
    ],
    [
      'untimed.csv',
      'Lab walk\nN1;N2;note\n1,5;2;\n;3;door\n',
      'table of ranges',
      { anchors: [{ id: 'N1' }, { id: 'N2' }], measurements: { frameInterval: '? s' } },
    ],
    [
      'links.csv',
      'time,node id,range\n0,7,1\n0,8,2\n1,7,1\n1,8,2\n',
      'table of ranges',
      { anchors: [{ id: '7' }, { id: '8' }], measurements: { paths: 'direct' } },
    ],
    ['d.csv', 'time,idA,idB,tdoa\n0,1,2,-3\n', 'table of TDoA', { measurements: { kind: 'tdoa' } }],
    [
      'cir.csv',
      `FP_IDX,${[...'01234567'].map((n) => `CIR${n}`)}\n${'1,'.repeat(8)}1\n`,
      'table of accumulator magnitudes, with a first path',
      undefined,
    ],
    ['o.csv', 'time,distance,turn\n0,1,0\n', 'table of odometry', { odometry: { file: 'o.csv' } }],
    ['t.csv', 'time\n0\n1\n', 'table of frame times', { measurements: { times: 't.csv' } }],
    [
      'w.csv',
      'x1,y1,x2,y2\n0,0,5,0\n0,0,0,4\n',
      'table of walls',
      { floorPlan: { file: 'w.csv' } },
    ],
    ['p.svg', '<svg><path d="M0 0H500V400"/></svg>', 'drawing', { floorPlan: { unit: '?' } }],
    [
      'a.log',
      decaRangingLog(2, reception(50, 52), ranging(3)),
      'DecaRanging log',
      { measurements: { kind: 'decaranging' } },
    ],
    [
      'p01.s2p',
      sweepFile([6e9, 6.005e9], [[0, 1]]),
      'Touchstone 1',
      { measurements: { files: { A1: 'p{01..?}.s2p' }, parameter: 'S21' } },
    ],
    [
      'raw.npy',
      encodeNpy([1, 511], walkResponses(1, 511), 'complex64'),
      'NumPy array',
      { measurements: { kind: 'm-sequence', order: 9 } },
    ],
  ])('recognises %s', async (name, content, format, sceneEntry) => {
    expect(await inspect(name, content)).toMatchObject({
      format,
      ...(sceneEntry && { sceneEntry }),
    });
  });

  it('describes a true walk', async () => {
    const { facts } = await inspect('truth.csv', 'time,x,y\n0,1,2\n4,3,2.5\n');
    expect(facts).toMatchObject({ positions: 2, time: '0 to 4 s', y: '2 to 2.5 m' });
  });

  it('says what an unknown file is not', async () => {
    expect(await refusal(inspect('notes.txt', 'Buy cables\n'))).toContain('this is no scene, plan');
  });
});
