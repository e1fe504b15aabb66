import { describe, expect, it } from 'vitest';
import { encodeNpy, encodeNpyHeader, encodeNpyRows } from '../arrays/write-npy';
import { concatBytes, memorySource } from '../bytes/byte-source';
import { openArray } from '../arrays/open-array';
import { fixture, readAll, recordingOf, refusal, TWO_ANCHORS } from '../testing/files';
import { FREQUENCY_GRID, walkResponses } from '../testing/samples';
import { asFrameArray } from './frame-array';

const ROWS = walkResponses(8, 7);
const WHOLE = encodeNpy([4, 2, 7], ROWS, 'complex128');
const ENTRY = { ...FREQUENCY_GRID, file: 'a.npy' };
const TIMED = { ...ENTRY, frameInterval: undefined, times: 'times.csv' };
const ONE_ANCHOR = { anchors: TWO_ANCHORS.slice(0, 1) };

describe('recordings of responses', () => {
  it('gives frames with their grid, and the pulse that fills the band', async () => {
    const { frames, frameCount, pulse, warnings } = await readAll(ENTRY, { 'a.npy': WHOLE });
    expect([frameCount, warnings]).toEqual([4, []]);
    expect(frames.map(({ time }) => time)).toEqual([0, 0.1, 0.2, 0.3]);
    expect(frames[1].measurements[1]).toEqual({
      kind: 'frequency-response',
      anchor: 'A2',
      values: ROWS[3],
      startFrequency: 6e9,
      frequencyStep: 5e6,
    });
    expect(pulse).toEqual({ centerFrequency: 6.015e9, duration: 1.5 / 30e6, rollOff: 0.5 });
  });

  it('needs the pulse of impulse responses', async () => {
    const grid = { kind: 'impulse-response', sampleInterval: 1e-10, startDelay: -1e-9 };
    const entry = { ...grid, file: 'a.npy', frameInterval: 1 };
    expect(await refusal(readAll(entry, { 'a.npy': WHOLE }))).toContain('pulse: it is missing');
    const pulse = { centerFrequency: 7e9, duration: 5e-10 };
    const { frames } = await readAll(entry, { 'a.npy': WHOLE }, { pulse });
    expect(frames[0].measurements[0]).toEqual({ ...grid, anchor: 'A1', values: ROWS[0] });
  });

  it('reads a file for each anchor as it reads one for all', async () => {
    const own = (anchor: number) => ROWS.filter((_, n) => n % 2 === anchor);
    const files = {
      a: encodeNpy([4, 7], own(0), 'complex128'),
      b: encodeNpy([4, 1, 7], own(1), 'complex128'),
      short: encodeNpy([3, 7], own(1).slice(1), 'complex128'),
    };
    const { frames } = await readAll({ ...FREQUENCY_GRID, files: { A2: 'b', A1: 'a' } }, files);
    expect(frames).toEqual((await readAll(ENTRY, { 'a.npy': WHOLE })).frames);
    const uneven = readAll({ ...FREQUENCY_GRID, files: { A1: 'a', A2: 'short' } }, files);
    expect(await refusal(uneven)).toContain('short: it has 3 frames, and a has 4');
  });

  it('takes uneven frame times, which must be in order and as many as the frames', async () => {
    const read = (times: string) => readAll(TIMED, { 'a.npy': WHOLE, 'times.csv': times });
    const { frames } = await read('0\n0,25\n0,3\n2\n');
    expect(frames.map(({ time }) => time)).toEqual([0, 0.25, 0.3, 2]);
    expect(await refusal(read('time\n0\n2\n1\n3\n'))).toContain('line 4: the time falls');
    expect(await refusal(read('time\n0\n2\n'))).toContain('2 times for 4 frames');
  });

  it('reads every complete frame of a recorder that was killed at any byte', async () => {
    const bytes = concatBytes([
      encodeNpyHeader([2 ** 40, 2, 7], 'complex64'),
      encodeNpyRows(ROWS, 'complex64'),
    ]);
    for (let end = 128 + 112; end <= bytes.length; end += 7) {
      const files = { 'a.npy': bytes.subarray(0, end), 'times.csv': 'time\n0\n1\n2\n3\n4' };
      const { frames, warnings } = await readAll(TIMED, files);
      expect(frames).toHaveLength(Math.floor((end - 128) / 112));
      expect(warnings).toEqual([expect.stringContaining('cut off or was never closed')]);
    }
  });

  it('names the place of a NaN', async () => {
    const rows = structuredClone(ROWS);
    rows[5].im[3] = NaN;
    const reading = readAll(ENTRY, { 'a.npy': encodeNpy([4, 2, 7], rows, 'complex64') });
    expect(await refusal(reading)).toBe('a.npy: frame 2, anchor "A2", sample 3: the value is NaN');
  });

  it.each([
    [
      [2, 4, 7],
      'it holds 4 anchors, and the scene gives it 2; if so meant, set "axes" to ["anchors", "frames", "samples"]',
    ],
    [[8, 7], 'it holds 1 anchor'],
    [[0, 2, 7], 'it has no frames'],
    [[9, 2, 9], 'with no frame complete'],
    [[1, 2, 2 ** 40], 'samples a response are more than the limit of 262,144'],
  ])('refuses the shape %j', async (shape, message) => {
    const files = { 'a.npy': encodeNpyHeader(shape, 'complex64') };
    expect(await refusal(recordingOf(ENTRY, files))).toContain(message);
  });

  it('does not take finely sampled responses for swapped ones', async () => {
    const sampleInterval = 39e-12;
    const rows = Array.from({ length: 40 }, (_, frame) => {
      const pulse = (n: number) => Math.exp(-(((n * sampleInterval - 5e-9) / 0.5e-9) ** 2));
      const part = (factor: number) => new Float64Array(512).map((_, n) => factor * pulse(n));
      return { re: part(Math.cos(frame ** 2)), im: part(Math.sin(frame ** 2)) };
    });
    const entry = {
      kind: 'impulse-response',
      file: 'a',
      sampleInterval,
      startDelay: 0,
      frameInterval: 1,
    };
    const keys = { ...ONE_ANCHOR, pulse: { centerFrequency: 7e9, duration: 0.5e-9 } };
    const files = { a: encodeNpy([40, 512], rows, 'complex64') };
    expect((await recordingOf(entry, files, keys)).warnings).toEqual([]);
  });

  it.each([0.2e-9, 0])(
    'warns if frames and samples are swapped, at a step of %d s',
    async (step) => {
      const rows = walkResponses(40, 64, step);
      const turned = Array.from({ length: 64 }, (_, bin) => ({
        re: Float64Array.from(rows, ({ re }) => re[bin]),
        im: Float64Array.from(rows, ({ im }) => im[bin]),
      }));
      const warningsOf = async (shape: number[], values: typeof rows, axes?: string[]) => {
        const files = { 'a.npy': encodeNpy(shape, values, 'complex64') };
        return (await recordingOf({ ...ENTRY, axes }, files, ONE_ANCHOR)).warnings;
      };
      expect(await warningsOf([40, 64], rows)).toEqual([]);
      expect(await warningsOf([64, 40], turned)).toEqual([expect.stringContaining('set "axes"')]);
      expect(await warningsOf([64, 40], turned, ['samples', 'frames'])).toEqual([]);
    },
  );

  it('gives the complete frames of a cut file in Fortran order', async () => {
    const bytes = fixture('arrays/big-endian-fortran.npy');
    const whole = await readAll(ENTRY, { 'a.npy': bytes });
    const cut = await readAll(ENTRY, { 'a.npy': bytes.subarray(0, -3) });
    expect(cut.frames).toEqual(whole.frames.slice(0, 2));
  });

  it.each([
    [['frames', 'samples'], 100],
    [['samples', 'frames'], 4500],
  ] as const)('reads a long array of %j once, in small pieces', async (axes, frames) => {
    const shape = axes.map((axis) => (axis === 'frames' ? frames : 512));
    const values = new Float64Array(frames * 512).map((_, n) => n);
    const file = memorySource('a.npy', encodeNpy(shape, [values], 'float32'));
    const lengths: number[] = [];
    const read = (offset: number, length: number) => (
      lengths.push(length),
      file.read(offset, length)
    );
    const array = asFrameArray(await openArray({ ...file, read }), { anchors: ['A1'], axes });
    const seen = [];
    for await (const [{ re }] of array.frames()) seen.push(re[511]);
    const index = (n: number) => (axes[0] === 'frames' ? 512 * n + 511 : 511 * frames + n);
    expect(seen).toEqual(Array.from({ length: frames }, (_, n) => index(n)));
    expect(Math.max(...lengths)).toBeLessThanOrEqual(2 ** 17);
    expect(lengths.reduce((a, b) => a + b)).toBeLessThan(file.size + 1000);
  });
});

describe('recordings of an M-sequence sounder', () => {
  const sounder = {
    kind: 'm-sequence',
    file: 'a.npy',
    order: 3,
    clock: 7e9,
    carrier: 7e9,
    frameInterval: 1,
  };
  const files = { 'a.npy': WHOLE, 'c.json': '{ "version": 1 }' };

  it('gives raw frames with the repeats of its calibration', async () => {
    const calibration = { through: 'a.npy', crosstalk: 'a.npy', extraDelay: '2 ns' };
    const recording = await readAll({ ...sounder, calibration }, files);
    const repeats = [0, 2, 4, 6].map((n) => ROWS.slice(n, n + 2));
    expect(recording.frames.map(({ channels }) => channels)).toEqual(repeats);
    expect(recording).toMatchObject({
      anchors: ['A1', 'A2'],
      calibration: { through: repeats, crosstalk: repeats, extraDelay: 2e-9 },
    });
  });

  it('hands a calibration file over as it is', async () => {
    const recording = await recordingOf({ ...sounder, calibration: { file: 'c.json' } }, files);
    expect(recording).toMatchObject({ calibration: { kind: 'file', json: { version: 1 } } });
  });

  it('refuses samples of another order', async () => {
    const entry = { ...sounder, order: 4, calibration: { file: 'c.json' } };
    expect(await refusal(recordingOf(entry, files))).toContain('7 samples, and 15 are needed');
  });
});
