import { expect, it } from 'vitest';
import { memorySource } from '../bytes/byte-source';
import { inspectFile } from '../inspect/inspect-file';
import { opener, readAll, refusal } from '../testing/files';

const anchors = [{ id: '0x00C1' }, { id: '4660' }];
const read = (log: string, keys: object = {}, tag?: string) =>
  readAll(
    { kind: 'ranges', paths: 'direct', file: 'f', ...keys },
    { f: log },
    { anchors },
    { tag },
  );
const rowsOf = ({ frames }: Awaited<ReturnType<typeof read>>) =>
  frames.map(({ time, measurements }) => [time, ...measurements.flatMap(({ ranges }) => ranges)]);

const SHELL = `dwm> les\r\n${'1234[5.00,1.00,2.50]=4.25 00C1[0.00,0.00,2.00]=1.50\r\n'.repeat(2)}`;

it("counts the rounds of a log with no times, and says so where it is by the kit's default", async () => {
  const [usual, given] = [await read(SHELL), await read(SHELL, { frameInterval: 2 })];
  expect(rowsOf(usual)).toEqual([0, 0.1].map((time) => [time, 1.5, 4.25]));
  expect(usual.warnings).toEqual([expect.stringContaining('0.1 s apart')]);
  expect([rowsOf(given)[1][0], given.warnings]).toEqual([2, []]);
});

it("suggests the anchors' positions that a log has", async () => {
  const { format, sceneEntry } = await inspectFile(memorySource('f', SHELL), opener({}));
  expect(format).toContain('DWM1001');
  expect(sceneEntry?.anchors).toEqual([
    { id: '00C1', position: [0, 0, 2] },
    { id: '1234', position: [5, 1, 2.5] },
  ]);
});

it('keeps the tags of a log apart', async () => {
  const line = (tag: number) =>
    `AT+RANGE=tid:${tag},mask:01,seq:0,range:(${tag}00,0,0,0,0,0,0,0),ancid:(193,-1,-1,-1,-1,-1,-1,-1)\n`;
  expect((await read(line(3) + line(4))).tags).toEqual(['3', '4']);
  expect(rowsOf(await read(line(3) + line(4), {}, '4'))).toEqual([[0, 4]]);
});

it('says what to log in place of positions, and which kind a log is', async () => {
  expect(await refusal(read('POS,1.00,2.00,0.50,90\r\n'))).toContain('`lec` or `les`');
  expect(await refusal(read(SHELL, { kind: 'tdoa', paths: null }))).toContain('"kind" is "ranges"');
});

it("reads a table as a table, though its rows look like a kit's", async () => {
  const table = 'anchor,time,range,level\n4660,1500 ms,2250 mm,-80 dBm\n';
  const recording = await read(table);
  expect(rowsOf(recording)).toEqual([[1.5, 2.25]]);
  expect((await inspectFile(memorySource('f', table), opener({}))).format).toBe('table of ranges');
});
