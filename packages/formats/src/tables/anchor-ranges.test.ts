import fc from 'fast-check';
import { expect, it } from 'vitest';
import { memorySource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { refusal } from '../testing/files';
import { readAnchorRanges } from './anchor-ranges';

const read = (text: string) => readAnchorRanges(memorySource('pairs.csv', text));

it.each([
  'from,to,range\nN,S,4.5\ns,W,3\n',
  'time,anchor,tag,distance,rssi\n0,N,S,4.5,-80\n1,S,W,3,-82\n',
  'Survey of the lab\r\nAnchor 1;Anchor 2;Range [cm]\r\nN;S;450,0\r\nS;W;300\r\n',
  'range_mm\tanchor_a\tanchor_b\n4500\tN\tS\n0\tS\tS\n3000\tS\tW\n',
  ',here,there,range\n0,N,S,4.5\n1,S,W,3\n',
])('reads %j', async (text) => {
  expect((await read(text)).ranges).toEqual([
    { from: 'N', to: 'S', range: 4.5 },
    { from: 'S', to: 'W', range: 3 },
  ]);
});

it('leaves out failed rangings and a bad row, and keeps their anchors', async () => {
  const { ranges, ids, warnings } = await read('a,b,range\n1,2,4\n1,3,-1\n1,4,\n2,3,far\n');
  expect([ranges.length, ids]).toEqual([1, ['1', '2', '3', '4']]);
  expect(warnings).toEqual([expect.stringContaining('line 5'), expect.stringContaining('2 rows')]);
});

it.each([
  ['time,anchor,range\n0,A,4\n', 'line 1: the header needs two columns of ids'],
  ['from,to\nA,B\n', 'there is no column "range"'],
  ['from,to,range\nA,B,0\n', 'it has no ranges'],
  ['from,to,range\nA,B,4500\n', 'give their unit'],
])('refuses %j', async (text, reason) => {
  expect(await refusal(read(text))).toContain(reason);
});

it('gives sound ranges or a refusal, however a table is cut or damaged', async () => {
  const text = 'from,to,range\nA,B,4.5\nA,C,3.25\nB,C,5\n';
  const place = fc.nat(text.length);
  const property = fc.asyncProperty(
    place,
    place,
    fc.string({ maxLength: 3 }),
    async (i, j, junk) => {
      const outcome = await read(text.slice(0, i) + junk + text.slice(j)).catch((error) => error);
      if (outcome instanceof FormatError) return;
      for (const { from, to, range } of outcome.ranges)
        expect(from !== to && range > 0 && range < Infinity).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
