import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readAll, refusal, type Files } from '../testing/files';
import { matchIds } from './match-ids';

const ENTRY = { kind: 'ranges', file: 'r.csv', paths: 'direct' };
const read = (table: string, keys: object = {}, tag?: string) =>
  readAll({ ...ENTRY, ...keys }, { 'r.csv': table }, {}, { tag });

/** Each range as `time tag anchor range`. */
const listed = ({ frames }: Awaited<ReturnType<typeof readAll>>) =>
  frames.flatMap(({ time, tag, measurements }) =>
    measurements.map(({ anchor, ranges }) => [time, tag ?? [], anchor, ranges].flat().join(' ')),
  );

describe('ids', () => {
  it.each([
    [
      ['27137', '27138'],
      ['0x6a02', '0x6A01'],
      [1, 0],
    ],
    [['0x1a01', '6657', '1A:01'], ['1A01'], [0, 0, 0]],
    [
      ['4433', '3240'],
      ['0CA8', '1151'],
      [1, 0],
    ],
    [
      ['16', '22'],
      ['0x10', '0x16'],
      [0, 1],
    ],
    [
      ['10', '16'],
      ['0x10', '0x16'],
      [0, 1],
    ],
    [
      ['1', '2.0'],
      ['0x0001', '002'],
      [0, 1],
    ],
    [
      ['16', '161', '10'],
      ['10', 'A1', 'A'],
      [-1, -1, 0],
    ],
    [['a'], ['A', 'a'], [1]],
  ])('matches %j to %j', (names, ids, indices) => {
    expect(matchIds(names, ids)).toEqual(indices);
  });

  it('finds any addresses in the other notation', () => {
    const addresses = fc.uniqueArray(fc.integer({ min: 0xa000, max: 0xffff }), { minLength: 1 });
    const property = fc.property(addresses, fc.constantFrom('', '0x'), (all, mark) => {
      const [decimal, hex] = [all.map(String), all.map((id) => mark + id.toString(16))];
      expect(matchIds(decimal, hex)).toEqual([...all.keys()]);
      expect(matchIds(hex, decimal)).toEqual([...all.keys()]);
    });
    fc.assert(property, { seed: 1 });
  });

  it('finds the column of each anchor in the other notation', async () => {
    const anchors = [{ id: '0x6a01' }, { id: '0x6a02' }];
    const recording = await readAll(ENTRY, { 'r.csv': 't,27138,27137\n0,1,2\n' }, { anchors });
    expect(listed(recording)).toEqual(['0 0x6a01 2', '0 0x6a02 1']);
  });
});

describe('layouts', () => {
  it.each([
    ['addresses', 'timestamp_ns,mac_address,distance\n0,A1,1\n0,A2,2\n500000000,A1,3\n'],
    ['rostopic', '%time,field.id,field.distanceFromTag\n0,A1,1\n0,A2,2\n500000000,A1,3\n'],
    ['from and to', 'time,from_id,to_id,range\n0,T,A1,1\n0,A2,T,2\n0,A1,A2,9\n0.5,T,A1,3\n'],
    ['an unknown heading', 'id,time,Gegenstelle,range\n1,0,A1,1\n2,0,A2,2\n3,0.5,A1,3\n'],
    ['wide brackets', 'time（ms）,anchor,range\n0,A1,1\n0,A2,2\n500,A1,3\n'],
    ['no times, long', 'anchor,range\nA1,1\nA2,2\nA1,3\n'],
    ['no times, wide', 'A1,A2\n1,2\n3,\n'],
    ['a count of frames', 'seq,anchor,range\n0,A2,2\n0,A1,1\n1,A1,3\n'],
  ])('reads %s', async (_, table) => {
    expect(listed(await read(table, { frameInterval: 0.5 }))).toEqual([
      '0 A1 1',
      '0 A2 2',
      '0.5 A1 3',
    ]);
  });

  it('keeps the time of a bad row where rows are the clock', async () => {
    const recording = await read('A1,A2\n1,\n2,x\n3,\n', { frameInterval: 0.1 });
    expect(listed(recording)).toEqual(['0 A1 1', '0.2 A1 3']);
  });

  it('reads a capture with no header that begins inside a row', async () => {
    const recording = await read('43,5\n0,1,2\n', { columns: ['time', 'A1', 'A2'] });
    expect(listed(recording)).toEqual(['0 A1 1', '0 A2 2']);
    expect(recording.warnings).toEqual(['r.csv: line 1 is torn, and was left out']);
  });

  it('reads a file for each anchor', async () => {
    const files: Files = {
      a: 'time,range\n0,1\n1,3\n',
      b: 'id;t;range [cm]\n1;0;200\n2;0,5;400\n',
    };
    const recording = await readAll({ ...ENTRY, file: null, files: { A1: 'a', A2: 'b' } }, files);
    expect(listed(recording)).toEqual(['0 A1 1', '0 A2 2', '0.5 A2 4', '1 A1 3']);
  });

  it('skips a stray anchor and a torn row, and says so', async () => {
    const recording = await read('time,anchor,range\n0,A1,1\n0,B7,5\n0,A2,4.20.5,A\n1,A2,2\n');
    expect(listed(recording)).toEqual(['0 A1 1', '1 A2 2']);
    expect(recording.warnings).toEqual([
      expect.stringMatching(/^r.csv: line 4: the row has 4 cells.*left out this row$/),
      expect.stringMatching(/^r.csv: line 3: left out 1 range, as the scene has no anchor "B7"/),
    ]);
  });

  it('loses no more than the two rows around any tear', async () => {
    const rows = Array.from({ length: 60 }, (_, n) => `${n >> 1},A${1 + (n % 2)},${n + 0.25},T1\n`);
    const [head, body] = ['time,anchor,range,tag\n', rows.join('')];
    const whole = listed(await read(head + body));
    const junk = fc.string({ unit: fc.constantFrom(...'"\0\ufffd,x#'), maxLength: 3 });
    const tear = fc.tuple(fc.nat(body.length - 40), fc.nat(12), junk);
    const property = fc.asyncProperty(tear, async ([at, lost, noise]) => {
      const found = listed(await read(head + body.slice(0, at) + noise + body.slice(at + lost)));
      expect(whole.filter((range) => !found.includes(range)).length).toBeLessThanOrEqual(2);
    });
    await fc.assert(property, { seed: 2, numRuns: 150 });
  });
});

describe('a clock', () => {
  const rows = (start: number, range: number, anchors = ['A1', 'A2']) =>
    Array.from({ length: 10 }, (_, n) =>
      anchors.map((id) => `${start + n},${id},${range}\n`),
    ).flat();
  const rangesInOrder = async (lines: string[]) => {
    const { frames, warnings } = await read(`time,anchor,range\n${lines.join('')}`);
    const ranges = frames.map(({ measurements }) => measurements.map((m) => m.ranges).join(''));
    return { ranges: ranges.join(''), times: frames.map(({ time }) => time), warnings };
  };
  const IN_TURN = '1'.repeat(20) + '2'.repeat(20);

  it.each([
    ['into its own past', [...rows(4, 1), ...rows(3, 2)], 13 + 3],
    ['from long ago', [...rows(500, 1), ...rows(0, 2)], 509 + 1],
    [
      'in a file sorted by anchor',
      ['A1', 'A2'].flatMap((id) => [...rows(4, 1, [id]), ...rows(3, 2, [id])]),
      13 + 3,
    ],
  ])('that restarts %s goes on after the first part', async (_, lines, resumed) => {
    const { ranges, times, warnings } = await rangesInOrder(lines);
    expect([ranges, times[10]]).toEqual([IN_TURN, resumed]);
    expect(warnings).toEqual([expect.stringContaining('the time falls')]);
  });

  it('loses only the row whose time has gained digits', async () => {
    const lines = [...rows(0, 1), ...rows(10, 2)].toSpliced(9, 0, '45000,A1,7\n');
    expect(await rangesInOrder(lines)).toEqual({
      ranges: IN_TURN,
      times: [...Array(20).keys()],
      warnings: [expect.stringContaining('first at 45000 s')],
    });
  });

  it('has not restarted where rows are only in another order', async () => {
    const lines = [...rows(0, 1), ...rows(10, 2)];
    const expected = { ranges: IN_TURN, times: [...Array(20).keys()], warnings: [] };
    const orders = fc.oneof(
      fc.shuffledSubarray(lines, { minLength: lines.length }).map((all) => all.toReversed()),
      fc.nat(39).map((n) => [...lines.slice(n), ...lines.slice(0, n)]),
      fc.nat(30).map((n) => lines.toSpliced(n, 1).toSpliced(n + 8, 0, lines[n])),
    );
    const property = fc.asyncProperty(orders, async (order) => {
      expect(await rangesInOrder(order)).toEqual(expected);
    });
    await fc.assert(property, { seed: 3 });
  });
});

describe('tags', () => {
  const TABLE = 'time,tag,anchor,range\n0,T10,A1,1\n0,T2,A1,2\n0,T10,A2,3\n1,T2,A2,4\n';

  it('have a frame for each time', async () => {
    const recording = await read(TABLE);
    expect([recording.tags, recording.frameCount]).toEqual([['T2', 'T10'], 3]);
    expect(listed(recording)).toEqual(['0 T2 A1 2', '0 T10 A1 1', '0 T10 A2 3', '1 T2 A2 4']);
  });

  it('are not named in the frames of one alone', async () => {
    expect(listed(await read(TABLE, {}, 'T2'))).toEqual(['0 A1 2', '1 A2 4']);
    expect(listed(await read('time,tag,A1\n0,T,1\n'))).toEqual(['0 A1 1']);
    expect(await refusal(read(TABLE, {}, 'X'))).toContain('the choices are "T2", "T10"');
  });
});

describe('TDoA', () => {
  const readTdoa = (table: string) => readAll({ kind: 'tdoa', file: 'f' }, { f: table });

  it.each(['time,anchor_a,anchor_b,difference', 't_tdoa,idA,idB,tdoa_meas'])(
    'keeps the sign and the order of each pair under %s',
    async (header) => {
      const { frames } = await readTdoa(`${header}\n0,A2,A1,-1.5\n0,A1,A1,3\n1,A1,A2,0\n`);
      expect(frames).toEqual([
        { time: 0, measurements: [], differences: [{ anchors: ['A2', 'A1'], difference: -1.5 }] },
        { time: 1, measurements: [], differences: [{ anchors: ['A1', 'A2'], difference: 0 }] },
      ]);
    },
  );

  it('is refused in seconds', async () => {
    expect(await refusal(readTdoa('time,a,b,tdoa\n0,A1,A2,3e-9\n'))).toContain('speed of light');
  });
});
