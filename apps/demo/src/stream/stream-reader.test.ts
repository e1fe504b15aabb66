import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createStreamReader, type StreamOptions } from './stream-reader';
import { ANCHORS, lecLine } from './testing/dwm1001';

const SCENE = [{ id: 'A1' }, { id: 'A2' }, { id: '0x6a01' }];

/** Pieces come all at once, unless they say when. */
function read(pieces: (string | [string, number])[], options: Partial<StreamOptions> = {}) {
  const warnings: string[] = [];
  const reader = createStreamReader({
    source: 'pipe',
    anchors: SCENE,
    timing: 'counted',
    warn: (message) => warnings.push(message),
    ...options,
  });
  const each = pieces.map((piece) => {
    const [text, arrival] = typeof piece === 'string' ? [piece, 0] : piece;
    return reader.push(Buffer.from(text, 'latin1'), arrival);
  });
  const frames = [...each.flat(), ...reader.end(1000)];
  return { reader, warnings, each, frames, times: frames.map(({ time }) => time) };
}

const line = (time: number, more = {}) =>
  `${JSON.stringify({ time, ranges: { A1: 2 }, ...more })}\n`;
const tdoaLine = (time: number, anchors: unknown[] = ['A1', 27137]) =>
  `${JSON.stringify({ time, differences: [{ anchors, difference: -150 }] })}\n`;
const lines = (...times: number[]) => times.map((time) => line(time));
const tenths = (count: number) => Array.from({ length: count }, (_, n) => n / 10);

describe("a stream's clock", () => {
  it.each([
    ['a stamp far ahead', [5, 5.1, 9999, 5.3], [5, 5.1, 5.3]],
    ['a stamp far behind', [5, 5.1, 0, 5.3], [5, 5.1, 5.3]],
    ['a late line', [5, 5.2, 5.1, 5.3], [5, 5.2, 5.3]],
    ['a last stamp far behind', [5, 5.1, 0], [5, 5.1]],
  ])('loses only %s', (_, given, kept) => {
    const { times, warnings, reader } = read(lines(...given));
    expect([times, reader.skipped]).toEqual([kept, 1]);
    expect(warnings).toEqual([expect.stringMatching(/^pipe, line 3 skipped: its time/)]);
  });

  it('carries on after a restart, with one warning', () => {
    const { times, warnings } = read(lines(65.3, 65.4, 0, 0.1, 0.2));
    expect(times).toEqual([65.3, 65.4, 65.5, 65.6, 65.7]);
    expect(warnings).toEqual([expect.stringContaining('restarts at line 3')]);
    expect(read(lines(0.2, 0.22, 0, 0.02)).times).toEqual([0.2, 0.22, 0.24, 0.26]);
  });

  it('counts the pause in which a kit restarted', () => {
    const { times } = read([
      [line(60), 0],
      [line(60.1), 0.1],
      [line(0), 20.1],
      [line(0.1), 20.2],
    ]);
    expect(times).toEqual([60, 60.1, 80.1, 80.2]);
  });

  it('believes a gap: by the next line, by the pause, or after a wait', () => {
    expect(read(lines(0, 0.1, 50, 50.1))).toMatchObject({
      times: [0, 0.1, 50, 50.1],
      warnings: [],
    });
    expect(read([line(0), [line(50), 50]]).each[1]).toHaveLength(1);
    expect(read([line(0), line(50), ['', 3]]).each.map(({ length }) => length)).toEqual([1, 0, 1]);
  });

  it("keeps a skipped line's odometry", () => {
    const odometry = { distance: 1, turn: 0 };
    const { frames } = read([0, 0.1, 9999, 0.3].map((time) => line(time, { odometry })));
    expect(frames[2].odometry).toEqual([0, 1].map(() => ({ time: 0.3, ...odometry })));
  });

  it('never runs back, and accounts for every line', () => {
    const time = fc.oneof(
      fc.nat(30).map((n) => n / 10),
      fc.integer({ min: -1e6, max: 1e6 }),
    );
    fc.assert(
      fc.property(fc.array(time), (given) => {
        const { times, reader } = read(lines(...given));
        expect(times).toEqual(times.toSorted((a, b) => a - b));
        expect(times.length + reader.skipped).toBe(given.length);
      }),
      { seed: 3 },
    );
  });
});

describe('the rounds of a kit with no clock', () => {
  const round = lecLine([2, 1]);
  const timesOf = (timing: StreamOptions['timing'], ...pieces: [string, number][]) =>
    read(pieces, { anchors: ANCHORS, timing }).times;

  it('are timed by their arrival from a port, and spread if they have queued up', () => {
    const times = timesOf('arrival', [round, 7], [round, 7.05], [round, 17], [round.repeat(3), 18]);
    expect(times).toEqual([0, 0.05, 10, 10.8, 10.9, 11]);
    expect(timesOf('arrival', [round, 0], [round.repeat(2), 0.1])).toEqual([0, 0.05, 0.1]);
  });

  it('are counted in a piped log, but follow a pause in the pipe', () => {
    expect(timesOf('never-late', [round.repeat(2), 3], [round, 3], [round, 13])).toEqual([
      0, 0.1, 0.2, 10,
    ]);
    expect(timesOf('counted', [round, 3], [round, 13])).toEqual([0, 0.1]);
  });
});

describe('units', () => {
  const ranged = (A1: number) => tenths(12).map((time) => line(time, { ranges: { A1 } }));

  it('of ranges are questioned, refused, or given', () => {
    expect(read(ranged(245)).warnings).toEqual([expect.stringContaining('over 100 m')]);
    expect(() => read(ranged(2450))).toThrow(/^pipe: most ranges are over 1000 m.*--range-unit mm/);
    expect(() => read(ranged(2450).slice(0, 2))).toThrow('over 1000 m');
    expect(read(ranged(2450), { rangeUnit: 'mm' }).frames[0].measurements).toMatchObject([
      { ranges: [2.45] },
    ]);
  });

  it('are not judged by one bad line', () => {
    expect(read([ranged(2450)[0], ...ranged(2)]).warnings).toEqual([]);
  });

  it('of times are questioned, or given', () => {
    const milliseconds = lines(0, 100, 200, 300, 400, 500);
    expect(read(milliseconds).warnings).toEqual([expect.stringContaining('--time-unit ms')]);
    expect(read(milliseconds, { timeUnit: 'ms' })).toMatchObject({
      times: tenths(6),
      warnings: [],
    });
  });
});

describe('anchors', () => {
  it('that the scene lacks are left out, with one warning', () => {
    const { frames, warnings } = read(
      [0, 1].map((time) => line(time, { ranges: { A1: 2, a2: 3, 27137: 4 } })),
    );
    expect(frames[1].measurements.map(({ anchor }) => anchor).sort()).toEqual(['0x6a01', 'A1']);
    expect(warnings).toEqual([expect.stringMatching(/"a2".*did you mean "A2"/)]);
  });

  it("of a kit are found in the scene's spelling and order", () => {
    const anchors = [{ id: '0xd2a2' }, { id: 'c11' }];
    const [{ measurements }] = read([lecLine([3, 4])], { anchors }).frames;
    expect(measurements).toMatchObject([{ anchor: '0xd2a2' }, { anchor: 'c11', ranges: [5] }]);
  });

  it('come from the kit if there is no scene, and a garbled position does not move one', () => {
    const [three, four] = [lecLine([2, 1], ANCHORS.slice(0, 3)), lecLine([2, 1])];
    const moved = four.replace('5.00,4.00', '6.00,4.00');
    const { frames } = read([three, four, moved, four, moved, moved], { anchors: undefined });
    expect(
      frames.map(({ anchors }) => [anchors?.length, anchors?.[2].position?.[0]].join()),
    ).toEqual(['3,5', '4,5', '4,5', '4,5', '4,5', '4,6']);
    expect(new Set(frames.map(({ anchors }) => anchors)).size).toBe(3);
  });
});

describe('TDoA', () => {
  it("comes in metres, under the scene's ids", () => {
    const { frames, warnings } = read([tdoaLine(0), tdoaLine(1, ['A1', 'B'])], { rangeUnit: 'cm' });
    const differences = [{ anchors: ['A1', '0x6a01'], difference: -1.5 }];
    expect(frames).toEqual([{ time: 0, measurements: [], differences }]);
    expect(warnings).toEqual([expect.stringContaining('left out anchor "B"')]);
  });

  it("comes from a kit's records too", () => {
    const reading = { time: 1, differences: [{ anchorA: 'a2', anchorB: 'A1', difference: 0.5 }] };
    const createParser = ({ emit }) => ({ push: () => emit(reading, 'byte 0'), end() {} });
    const { frames } = read(['x', 'x'], { kit: { id: 'own', name: 'Own', createParser } });
    expect(frames[0].differences).toEqual([{ anchors: ['A2', 'A1'], difference: 0.5 }]);
  });

  it("of another shape is an error alone, and a kit's own field beside ranges", () => {
    const { times, warnings } = read([tdoaLine(0, ['A1']), line(1, { differences: 3 })]);
    expect([times, warnings]).toEqual([[1], [expect.stringContaining('differences[0].anchors')]]);
  });
});

describe('a stream with nothing to track', () => {
  const unplaced = 'DIST,2,AN0,0C11,0.00,0.00,0.00,1.00,AN1,D2A2,0.00,0.00,0.00,2.00\n';
  it.each([
    [[], {}, 'it is empty'],
    [['hello\n'], {}, "nor a known kit's output (line 1: it is not JSON)"],
    [['{"time":"1","ranges":{}}\n'], {}, 'no line was usable'],
    [[line(0, { ranges: { B: 1 } })], {}, 'none of its anchors is in the scene'],
    [[line(0, { tag: 'T0' })], { tag: 'T1' }, 'no tag "T1", only "T0"'],
    [[tdoaLine(0)], { method: 'classic' as const }, 'only --method robust'],
    [[line(0)], { anchors: undefined }, 'give a scene'],
    [[unplaced], { anchors: undefined }, 'all its anchors in one place'],
    [['POS,0,7E11,2.00,1.00,1.00,80,x0A\n'], {}, '`lec` or `les`'],
  ])('says why: %j', (pieces, options, reason) => {
    expect(read(pieces, options).reader.whyEmpty()).toContain(reason);
  });
});

it('names ten bad lines, and counts the rest', () => {
  const { warnings, reader } = read(['{"torn\n'.repeat(30), line(0)]);
  expect([warnings.length, reader.skipped]).toEqual([11, 30]);
});

it('loses at most the lines that damage touches', () => {
  const streams = [lines(...tenths(20)).join(''), lecLine([2, 1]).repeat(20)];
  const anchors = [...SCENE, ...ANCHORS];
  fc.assert(
    fc.property(
      fc.constantFrom(...streams),
      fc.nat(),
      fc.nat(20),
      fc.uint8Array({ maxLength: 8 }),
      (text, place, lost, noise) => {
        const at = place % text.length;
        const pieces = [text.slice(0, at), String.fromCharCode(...noise), text.slice(at + lost)];
        expect(read(pieces, { anchors }).frames.length).toBeGreaterThanOrEqual(18);
      },
    ),
    { seed: 8 },
  );
});
