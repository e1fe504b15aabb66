import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readFrameLines } from './line-frames';

async function read(...chunks: string[]) {
  const faults: string[] = [];
  const frames = [];
  const onMalformed = (line: number, cause: string) => faults.push(`${line}: ${cause}`);
  const options = { anchors: ['A', 'B'], now: () => 7, onMalformed, limit: 200 };
  for await (const frame of readFrameLines(Readable.from(chunks), options)) frames.push(frame);
  return { frames, faults };
}

const GOOD = '{"time":1,"ranges":{"A":2}}';

describe('JSON lines', () => {
  it('take a number as the direct path, a list as multipath and null as a miss', async () => {
    const { frames } = await read(
      '{"time":1,"ranges":{"A":2,"B":[3,4]},"amplitudes":{"B":[1,0.5]},"rssi":-80}\n',
      '{"ranges":{"A":null},"odometry":{"distance":0.1,"turn":0}}',
    );
    expect(frames).toEqual([
      {
        time: 1,
        measurements: [
          { kind: 'ranges', anchor: 'A', paths: 'direct', ranges: [2] },
          { kind: 'ranges', anchor: 'B', paths: 'multipath', ranges: [3, 4], amplitudes: [1, 0.5] },
        ],
      },
      { time: 7, measurements: [], odometry: [{ time: 7, distance: 0.1, turn: 0 }] },
    ]);
  });

  it('tell the two kinds of response by their axis', async () => {
    const values = { re: [1, 2], im: [3, 4] };
    const responses = {
      A: { ...values, startFrequency: 6e9, frequencyStep: 1e6 },
      B: { ...values, startDelay: 0, sampleInterval: 1e-9 },
    };
    const [{ measurements }] = (await read(JSON.stringify({ responses }))).frames;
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
    ['{"ranges":{"C":1}}', 'no anchor "C", only A, B'],
    ['{"ranges":{"A":-1}}', 'ranges.A: '],
    ['{"ranges":{"A":1e999}}', 'ranges.A: '],
    ['{"ranges":{"A":[1]},"amplitudes":{"A":[]}}', 'one for each range'],
    ['{"responses":{"A":{"re":[1,2],"im":[1,2]}}}', 'responses.A: expected the lists'],
    ['{"responses":{"A":{"re":[1,2,3],"im":[1,2],"startDelay":0,"sampleInterval":1}}}', 're has 3'],
    ['{"time":0.5,"ranges":{}}', 'before the last one'],
    ['x'.repeat(201), 'longer than 200'],
  ])('report and skip %s', async (line, cause) => {
    const { frames, faults } = await read(`${GOOD}\n\n${line}\n${GOOD}\n`);
    expect(frames).toHaveLength(2);
    expect(faults).toEqual([expect.stringContaining(cause)]);
    expect(faults[0]).toMatch(/^3: /);
  });

  it('read the same however they are cut into chunks, with a BOM and CRLF too', async () => {
    const text = `\uFEFF${GOOD}\r\n${'x'.repeat(300)}\r\n${GOOD}`;
    const whole = await read(text);
    expect([whole.frames.length, whole.faults.length]).toEqual([2, 1]);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(text.length)), async (places) => {
        const cuts = [0, ...places.sort((a, b) => a - b)];
        expect(await read(...cuts.map((cut, n) => text.slice(cut, cuts[n + 1])))).toEqual(whole);
      }),
      { seed: 5, numRuns: 40 },
    );
  });
});
