import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeNpy } from '../arrays/write-npy';
import { memorySource } from '../bytes/byte-source';
import { refusal } from '../testing/files';
import type { TableOptions } from './cell-reader';
import { readOdometry } from './odometry';
import { readTruth } from './truth';

const truth = (content: string | Uint8Array, options?: TableOptions) =>
  readTruth(memorySource('truth.csv', content), options);
const rowsOf = async (content: string | Uint8Array, options?: TableOptions) =>
  (await truth(content, options)).positions.map(({ time, position }) => [time, ...position]);

const CLEAN = 'time,x,y\n0,1.25,-2\n0.5,1.234,3.5\n';
const ROWS = [
  [0, 1.25, -2],
  [0.5, 1.234, 3.5],
];

describe('ordinary ways of saving a table', () => {
  it.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from('time [\xb5s],x,y\n0,1.25,\x962\n500000,1.234,3.5', 'latin1')],
    ['carriage returns', CLEAN.replaceAll('\n', '\r')],
    ['doubled carriage returns', CLEAN.replaceAll('\n', '\r\r\n')],
    ['semicolons and decimal commas', 'time;x;y\r\n0;1,25;-2\r\n0,5;1,234;3,5\r\n'],
    ['quoted decimal commas', '"time","x","y"\n0,"1,25",-2\n"0,5", "1,234","3,5"\n'],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['aligned spaces', ' time [s]   x (m)  y\n 0.0   1.25  -2\n 0.5  1.234 3.5\n'],
    ['a title and empty rows', `Walk of x and y over time,,\n,,\n\n${CLEAN}\n,,\n`],
    ['a preamble', `time,12:00\nrate,10\n${CLEAN}`],
    ["Excel's separator line", 'sep=;\ntime;x;y\n0;1.25;-2\n0.5;1.234;3.5\n'],
    ["NumPy's header, and a comment", '# time x y\n0e0 1.25e0 -2\n#0.2 9 9\n5e-1 1.234 3.5\n'],
    [
      'another case and order, and more columns',
      ',Y,Note,X,TIME\n0,-2,"a,\nb",1.25,0\n1,3.5,,1.234,0.5\n',
    ],
    ['units in the header', 'Time (ms),X [mm],y_cm\n0,1250,-200\n500,1234,350\n'],
    ['a row of units', 'time,x,y\nms,mm,m\n0,1250,-2\n500,1234,3.5\n'],
    ['units in the cells', 'time,x,y\n0 s,125 cm,-2m\n500 ms,1234 mm,3.5 m\n'],
    ['unsorted rows', 'time,x,y\n0.5,1.234,3.5\n0,1.25,-2\n'],
    ['two files joined', 'time,x,y\n0,1.25,-2\ntime,x,y\n0.5,1.234,3.5\n'],
    ['names that start with #', 'id,time,x,y\n#1,0,1.25,-2\n#2,0.5,1.234,3.5\n'],
    [
      'a TUM trajectory',
      '# timestamp tx ty tz qx qy qz qw\n0 1.25 -2 0 0 0 0 1\n0.5 1.234 3.5 0 0 0 0 1\n',
    ],
    ['one with no header', '0.0e+00 1.25 -2 0 0 0 0 1\n5e-1 1.234 3.5 0 0 0.707 0 0.707\n'],
    [
      'the output of rostopic echo -p',
      '%time,field.pose.position.x,field.pose.position.y\n0,1.25,-2\n500000000,1.234,3.5\n',
    ],
  ])('reads %s', async (_, content) => {
    expect(await rowsOf(content)).toEqual(ROWS);
    expect((await truth(content)).warnings).toEqual([]);
  });

  it.each([
    ['no header', '9;0;1,25;-2\n9;0,5;1,234;3,5\n'],
    ['other headings', 'Nr Zeit Ost Nord\n9 0 1.25 -2\n9 0.5 1.234 3.5\n'],
    [
      'a matrix',
      encodeNpy(
        [2, 4],
        ROWS.map((row) => Float64Array.of(9, ...row)),
        'float64',
      ),
    ],
  ])('reads %s once the columns are named', async (_, content) => {
    expect(await refusal(truth(content))).toContain('"columns"');
    expect(await rowsOf(content, { columns: ['', 'time', 'x', 'y'] })).toEqual(ROWS);
  });

  it('gives the same numbers however they are saved', async () => {
    const metres = fc
      .integer({ min: -99_999, max: 99_999 })
      .map((millimetres) => millimetres / 1000);
    const style = fc.record({
      marks: fc.constantFrom(',.', ';.', ';,', '\t.', '\t,', ' .', ' ,', '|.'),
      end: fc.constantFrom('\n', '\r\n', '\r'),
      encoding: fc.constantFrom('utf8', 'utf16le', 'latin1'),
      order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
    });
    const points = fc.array(fc.tuple(metres, metres), { minLength: 1 });
    const property = fc.asyncProperty(
      points,
      style,
      async (all, { marks, end, encoding, order }) => {
        const rows = all.map((point, n) => [n + 0.5, ...point]);
        const lines = [['Time', 'X', 'Y'], ...rows].map((row) =>
          order.map((column) => String(row[column]).replace('.', marks[1])).join(marks[0]),
        );
        expect(await rowsOf(Buffer.from(['Küche', ...lines].join(end), encoding))).toEqual(rows);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it.each(['utf8', 'utf16le'] as const)('counts lines across reads of %s', async (encoding) => {
    const lines = Array.from({ length: 9000 }, (_, n) => `${n},1,2,é\r\n`);
    const text = `time,x,y,note\r\n${lines.join('')}9000,one,2,\r\n`;
    expect((await truth(Buffer.from(text, encoding))).warnings).toEqual([
      'truth.csv: line 9002, column "x": "one" is not a finite number; left out this row',
    ]);
  });
});

it('reads the truth of several tags, or of one', async () => {
  const source = memorySource('truth.csv', 'time,tag,x,y\n0,T1,1,2\n0,T2,3,4\n');
  expect((await readTruth(source)).positions.map(({ tag }) => tag)).toEqual(['T1', 'T2']);
  expect((await readTruth(source, { tag: 't2' })).positions).toEqual([
    { time: 0, position: [3, 4] },
  ]);
});

describe('date-times', () => {
  const timesOf = async (cells: string[], options?: TableOptions, heading = 'time') => {
    const rows = cells.map((cell) => `${cell};1;2\n`);
    return (await rowsOf(`${heading};x;y\n${rows.join('')}`, options)).map(([time]) => time);
  };
  const AFTERNOON = Date.UTC(2024, 4, 13, 14, 30, 5, 250) / 1000;

  it.each([
    '2024-05-13T14:30:05.25Z',
    '2024-05-13 16:30:05,250+02:00',
    '13.05.2024 14:30:05,25',
    '5/13/2024 2:30:05.25 PM',
    '13/05/24 14:30:05.25',
    '13-May-2024 14:30:05.250',
  ])('reads %s', async (cell) => {
    expect(await timesOf([cell])).toEqual([AFTERNOON]);
  });

  it('joins a column of dates to a column of times', async () => {
    expect(await timesOf(['2024-05-13;14:30:05.25'], {}, 'date;time')).toEqual([AFTERNOON]);
  });

  it('keeps a date with its time between spaces', async () => {
    expect(await rowsOf('time x y\n2024-05-13 14:30:05.25 1 2\n')).toEqual([[AFTERNOON, 1, 2]]);
  });

  it('carries a time of day over midnight', async () => {
    expect(await timesOf(['23:59:59.5', '00:00:00.5'])).toEqual([86_399.5, 86_400.5]);
  });

  it('asks for the order of day and month where it matters', async () => {
    const cells = ['01/02/2024 23:59:59', '02/02/2024 00:00:00', '03/02/2024 00:00:00'];
    expect(await refusal(timesOf(cells))).toContain('"dateOrder"');
    const [first, second] = await timesOf(cells, { dateOrder: 'day-first' });
    expect(second - first).toBe(1);
    expect((await truth('time,x,y\n01/02/2024 10:00:00,1,2\n')).warnings[0]).toContain('day first');
  });

  it("questions a spreadsheet's day numbers, and reads them once they are labelled", async () => {
    const cells = [0, 1].map((step) => String(25_569 + (AFTERNOON + step) / 86_400));
    expect(await refusal(timesOf(cells))).toContain('"time [d]"');
    expect(await timesOf(cells, {}, 'time [d]')).toEqual([AFTERNOON, AFTERNOON + 1]);
  });
});

describe('tables that cannot be read as they stand', () => {
  it.each([
    ['', 'the file is empty'],
    ['time,x\n0,1\n', 'line 1: there is no column "y"'],
    ['time,x,y,X\n0,1,2,3\n', 'columns 2 and 4 are both "x"'],
    ['time,x [kg],y\n0,1,2\n', '"kg" in column "x [kg]" is no unit of length'],
    ['time,x,y\n0,1,25,2\n', 'line 2: the row has 4 cells and the header 3; with decimal commas'],
    ['time,x,y\n1715610605250,1,2\n', '"time [ms]"'],
    ['time;x [mm];y [mm]\n0;1.250;980\n', '"1.250" could be 1.25 or 1250'],
    ['PK\x03\x04', 'archive'],
  ])('refuses %j', async (content, message) => {
    expect(await refusal(truth(content))).toContain(message);
  });

  it.each([
    ['time x y\n0 1 2\n1 2\n2 1 2\n', 'line 3: the row has 2 cells'],
    ['time,x,y\n0,1,2\n#DIV/0!,1,2\n2,1,2', 'line 3, column "time": "#DIV/0!" is not a number'],
    ['time,x,y\n0,1,2\n1,"1,2\n2,1,2\n', 'line 3: a quotation mark is never closed'],
  ])('skips the bad row of %j', async (content, message) => {
    const { positions, warnings } = await truth(content);
    expect(positions.map(({ time }) => time)).toEqual([0, 2]);
    expect(warnings).toEqual([expect.stringContaining(message)]);
  });

  it('lets "decimal" settle a number that could have thousands', async () => {
    const table = 'time;x [mm];y [mm]\n0;1.250;980\n';
    expect(await rowsOf(table, { decimal: ',' })).toEqual([[0, 1.25, 0.98]]);
  });

  it('refuses a line beyond the limit', async () => {
    expect(await refusal(truth(`${CLEAN}${'1'.repeat(2 ** 21)}`))).toContain(
      'line 4: it is longer',
    );
  });

  it('warns of times that look like milliseconds', async () => {
    const rows = [0, 100, 200, 300, 400].map((time) => `${time},1,2\n`);
    expect((await truth(`time,x,y\n${rows.join('')}`)).warnings[0]).toContain('"time [ms]"');
  });

  it('leaves out a last number that has lost digits of a fixed format', async () => {
    const whole = `time,x,y\n${Array.from({ length: 60 }, (_, n) => `${n},1.00,2.75`).join('\n')}`;
    expect((await truth(whole)).positions).toHaveLength(60);
    const cut = await truth(whole.slice(0, -1));
    expect(cut.positions).toHaveLength(59);
    expect(cut.warnings).toEqual(['truth.csv: line 61 is cut off, and was left out']);
  });

  it('warns of odometry that is a running total', async () => {
    const rows = Array.from({ length: 100 }, (_, n) => `${n / 10},${n / 10},0\n`);
    const source = memorySource('odometry.csv', `time,distance,turn\n${rows.join('')}`);
    expect((await readOdometry(source)).warnings[0]).toContain('change since the row before');
  });
});
