import { describe, expect, it } from 'vitest';
import { memorySource } from '../bytes/byte-source';
import { readAll, refusal, TWO_ANCHORS } from '../testing/files';
import { pathsResponse, sweepFile } from '../testing/samples';
import { readTouchstone } from './touchstone-file';

const read = (name: string, text: string) => readTouchstone(memorySource(name, text));

/** The real parts of the matrix at the first frequency, row by row. */
async function matrixOf(name: string, text: string) {
  const network = await read(name, text);
  const ports = Array.from({ length: network.ports }, (_, n) => n + 1);
  return ports.flatMap((to) => ports.map((from) => network.parameter(to, from).re[0]));
}

describe('Touchstone files', () => {
  const version2 = (keywords: string, data: string) =>
    `[Version] 2.0\n# GHz S RI\n${keywords}\n[Reference] 50\n50\n[Network Data]\n1 ${data}\n[End]\n`;

  it.each([
    ['a.s2p', '# GHz S RI\n1 11 0 21 0 12 0 22 0\n', [11, 12, 21, 22]],
    [
      'a.S3P',
      '#ri\n1 11 0 12 0 13 0\n21 0 22 0 23 0 ! row 2\n31 0 32 0 33 0',
      [11, 12, 13, 21, 22, 23, 31, 32, 33],
    ],
    [
      'a.ts',
      version2('[Number of Ports] 2\n[Two-Port Data Order] 12_21', '11 0 12 0 21 0 22 0'),
      [11, 12, 21, 22],
    ],
    [
      'a.ts',
      version2('[Number of Ports] 2\n[Two-Port Data Order] 21_12', '11 0 21 0 12 0 22 0'),
      [11, 12, 21, 22],
    ],
    [
      'a.ts',
      version2('[number of ports] 3\n[Matrix Format] Lower', '1 0 2 0 3 0 4 0 5 0 6 0'),
      [1, 2, 4, 2, 3, 5, 4, 5, 6],
    ],
    [
      'a.ts',
      version2('[Number of Ports] 3\n[Matrix Format] Upper', '1 0 2 0 3 0 4 0 5 0 6 0'),
      [1, 2, 3, 2, 4, 5, 3, 5, 6],
    ],
  ])('orders the parameters of file %#', async (name, text, expected) => {
    expect(await matrixOf(name, text)).toEqual(expected);
  });

  it.each([
    ['#\n2 0.1 90', 2e9],
    ['# mhz s db r 75\n# GHz S RI\n2 -20 90', 2e6],
    ['# R (50+2j) RI Hz\n2 0 0,1', 2],
  ])('follows the option line of %j', async (text, frequency) => {
    const network = await read('a.s1p', text);
    expect(network.frequencies[0]).toBe(frequency);
    expect(network.parameter(1, 1).re[0]).toBeCloseTo(0, 12);
    expect(network.parameter(1, 1).im[0]).toBeCloseTo(0.1, 12);
  });

  it('stops at noise data', async () => {
    const network = await read('a.s2p', '#\n2 1 0 1 0 1 0 1 0\n3 1 0 1 0 1 0 1 0\n2 .7 .6 69 .3\n');
    expect([...network.frequencies]).toEqual([2e9, 3e9]);
  });

  it.each([
    ['a.txt', '#\n1 1 0\n', 'the number of ports is unknown'],
    ['a.s1p', '#\n1 1 0 1 0\n', 'line 2: a frequency has 5 numbers'],
    ['a.s1p', '#\n2 1 0\n1 1 0\n', 'line 3: the frequencies must rise'],
    ['a.s1p', '#\n1 nan 0\n', '"nan" is not a finite number'],
    ['a.s1p', '# GHz S XY\n1 1 0\n', '"xy" is no Touchstone option'],
  ])('refuses bad file %#', async (name, text, message) => {
    expect(await refusal(read(name, text))).toContain(message);
  });
});

describe('recordings of Touchstone files', () => {
  const EVEN = Array.from({ length: 101 }, (_, n) => 6e9 + n * 4e6);
  const ONE_ANCHOR = { anchors: TWO_ANCHORS.slice(0, 1) };
  const entry = (keys: object) => ({ kind: 'touchstone', frameInterval: 1, ...keys });
  const largestError = (a, b) =>
    Math.max(...a.re.map((re, n) => Math.hypot(re - b.re[n], a.im[n] - b.im[n])));

  it('takes a file for each position, and removes the delay of the cables', async () => {
    const files = Object.fromEntries(
      ['09', '10', '11'].map((n) => [`p${n}.s2p`, sweepFile(EVEN, [[Number(n) * 1e-9, 1]])]),
    );
    files['p11.s2p'] = files['p11.s2p'].slice(0, 500);
    const keys = {
      files: { A1: 'p{09..11}.s2p', A2: ['p10.s2p', 'p09.s2p', 'p09.s2p'] },
      extraDelay: '2 ns',
    };
    const { frames, warnings } = await readAll(entry(keys), files);
    expect(frames).toHaveLength(2);
    expect(warnings).toEqual(['p11.s2p: this last sweep is cut off, and was left out']);
    const [first, second] = frames[1].measurements;
    expect(first).toMatchObject({ anchor: 'A1', startFrequency: 6e9, frequencyStep: 4e6 });
    expect(largestError(first.values, pathsResponse(EVEN, [[8e-9, 1]]))).toBeLessThan(1e-9);
    expect(largestError(second.values, pathsResponse(EVEN, [[7e-9, 1]]))).toBeLessThan(1e-9);
  });

  it.each([5e-9, 35e-9, 65e-9])(
    'interpolates an uneven sweep with a path at %d s',
    async (delay) => {
      const segments = EVEN.map((_, n) => 6e9 + (n <= 50 ? n * 2e6 : 100e6 + (n - 50) * 6e6));
      const files = { 'a.s2p': sweepFile(segments, [[delay, 1]]) };
      const { frames, warnings } = await readAll(entry({ files: 'a.s2p' }), files, ONE_ANCHOR);
      expect(warnings[0]).toContain('distorts paths longer than 20 m');
      const expected = pathsResponse(EVEN, [[delay, 1]]);
      const inner = ({ re, im }) => ({ re: re.slice(3, -3), im: im.slice(3, -3) });
      expect(largestError(inner(frames[0].measurements[0].values), inner(expected))).toBeLessThan(
        0.01,
      );
    },
  );

  it.each([
    [{ files: 'a.s2p' }, 'each needs a "parameter"'],
    [{ files: 'a.s2p', parameter: { A1: 'S21', A2: 'S12' } }, 'a.s2p: S12: it was not measured'],
    [{ files: 'a.s2p', parameter: { A1: 'S31' } }, 'the file has 2 ports'],
    [{ files: { A1: 'a.s2p', A2: 'p{1..3}.s2p' } }, '"A1" has 1 file, and "A2" has 3 files'],
    [{ files: { A1: 'p{1..999999999999}.s2p' } }, 'more than the limit of 100,000'],
  ])('refuses %j', async (keys, message) => {
    const files = { 'a.s2p': sweepFile(EVEN, [[1e-8, 1]]) };
    expect(await refusal(readAll(entry(keys), files))).toContain(message);
  });
});

it('reads version 2 without [Network Data]', async () => {
  const text = '[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n6 0.5 0\n7 0 0.5\n';
  const { frequencies } = await readTouchstone(memorySource('a.ts', text));
  expect([...frequencies]).toEqual([6e9, 7e9]);
});
