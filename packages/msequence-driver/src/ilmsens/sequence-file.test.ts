import { mSequence } from '@mint-uwb/signal';
import { expect, it } from 'vitest';
import { parseSequenceFile } from './sequence-file';

it('reads one value a line, as signs or as bits', () => {
  const code = mSequence(9);
  expect(parseSequenceFile(`\uFEFF${code.join('\r\n')}\r\n`)).toEqual(code);
  expect(parseSequenceFile(code.map((chip) => (chip + 1) / 2).join('\n'))).toEqual(code);
});

it('reads the padded table of order 12 column by column', () => {
  const padded = [...mSequence(12), 0];
  const rows = Array.from({ length: 256 }, (_, row) => padded.filter((_, n) => n % 256 === row));
  expect(parseSequenceFile(rows.join('\n'))).toEqual(mSequence(12));
});

it.each([
  ['', 'row 1 has a value'],
  ['1\n2\n1', 'row 2 has a value'],
  ['1,1\n1', 'row 2 has 1 values'],
  ['1\n1\n-1\n1', '4 chips'],
  ['1\n0\n-1', 'mix'],
])('refuses %j', (text, cause) => {
  expect(() => parseSequenceFile(text, 'code.txt')).toThrow(new RegExp(`^code.txt: .*${cause}`));
});
