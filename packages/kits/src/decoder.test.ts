import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createKitDecoder, detectKit } from './decoder';
import { decode } from './testing/decode';
import { WRITERS } from './testing/writers';

const ROUNDS = Array.from({ length: 8 }, (_, index) =>
  [1245, 424, 91, 2374].map((cm) => cm - 7 * index),
);
const SEEDED = { seed: 14, numRuns: 60 };

describe.each(Object.entries(WRITERS))('the output %s', (_, { kit, id, interval, write }) => {
  const bytes = write(ROUNDS);
  const written = ROUNDS.flatMap((round) => round.map((cm, n) => `${id(n + 1)}=${cm}`));
  const whole = decode(bytes);

  it('is told by content, and gives the ranges and times that were written', () => {
    expect(whole).toMatchObject({
      kit,
      links: written,
      warnings: [],
      skipped: { torn: 0, checksum: 0 },
    });
    expect(whole.times.at(-1)! - whole.times[0]).toBeCloseTo(7 * interval, 2);
    expect(whole.skipped.chatter > 0).toBe(kit !== 'linktrack');
    expect(detectKit(bytes)?.id).toBe(kit);
  });

  it('reads the same in pieces of any size', () => {
    expect(decode(bytes, [...bytes.keys()])).toEqual(whole);
    fc.assert(
      fc.property(fc.array(fc.nat()), (cuts) => void expect(decode(bytes, cuts)).toEqual(whole)),
      { ...SEEDED, numRuns: 10 },
    );
  });

  it('gives no wrong range, wherever the capture ends', () => {
    for (let end = bytes.length - 140; end < bytes.length; end++) {
      const { links } = decode(bytes.subarray(0, end));
      expect(links).toEqual(written.slice(0, links.length));
      expect(links.length).toBeGreaterThanOrEqual(written.length - 8);
    }
  });

  it.skipIf(kit === 'crazyflie-usd')('gives no wrong range, wherever the capture begins', () => {
    for (let start = 0; start < 140; start++) {
      const { links } = decode(bytes.subarray(start));
      expect(links).toEqual(written.slice(-links.length));
      expect(links.length).toBeGreaterThanOrEqual(written.length - 8);
    }
  });

  it('loses only what damage touches, and gives nothing but finite numbers', () => {
    const damage = [
      fc.integer({ min: 100, max: bytes.length }),
      fc.nat(12),
      fc.uint8Array({ maxLength: 12 }),
    ] as const;
    fc.assert(
      fc.property(...damage, (at, lost, noise) => {
        const { links, records } = decode(
          Buffer.concat([bytes.subarray(0, at), noise, bytes.subarray(at + lost)]),
        );
        expect(links.filter((link) => written.includes(link)).length).toBeGreaterThanOrEqual(
          written.length - 8,
        );
        expect(links.filter((link) => !written.includes(link)).length).toBeLessThanOrEqual(2);
        expect(JSON.stringify(records)).not.toContain('null');
      }),
      SEEDED,
    );
  });
});

describe('a log in text', () => {
  const lines = WRITERS.lec.write(ROUNDS.slice(0, 2)).toString().split('\r\n').slice(1, 3);
  const plain = decode(lines.join('\n'));

  it.each([
    ['a byte-order mark', `\uFEFF${lines.join('\n')}`],
    ['returns alone', lines.join('\r')],
    ['UTF-16', Buffer.from(`\uFEFF${lines.join('\r\n')}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${lines.join('\r\n')}`, 'utf16le').swap16()],
    ['colours', lines.map((line) => `\x1b[0;32m${line}\x1b[0m\n`).join('')],
    ['quotes', lines.map((line) => `"${line}"\n`).join('')],
    ["Python's repr", lines.map((line) => `b'${line}\\r\\n'\n`).join('')],
    ["a spreadsheet's numbers", lines.join('\n').replace(/(\.\d)0\b/g, '$1')],
  ])('reads the same with %s', (_, content) => {
    expect(decode(content)).toEqual(plain);
  });

  it.each([
    [['23:59:59.750 -> ', '00:00:00.250 -> '], 86_399.75],
    [['[2025-03-01 12:00:01.250] ', '[2025-03-01 12:00:01.750] '], 1_740_830_401.25],
    [['2025-03-01T12:00:01.25Z,', '2025-03-01T12:00:01.75Z,'], 1_740_830_401.25],
    [['1740830401.25 ', '1740830401.75 '], 1_740_830_401.25],
    [['[3.000000 0.100000] ', '[3.500000 0.500000] '], 3],
  ])("takes a logger's stamps %j", (stamps, time) => {
    const { records } = decode(lines.map((line, n) => stamps[n] + line).join('\n'));
    expect(records).toMatchObject([{ time, clock: 'logger' }, { time: time + 0.5 }]);
  });

  it('has its rounds counted if its stamps are whole seconds', () => {
    const stamped = lines.map((line) => `[2025-03-01 12:00:01] ${line}\n`).join('');
    expect(decode(stamped, [], { interval: 2 }).times).toEqual([0, 2]);
  });

  it("takes no time from a stamp on the firmware's chatter", () => {
    expect(decode(['[12.500] booting', ...lines].join('\n')).times).toEqual([0, 0.1]);
  });

  it('skips a line that is too long, and names its place', () => {
    const { links, warnings } = decode([lines[0], 'x'.repeat(70_000), lines[1]].join('\r\n'));
    expect([links, warnings]).toEqual([
      plain.links,
      ['skipped the damaged part of 1 record, at line 2'],
    ]);
  });
});

describe('what is no kit', () => {
  it.each([
    'time,anchor,range\n0,1A01,2.45\n',
    '{"time":0,"ranges":{"1A01":2.45}}\n',
    '{"links":[{"source":1,"target":2}]}',
    `${'0\nLINE\n'.repeat(60)}310\n${'00'.repeat(48)}\n`,
    `${'9c4ec9ec5821'.repeat(4)}\n`,
  ])('is not taken for one: %j', (content) => {
    expect(detectKit(Buffer.from(content))).toBeUndefined();
  });

  it('is not found in random bytes', () => {
    fc.assert(
      fc.property(
        fc.uint8Array({ minLength: 500, maxLength: 2000 }),
        (bytes) => decode(bytes).kit === undefined,
      ),
      SEEDED,
    );
  });
});

it('refuses an interval that is no time', () => {
  expect(() => createKitDecoder({ interval: 0 })).toThrow(RangeError);
});
