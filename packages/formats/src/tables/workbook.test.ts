import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { fixture, readAll, refusal } from '../testing/files';

const read = async (file: Uint8Array, sheet?: string) => {
  const entry = { kind: 'ranges', file: 'r.xlsx', paths: 'direct', sheet };
  const { frames, warnings } = await readAll(entry, { 'r.xlsx': file });
  const rows = frames.map(({ time, measurements }) => [
    time,
    ...measurements.flatMap((m) => [m.anchor, ...m.ranges]),
  ]);
  return { rows, warnings };
};

it('reads the first sheet that has the table, with its dates, gaps and errors', async () => {
  const start = Date.UTC(2024, 4, 13, 14, 30, 5) / 1000;
  expect(await read(fixture('workbook.xlsx'))).toEqual({
    rows: [
      [start + 0.25, 'A1', 2.809, 'A2', 3.125],
      [start + 1, 'A2', 1.5],
    ],
    warnings: [expect.stringContaining('r.xlsx: row 7, column "A1 [mm]": "#DIV/0!"')],
  });
});

it('reads the sheet that is named', async () => {
  expect((await read(fixture('workbook.xlsx'), 'At rest')).rows).toEqual([[0.5, 'A2', 4]]);
  expect(await refusal(read(fixture('workbook.xlsx'), 'walk'))).toContain('did you mean "Walk"?');
});

it('reads cells with no address, under a prefix', async () => {
  const text = (value: string) => `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': '<R><Relationship Id="a" Target="s.xml"/></R>',
    'xl/s.xml': `<x:row>${['t', 'A1', 'A2'].map(text).join('')}</x:row><x:row/>
      <x:row><x:c><x:v>1</x:v></x:c><x:c/><x:c><x:v>2.5E-1</x:v></x:c></x:row>`,
  };
  const file = zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
  expect((await read(file)).rows).toEqual([[1, 'A2', 0.25]]);
});
