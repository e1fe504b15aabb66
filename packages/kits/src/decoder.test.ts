import { expect, it } from 'vitest';
import { createKitDecoder } from './decoder';

it('joins a line that comes in two pieces', () => {
  const decoder = createKitDecoder();
  expect(decoder.push(Buffer.from('1A01[0.00,0.00,2.00]=2.'))).toEqual([]);
  expect(decoder.push(Buffer.from('45\r\n'))[0].ranges).toEqual([{ anchor: '1A01', range: 2.45 }]);
});
