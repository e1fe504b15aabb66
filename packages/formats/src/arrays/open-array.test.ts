import { zipSync, zlibSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { concatBytes, memorySource } from '../bytes/byte-source';
import { asFrameArray } from '../recordings/frame-array';
import { fixture, readAll, refusal } from '../testing/files';
import { FREQUENCY_GRID } from '../testing/samples';
import { listVariables, openArray } from './open-array';
import { encodeNpy, encodeNpyHeader, encodeNpyRows } from './write-npy';

// fixtures/make-arrays.py wrote these files and says what they hold.
const count = Array.from({ length: 30 }, (_, n) => n + 1);
const zeros = count.map(() => 0);
const SIGNED = { re: count.map((n) => n - 16), im: zeros };
const UNSIGNED = { re: count, im: zeros };
const RESPONSE = { re: SIGNED.re, im: count.map((n) => 100 - n) };
const NOISE = JSON.parse(new TextDecoder().decode(fixture('arrays/noise.json')));

async function valuesOf(file: string, keys: object = {}) {
  const files = { [file]: fixture(`arrays/${file}`) };
  const { frames } = await readAll({ ...FREQUENCY_GRID, file, ...keys }, files);
  return joined(frames.flatMap((frame) => frame.measurements.map(({ values }) => values)));
}

function joined(responses) {
  return { re: responses.flatMap(({ re }) => [...re]), im: responses.flatMap(({ im }) => [...im]) };
}

const source = (file: string) => memorySource(file, fixture(`arrays/${file}`));

describe('files that NumPy wrote', () => {
  it.each([
    ['noise.npy', undefined, NOISE],
    ['big-endian-fortran.npy', undefined, RESPONSE],
    ['header-3.npy', undefined, RESPONSE],
    ['stored.npz', 'noise', NOISE],
    ['stored.npz', 'records', RESPONSE],
    ['stored.npz', 'parts', RESPONSE],
  ])('reads %s (%s) exactly', async (file, variable, expected) => {
    expect(await valuesOf(file, { variable })).toEqual(expected);
  });

  it('reads every type of number in both byte orders and both memory orders', async () => {
    const variables = await listVariables(source('every-type.npz'));
    expect(variables).toHaveLength(60);
    for (const { name, open } of variables) {
      const responses = [];
      const array = asFrameArray(await open!(), { anchors: ['A1', 'A2'] });
      for await (const frame of array.frames()) responses.push(...frame);
      expect(joined(responses), name).toEqual({ c: RESPONSE, u: UNSIGNED }[name[0]] ?? SIGNED);
    }
  });

  it('writes the very bytes that NumPy writes', () => {
    const values = { re: Float64Array.from(NOISE.re), im: Float64Array.from(NOISE.im) };
    expect(encodeNpy([3, 2, 5], [values], 'complex128')).toEqual(fixture('arrays/noise.npy'));
  });

  it('refuses to write values that the header would misstate', () => {
    const values = { re: Float64Array.of(1), im: Float64Array.of(2) };
    expect(() => encodeNpy([2], [values], 'complex64')).toThrow('do not have the shape [2]');
    expect(() => encodeNpyRows([values], 'float32')).toThrow('Complex values');
  });
});

describe.each(['v5.mat', 'v7.mat', 'v73.mat'])('%s', (file) => {
  it.each([
    ['noise', NOISE],
    ['single', RESPONSE],
    ['counts', SIGNED],
    ['run.data.H', RESPONSE],
    ['runs(2).H', RESPONSE],
    ['cell{2}', RESPONSE],
  ])('gives %s exactly', async (variable, expected) => {
    expect(await valuesOf(file, { variable })).toEqual(expected);
  });

  it('takes another order of axes, and frame times from the same file', async () => {
    const keys = { variable: 'turned', axes: ['bins', 'anchors', 'frames'] };
    expect(await valuesOf(file, keys)).toEqual(RESPONSE);
    const times = { file, variable: 'run.t' };
    const { frames } = await readAll(
      { ...FREQUENCY_GRID, ...keys, file, times, frameInterval: undefined },
      { [file]: fixture(`arrays/${file}`) },
    );
    expect(frames.map(({ time }) => time)).toEqual([0, 0.125, 0.5]);
  });

  it('asks which variable is meant, and says what is wrong with a choice', async () => {
    expect(await refusal(openArray(source(file)))).toMatch(/set "variable".*"run\.data\.H"/);
    expect(await refusal(openArray(source(file), 'nois'))).toContain('did you mean "noise"?');
    expect(await refusal(openArray(source(file), 'run.note'))).toContain('it holds text');
  });
});

it("reads h5py's own complex numbers and big-endian integers, with the axes as they are", async () => {
  expect(await valuesOf('plain.h5', { variable: 'walk.noise' })).toEqual(NOISE);
  expect(await valuesOf('plain.h5', { variable: 'big' })).toEqual(SIGNED);
  expect(await valuesOf('plain.h5', { variable: 'bigComplex' })).toEqual(RESPONSE);
});

describe('damage and limits', () => {
  it('notices one changed bit in the numbers of an archive', async () => {
    const bytes = fixture('arrays/stored.npz');
    bytes[300] ^= 1;
    expect(await refusal(openArray(memorySource('a.npz', bytes), 'noise'))).toContain('checksum');
  });

  it('says that a v7.3 file is cut off, and reads the next one', async () => {
    const cut = memorySource('cut.mat', fixture('arrays/v73.mat').subarray(0, 3000));
    expect(await refusal(openArray(cut))).toMatch(/^cut\.mat: .*cut off/);
    expect((await openArray(source('v73.mat'), 'noise')).shape).toEqual([3, 2, 5]);
  });

  it('refuses an archive that claims more than the unpacked limit', async () => {
    const array = concatBytes([encodeNpyHeader([2 ** 28], 'float64'), new Uint8Array(2000)]);
    const bytes = zipSync({ 'H.npy': array });
    const directory = bytes.findLastIndex(
      (_, n) => bytes.subarray(n, n + 4).join() === '80,75,1,2',
    );
    new DataView(bytes.buffer).setUint32(directory + 24, 2 ** 31, true);
    expect(await refusal(openArray(memorySource('a.npz', bytes)))).toContain(
      'unpacked bytes are more than the limit of 1,073,741,824',
    );
  });

  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const cellOf = (content: Uint8Array, length = content.length) =>
    concatBytes([words(14, 40 + length, 6, 8, 1, 0, 5, 8, 1, 1, 0x10001, 99), content]);
  const matFile = (...parts: Uint8Array[]) =>
    memorySource('a.mat', concatBytes([fixture('arrays/v5.mat').subarray(0, 128), ...parts]));

  it('refuses cells that are nested too deeply', async () => {
    let nest = words(14, 0);
    for (let depth = 0; depth < 100; depth++) nest = cellOf(nest);
    expect(await refusal(listVariables(matFile(nest)))).toContain('65 levels');
  });

  it('refuses a MATLAB variable that claims more than the unpacked limit', async () => {
    const numbers = words(14, 2 ** 31, 6, 8, 6, 0, 5, 8, 1, 2 ** 28, 0x10001, 72, 9, 2 ** 31);
    const packed = zlibSync(concatBytes([numbers, new Uint8Array(2000)]));
    const file = matFile(words(15, packed.length), packed);
    expect(await refusal(openArray(file))).toContain('unpacked bytes are more than the limit');
  });
});
