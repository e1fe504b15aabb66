import { describe, expect, it } from 'vitest';
import { formatCsvRow } from '../results/csv';
import { readAll, refusal } from '../testing/files';

const ENTRY = { kind: 'ranges', file: 'ranges.csv', paths: 'direct' };
const read = (table: string, keys: object = {}) =>
  readAll({ ...ENTRY, ...keys }, { 'ranges.csv': table });
const rangesOf = async (table: string) =>
  (await read(table)).frames.map(({ time, measurements }) => ({
    time,
    ...Object.fromEntries(measurements.map(({ anchor, ranges }) => [anchor, ranges])),
  }));

describe('tables of ranges', () => {
  it.each([
    ['a row for each range', 'time,anchor,range\n0,A1,2.809\n0,A2,3\n0.5,A2,\n1,A1,2.5\n'],
    ['any order', 'Range [mm];Anchor;Time\n2500;a1;1\n3000;A2;0\nNaN;A1;0,5\n2809;A1;0\n'],
    ['a column for each anchor', 'id,time,A2,A1\n1,0,3,2.809\n2,0.5,NaN,\n3,1,,2.5\n'],
    ['such columns with units', 't\trange_A1_mm\tA2 (cm)\n0\t2809\t300\n0.5\t\t\n1\t2500\n'],
  ])('reads %s', async (_, table) => {
    expect(await rangesOf(table)).toEqual([
      { time: 0, A1: [2.809], A2: [3] },
      { time: 0.5 },
      { time: 1, A1: [2.5] },
    ]);
  });

  it.each(['=A', '+A', '-1', '@A', "'=A"])(
    'reads back the anchor %s as it is written',
    async (id) => {
      const rows = [
        ['time', 'anchor', 'range'],
        [0, id, 3],
      ];
      const files = { 'ranges.csv': rows.map(formatCsvRow).join('') };
      const { frames } = await readAll(ENTRY, files, { anchors: [{ id: 'A' }, { id }] });
      expect(frames[0].measurements).toMatchObject([{ anchor: id, ranges: [3] }]);
    },
  );

  it('sorts multipath ranges together with their amplitudes', async () => {
    const table = 'time,anchor,range,amplitude [dB]\n0,A1,7,-20\n0,A1,3,0\n';
    const { frames, warnings } = await read(table, { paths: 'multipath', rangeSigma: '5 cm' });
    expect(frames[0].measurements).toEqual([
      {
        kind: 'ranges',
        anchor: 'A1',
        paths: 'multipath',
        ranges: [3, 7],
        amplitudes: [1, 0.1],
        rangeSigma: 0.05,
      },
    ]);
    expect(warnings).toEqual(['ranges.csv: there is no range to anchor "A2"']);
  });

  it('says what it leaves out', async () => {
    const { warnings } = await read('time,A1,A2,A3\n0,1,2,3\n1,-1,0,3\n');
    expect(warnings).toEqual([
      'ranges.csv: left out "A3", as the scene has no such anchor',
      'ranges.csv: took 2 ranges of 0 or less as missed',
    ]);
  });

  it('drops the frame in which the file is cut off', async () => {
    const { frameCount, warnings } = await read('time,anchor,range\n0,A1,1\n0,A2,2\n1,A1,1\n1,A');
    expect(frameCount).toBe(1);
    expect(warnings).toEqual(['ranges.csv: line 5 is cut off, and was left out']);
  });

  it.each([
    [
      'time,anchor,range\n0,A1,1\n0,A11,2\n1,A11,2\n',
      'line 3: the scene has no anchor "A11"; did you mean "A1"?',
    ],
    ['time,anchor,range\nNaN,A1,1\n', 'line 2, column "time": "NaN" is not a number'],
    ['time,anchor,range\n0,A1,2809\n', 'give their unit in the header'],
    ['time,B1,B2\n0,1,2\n', 'a column for each of the anchors "A1", "A2"'],
    ['anchor,range\nA1,1\n', 'give "frameInterval"'],
    ['time,anchor,range\n0,A1,1\n1,A1,x\n2,A1,y\n', '(2 of 3 rows cannot be read)'],
    ['time,anchor,range,amplitude\n0,A1,1,-80\n', '"amplitude [dB]"'],
    [`time,anchor,range\n${'0,A1,1\n'.repeat(1001)}`, 'more than the limit of 1,000'],
  ])('refuses bad table %#', async (table, message) => {
    expect(await refusal(read(table))).toContain(message);
  });
});

describe('odometry', () => {
  const withOdometry = (table: string) =>
    readAll(
      ENTRY,
      { 'ranges.csv': 'time,A1,A2\n0,1,1\n1,1,1\n2,1,1\n', o: table },
      { odometry: { file: 'o' } },
    );

  it('goes to the first frame that is not earlier', async () => {
    const { frames } = await withOdometry(
      'time,distance [cm],turn [deg]\n1,20,0\n0,5,0\n0.5,10,180\n3,1,0\n',
    );
    expect(frames.map(({ odometry }) => odometry)).toEqual([
      [],
      [
        { time: 0.5, distance: 0.1, turn: Math.PI },
        { time: 1, distance: 0.2, turn: 0 },
      ],
      [],
    ]);
  });

  it('must share its clock with the frames', async () => {
    const reading = withOdometry('time,distance,turn\n2024-05-13 12:00:00,1,0\n');
    expect(await refusal(reading)).toContain('both must count from one zero');
  });
});
