import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createStreamReader, type StreamOptions } from './stream-reader';

function read(lines: (object | [string, number])[], options: Partial<StreamOptions> = {}) {
  const warnings: string[] = [];
  const reader = createStreamReader({
    source: 'pipe',
    anchors: [{ id: '0' }],
    timing: 'counted',
    warn: (message) => warnings.push(message),
    ...options,
  });
  const frames = lines.flatMap((line) => {
    const [text, arrival] = Array.isArray(line) ? line : [JSON.stringify(line), 0];
    return reader.push(Buffer.from(`${text}\n`), arrival);
  });
  return { frames: [...frames, ...reader.end(1000)], warnings, reader };
}

const line = (time: number, tag?: string | number) => ({ time, tag, ranges: { 0: 2 } });
const mixed = [line(0, 'T0'), line(0.1, 7), line(0.2, 'T0'), line(0.15, 7)];

describe("a stream's tags", () => {
  it('are all kept, though their lines overtake each other', () => {
    const { frames, warnings } = read(mixed);
    expect(frames).toMatchObject(mixed.map(({ time, tag }) => ({ time, tag: String(tag) })));
    expect(warnings).toEqual([]);
  });

  it('are never mixed where one is followed', () => {
    expect(read(mixed, { tag: '7' })).toMatchObject({
      frames: [{ time: 0.1 }, { time: 0.15 }],
      warnings: [],
    });
    expect(read(mixed, { method: 'classic' })).toMatchObject({
      frames: [{ tag: 'T0' }, { tag: 'T0' }],
      warnings: [expect.stringContaining('several tags')],
    });
  });

  it('give odometry with no tag to the first', () => {
    const step = { time: 0.05, odometry: { distance: 1, turn: 0 } };
    expect(read([mixed[0], step]).frames[1]).toMatchObject({
      tag: 'T0',
      odometry: [{ distance: 1 }],
    });
  });

  it('share a time line, though their clocks began apart', () => {
    const { frames, warnings } = read([
      line(5, 'a'),
      line(900, 'b'),
      line(5.1, 'a'),
      line(900.1, 'b'),
    ]);
    expect(frames.map(({ time }) => time)).toEqual(
      [5, 5, 5.1, 5.1].map((time) => expect.closeTo(time, 9)),
    );
    expect(frames.map(({ ownTime }) => ownTime)).toEqual([undefined, 900, undefined, 900.1]);
    expect(warnings).toEqual([]);
  });

  it('never run back nor fall far behind, and every line is accounted for', () => {
    const time = fc.oneof(
      fc.nat(30).map((n) => n / 10),
      fc.integer({ min: -1e4, max: 1e4 }),
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(time, fc.nat(2)), { size: 'medium' }), (given) => {
        const { frames, reader } = read(given.map(([at, tag]) => line(at, tag)));
        expect(frames.length + reader.skipped).toBe(given.length);
        frames.forEach(({ time, tag }, n) => {
          for (const before of frames.slice(0, n)) {
            expect(time).toBeGreaterThanOrEqual(before.time - (before.tag === tag ? 0 : 10.001));
          }
        });
      }),
      { seed: 5 },
    );
  });

  it("of a kit with no clock are each timed by their rounds' arrival", () => {
    const round = (tag: number, seq: number, arrival: number): [string, number] => [
      `AT+RANGE=tid:${tag},mask:01,seq:${seq},range:(245,0,0,0,0,0,0,0),ancid:(0,-1,-1,-1,-1,-1,-1,-1)`,
      arrival,
    ];
    const rounds = [round(0, 0, 3), round(1, 40, 3.05), round(0, 1, 3.5), round(1, 41, 3.55)];
    expect(read(rounds, { timing: 'arrival' }).frames.map(({ tag, time }) => [tag, time])).toEqual([
      ['0', 0],
      ['1', 0.05],
      ['0', 0.5],
      ['1', 0.55],
    ]);
  });
});
