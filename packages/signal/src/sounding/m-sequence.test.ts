import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { mSequence } from '../index';

const asBits = (code) => Array.from(code, (chip) => (chip > 0 ? '1' : '0')).join('');

it.each(Array.from({ length: 15 }, (_, i) => i + 2))(
  'passes every state but zero once at order %i',
  (order) => {
    const bits = asBits(mSequence(order));
    const twice = bits + bits;
    const states = new Set(Array.from(bits, (_, n) => twice.slice(n, n + order)));
    expect(bits.length).toBe(2 ** order - 1);
    expect(states.size).toBe(bits.length);
    expect(states.has('0'.repeat(order))).toBe(false);
  },
);

it.each([
  [9, '9c4ec9ec58218797'],
  [12, '98dc22a036150338'],
  [15, '74b897ee7651a589'],
])('equals the sequence of Ilmsens at order %i', (order, digest) => {
  const hash = createHash('sha256').update(asBits(mSequence(order)));
  expect(hash.digest('hex').slice(0, 16)).toBe(digest);
});

it.each([1, 17, 9.5, NaN])('refuses order %f', (order) => {
  expect(() => mSequence(order)).toThrow(/from 2 to 16/);
});
