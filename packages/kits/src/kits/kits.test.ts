import { describe, expect, it } from 'vitest';
import { decode } from '../testing/decode';
import { pack, usdLog, withSum } from '../testing/writers';

describe('a DWM1001', () => {
  it("gives its anchors' positions and its own estimate", () => {
    const [record] = decode('C0DE[1.50,-2.00,0.30]=2.45 le_us=1 est[2.01,0.99,-0.00,88]').records;
    expect(record).toMatchObject({
      anchors: [{ id: 'C0DE', position: [1.5, -2, 0.3] }],
      position: [2.01, 0.99, -0],
    });
  });

  it('keeps the whole ranges of a torn line, and the time of a lost one', () => {
    const [a, b] = ['AN0,00A1,0.00,0.00,2.00,2.45', 'AN1,00B2,6.00,0.00,2.00,4.24'];
    const { links, times, skipped } = decode(
      `DIST,2,${a},AN1,00B2,6.00,,AN1,00B2,6.0\nDIST,2,AN0,0\nDIST,2,${a},${b}\n`,
    );
    expect([links, times, skipped.torn]).toEqual([
      ['00A1=245', '00A1=245', '00B2=424'],
      [0, 0.2],
      2,
    ]);
  });

  it.each([
    ['dwm1001', 'POS,0,7E11,2.00,1.00,0.50,80,x0A'],
    ['dwm1001', ' 0) 7E11[2.00,1.00,0.50,80,x0A]'],
    [
      'dwm1001-gateway',
      'dwm/node/7E11/uplink/location {"position":{"x":2,"y":1.0,"z":0.5},"superFrameNumber":3}',
    ],
    [
      'dwm1001-gateway',
      `dwm/node/7E11/uplink/location ${JSON.stringify({ position: { x: 2, y: 1, z: 0.5 }, superFrameNumber: 3 }, null, 2)}`,
    ],
  ])('gives positions only, as %s, in %j', (kit, content) => {
    expect(decode(content)).toMatchObject({
      kit,
      records: [{ tag: '7E11', ranges: [], position: [2, 1, 0.5] }],
    });
  });
});

describe('a count of rounds', () => {
  const blocks = (...numbers: number[]) =>
    decode(numbers.map((Block) => JSON.stringify({ Block, results: [] })).join('\n')).times;

  it('shows lost rounds, and runs on after a restart or a garbled number', () => {
    expect(blocks(5, 6, 9, 0, 1)).toEqual([1, 1.2, 1.8, 2, 2.2]);
    expect(blocks(0, 1, 500, 501).at(-1)).toBe(100.2);
    expect(blocks(120, 121, 12, 123)).toEqual([24, 24.2, 24.4, 24.6]);
    expect(blocks(120, 121, 1222, 123, 124).slice(-2)).toEqual([24.6, 24.8]);
  });
});

describe('a MaUWB', () => {
  const report = (tag: number, seq: number, tail: string) =>
    `AT+RANGE=tid:${tag},mask:05,seq:${seq},range:(100,200,300,0)${tail}\n`;

  it('of version 1.0.8 has the slot for the anchor', () => {
    expect(decode(report(0, 0, ',rssi:(-77.93,-80.00,-79.1,0.00)')).links).toEqual([
      '0=100',
      '2=300',
    ]);
  });

  it('names its anchors and tags, each of which counts by itself', () => {
    const ids = ',ancid:(8,9,10,-1)';
    const { links, records, skipped } = decode(
      report(0, 0, ids) + report(1, 90, ids) + report(1, 91, '') + report(1, 92, ids),
    );
    expect([links.slice(0, 2), skipped.torn]).toEqual([['8=100', '10=300'], 1]);
    expect(records.map(({ tag, time }) => [tag, time])).toEqual([
      ['0', 0],
      ['1', 0],
      ['1', 0.2],
    ]);
  });
});

it("Makerfabs' running mean is left out until it has stopped rising", () => {
  const reports = ['2.9', '4.7', '5.0', '5.0', '5.9'].map((R) =>
    JSON.stringify({ links: [{ A: '84', R }] }),
  );
  const { links, times, warnings } = decode(reports.join(''));
  expect([links, times]).toEqual([
    ['84=500', '84=500', '84=590'],
    [0, 1, 2, 3, 4],
  ]);
  expect(warnings).toEqual([expect.stringContaining('running mean')]);
});

describe('a LinkTrack', () => {
  function nodeFrame(mark: 4 | 5, role: number, nodes: [role: number, id: number, mm: number][]) {
    const [fixed, nodeSize, timeAt] = mark === 4 ? [119, 13, 102] : [21, 7, 6];
    const frame = Buffer.alloc(fixed + nodeSize * nodes.length + 1);
    pack('BBHBB', 0x55, mark, frame.length, role, 6).copy(frame);
    frame.writeUInt32LE(1500, timeAt);
    frame[fixed - 1] = nodes.length;
    nodes.forEach((node, n) => pack('BBI', ...node).copy(frame, fixed + nodeSize * n));
    return withSum(frame);
  }

  it.each([4, 5] as const)("gives a tag's ranges and an anchor's, in frames of mark %d", (mark) => {
    const frames = [nodeFrame(mark, 2, [[1, 11, 70_000]]), nodeFrame(mark, 1, [[2, 3, 2500]])];
    expect(decode(Buffer.concat(frames)).records).toMatchObject([
      { time: 1.5, tag: '6', ranges: [{ anchor: '11', range: 70 }] },
      { time: 1.5, tag: '3', ranges: [{ anchor: '6', range: 2.5 }] },
    ]);
  });

  it('loses just the frame whose sum is wrong', () => {
    const [first, bad, last] = [1000, 2000, 3000].map((mm) => nodeFrame(5, 2, [[1, 0, mm]]));
    bad[23]++;
    expect(decode(Buffer.concat([first, bad, last]))).toMatchObject({
      links: ['0=100', '0=300'],
      warnings: ['skipped 1 record with a wrong checksum, at byte 29'],
    });
  });
});

describe("a Crazyflie's log", () => {
  const log = usdLog(
    1,
    [[2, 'estTDOA', 'idA(B)', 'idB(B)', 'distanceDiff(f)']],
    [pack('HIBBf', 2, 1500, 7, 0, -1.25)],
  );

  it('gives TDoA, in version 1 too', () => {
    expect(decode(log)).toMatchObject({
      records: [{ time: 1.5, differences: [{ anchorA: '7', anchorB: '0', difference: -1.25 }] }],
      warnings: [],
    });
  });

  it('keeps its records if its checksum is wrong or missing, and says so', () => {
    const changed = Buffer.from(log);
    changed[log.length - 8] ^= 1;
    expect(decode(changed)).toMatchObject({
      times: [1.5],
      warnings: [expect.stringContaining('is wrong')],
    });
    expect(decode(log.subarray(0, -4))).toMatchObject({
      times: [1.5],
      warnings: [expect.stringContaining('without')],
    });
  });

  it('is known even if it has no ranging events', () => {
    expect(decode(usdLog(2, [[1, 'estGyroscope', 'gyro.x(f)']], [])).kit).toBe('crazyflie-usd');
  });
});

describe('accumulators', () => {
  const parts = ({ re, im }: { re: Float64Array; im: Float64Array }) =>
    [...re].map((real, n) => [real, im[n]]);

  it('of contiki-uwb come with their exchange, unless they are cut', () => {
    const exchange =
      'RNG [4/250ms] 00aa->0001: SUCCESS 290 bias 301 fppwr -81000\nCIR [4] 00aa->0001 745#48 [744:2] ';
    const { records, skipped } = decode(`${exchange}0100ffff0080ff7f\n${exchange}0100ffff\n`);
    expect(records[1]).toMatchObject({
      time: 0.25,
      tag: '00aa',
      accumulators: [{ anchor: '0001', range: 3.01, firstPath: 1.75 }],
    });
    expect(parts(records[1].accumulators[0].values)).toEqual([
      [1, -1],
      [-32768, 32767],
    ]);
    expect([records.length, skipped.torn]).toEqual([3, 1]);
  });

  it.each(['', 'a5'])('of a DW3000 have 18 bits, after the dummy byte %j', (dummy) => {
    const samples = [
      [1, -1],
      [131_071, -131_072],
      [0, 256],
      [-70_000, 9],
    ];
    const bytes = Buffer.alloc(24);
    samples.flat().forEach((part, n) => bytes.writeIntLE(part, 3 * n, 3));
    const hex = dummy + bytes.toString('hex');
    for (const content of [hex, hex.replace(/../g, '0x$& ')]) {
      expect(parts(decode(content).records[0].accumulators[0].values)).toEqual(samples);
    }
  });
});

it("a Pozyx gives its anchors' positions, and no range without an id", () => {
  const { records, links } = decode(
    'ANCHOR,0x6a01,X: 6000, Y: -500, Z: 2000\n1200 ms, 2449 mm, -82 dBm\n27137, 1300 ms, 2449 mm, -82 dBm\n',
  );
  expect(records[0].anchors).toEqual([{ id: '0x6a01', position: [6, -0.5, 2] }]);
  expect(links).toEqual(['27137=245']);
});

it.each([
  '{"results": [{"D_cm": 245, "Status": "OK", "Addr": "84"}], "Block": 3}',
  '{"links": [{"R": 2.45, "A": "84"}]}',
])('JSON that a script has written again reads the same: %s', (content) => {
  expect(decode(content)).toMatchObject({ links: ['84=245'], warnings: [] });
});
