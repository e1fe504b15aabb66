import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createJsonLineReader } from './json-lines';

function read(...chunks: (string | Uint8Array)[]) {
  const reader = createJsonLineReader(200);
  const lines = [...chunks.map((chunk) => Buffer.from(chunk)), undefined].flatMap((bytes) =>
    reader.read(bytes, 7),
  );
  return {
    frames: lines.filter((line) => 'time' in line),
    faults: lines.flatMap((line) => ('cause' in line ? `${line.place}: ${line.cause}` : [])),
  };
}

const GOOD = '{"time":1,"ranges":{"A":2}}';

describe('JSON lines', () => {
  it('take a number as the direct path, a list as multipath and null or -1 as a miss', () => {
    const { frames } = read(
      '{"time":1,"ranges":{"A":2,"B":[3,4]},"amplitudes":{"B":[1,0.5]},"rssi":-80}\n',
      '{"ranges":{"A":null,"B":-1},"odometry":{"distance":0.1,"turn":0}}',
    );
    expect(frames).toMatchObject([
      {
        time: 1,
        measurements: [
          { kind: 'ranges', anchor: 'A', paths: 'direct', ranges: [2] },
          { kind: 'ranges', anchor: 'B', paths: 'multipath', ranges: [3, 4], amplitudes: [1, 0.5] },
        ],
      },
      { time: 7, measurements: [], odometry: [{ distance: 0.1, turn: 0 }] },
    ]);
  });

  it('tell the two kinds of response by their axis', () => {
    const values = { re: [1, 2], im: [3, 4] };
    const responses = {
      A: { ...values, startFrequency: 6e9, frequencyStep: 1e6 },
      B: { ...values, startDelay: 0, sampleInterval: 1e-9 },
    };
    const [{ measurements }] = read(JSON.stringify({ responses })).frames;
    expect(measurements).toMatchObject([
      { kind: 'frequency-response', anchor: 'A', values: { im: Float64Array.of(3, 4) } },
      { kind: 'impulse-response', anchor: 'B', sampleInterval: 1e-9 },
    ]);
  });

  it.each([
    ['{"time":1,', 'not JSON'],
    ['[1]', 'expected object'],
    ['{"time":1}', 'none of "ranges"'],
    ['{"time":"1","ranges":{}}', 'time: '],
    ['{"version":2,"ranges":{}}', 'version 1 only'],
    ['{"ranges":{"A":[-1]}}', 'ranges.A'],
    ['{"ranges":{"A":1e999}}', 'ranges.A: '],
    ['{"ranges":{"A":[1]},"amplitudes":{"A":[]}}', 'one for each range'],
    ['{"responses":{"A":{"re":[1,2],"im":[1,2]}}}', 'responses.A: expected the lists'],
    ['{"responses":{"A":{"re":[1,2,3],"im":[1,2],"startDelay":0,"sampleInterval":1}}}', 're has 3'],
    ['x'.repeat(201), 'longer than 200'],
  ])('report and skip %s', (line, cause) => {
    const { frames, faults } = read(`${GOOD}\n\n${line}\n${GOOD}\n`);
    expect(frames).toHaveLength(2);
    expect(faults).toEqual([expect.stringContaining(cause)]);
    expect(faults[0]).toMatch(/^line 3: /);
  });

  it.each([
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\uFEFF${text}`)],
    ['lines that end in CR', (text: string) => Buffer.from(text.replaceAll('\n', ''))],
    ['Windows-1252', (text: string) => Buffer.from(text, 'latin1')],
    ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 with no mark', (text: string) => Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ])('read the same in %s, however they are cut into chunks', (_, encode) => {
    const text = `${GOOD}\r\n${'x'.repeat(300)}\r\n{"ranges":{"Tür":3}}`;
    const [whole, bytes] = [read(text), encode(text)];
    expect([whole.frames[1].measurements[0].anchor, whole.faults.length]).toEqual(['Tür', 1]);
    fc.assert(
      fc.property(fc.array(fc.nat(bytes.length)), (places) => {
        const cuts = [0, 1, ...places].sort((a, b) => a - b);
        expect(read(...cuts.map((cut, n) => bytes.subarray(cut, cuts[n + 1])))).toEqual(whole);
      }),
      { seed: 5, numRuns: 20 },
    );
  });
});
