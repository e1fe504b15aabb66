import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { readAll, refusal } from '../testing/files';
import { decaRangingLog, ranging, reception } from '../testing/samples';

const ENTRY = { kind: 'decaranging', files: { A1: 'a.log', A2: 'b.log' } };
const GOOD = decaRangingLog(5, reception(50.8, 52), ranging(4));
const read = (log: string) => readAll(ENTRY, { 'a.log': log, 'b.log': GOOD });

function peakRange({ values, startDelay, sampleInterval }) {
  return SPEED_OF_LIGHT * (startDelay + values.re.indexOf(Math.max(...values.re)) * sampleInterval);
}

describe('DecaRanging logs', () => {
  it('puts a peak 1.2 samples after the leading edge at the reported range', async () => {
    const { frames, pulse, warnings } = await read(GOOD);
    const [measurement] = frames[0].measurements;
    expect(measurement).toMatchObject({ kind: 'impulse-response', anchor: 'A1', directRange: 4 });
    expect(peakRange(measurement)).toBeCloseTo(4, 6);
    expect(pulse).toMatchObject({ centerFrequency: 6489.6e6, duration: 1 / 499.2e6 });
    expect(warnings).toEqual([]);
  });

  it("uses an exchange's last good accumulator, and no failed reception", async () => {
    const failed = reception(50.8, 90).replace(/RX OK.*/, 'RX E\0 WInd(0035)');
    const log = decaRangingLog(5, reception(50.8, 70), reception(60.8, 62), failed, ranging(3));
    expect(peakRange((await read(log)).frames[0].measurements[0])).toBeCloseTo(3, 6);
  });

  it('falls back on the range where the accumulator is missing, zero or frozen', async () => {
    const [good, zero] = [reception(50.8, 52), reception(50.8, 52, 0)];
    const log = decaRangingLog(5, good, ranging(1), good, ranging(2), ranging(3), zero, ranging(4));
    const { frames, warnings } = await read(log + good.slice(0, 300));
    expect(frames.map(({ measurements }) => measurements[0].ranges)).toEqual([
      undefined,
      [2],
      [3],
      [4],
    ]);
    expect(frames.map(({ measurements }) => measurements.length)).toEqual([2, 1, 1, 1]);
    expect(warnings).toEqual(
      ['did not change', 'no accumulator', 'all zero', 'ends in the middle'].map((words) =>
        expect.stringContaining(words),
      ),
    );
  });

  it.each([
    ['time,anchor,range\n', 'no DecaRanging log'],
    [decaRangingLog(5, reception(50, 52)), 'no complete exchange'],
    [decaRangingLog(6, ranging(1)), 'no channel 6'],
    [decaRangingLog(2, ranging(1)), 'must share a channel'],
  ])('refuses bad log %#', async (log, message) => {
    expect(await refusal(read(log))).toContain(message);
  });
});
