import type { Frame } from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { inRealTime, keepingUp } from './pacing';

const INTERVAL = 0.125;
const MAX_LAG = 0.5;

const frameAt = (index: number): Frame => {
  const time = 100 + index * INTERVAL;
  return { time, measurements: [], odometry: [{ time, distance: 1, turn: 0 }] };
};

/** Runs a consumer on a clock that moves only when somebody sleeps or works. */
async function consume(
  pace: typeof inRealTime,
  { count = 80, stepTime = 0, readTime = 0, speed = 1, sentAt = (index: number) => 0 * index },
) {
  let now = 0;
  const sleepers: { until: number; wake(): void }[] = [];
  const sleep = (seconds: number) =>
    new Promise<void>((wake) => {
      sleepers.push({ until: now + seconds, wake });
      setImmediate(() => {
        const next = sleepers.sort((a, b) => a.until - b.until).shift()!;
        now = Math.max(now, next.until);
        next.wake();
      });
    });
  async function* source() {
    for (let index = 0; index < count; index++) {
      if (sentAt(index) > now) await sleep(sentAt(index) - now);
      now += readTime;
      yield frameAt(index);
    }
  }
  const seen: { frame: Frame; at: number }[] = [];
  let dropped = 0;
  const clock = { now: () => now, sleep };
  const options = { speed, maxLag: MAX_LAG, onDrop: () => dropped++, clock };
  for await (const frame of pace(source(), options)) {
    seen.push({ frame, at: now });
    now += stepTime;
  }
  expect(seen.length + dropped).toBe(count);
  expect(seen.flatMap(({ frame }) => frame.odometry)).toHaveLength(count);
  const lags = seen.map(({ frame, at }) => at - (frame.time - 100) / speed);
  return { seen, dropped, lags };
}

describe('a replay', () => {
  it.each([1, 4])('gives each frame when it is due, at speed %d', async (speed) => {
    const { lags, dropped } = await consume(inRealTime, { speed, stepTime: 1 / 64 });
    expect(dropped).toBe(0);
    expect(Math.max(...lags.map(Math.abs))).toBeLessThan(1e-9);
  });

  it('drops frames for a slow tracker, keeps their odometry, and ends on the last', async () => {
    const { seen, lags, dropped } = await consume(inRealTime, { stepTime: 3 * INTERVAL });
    expect(dropped).toBeGreaterThan(45);
    expect(Math.max(...lags.slice(0, -1))).toBeLessThanOrEqual(MAX_LAG);
    expect(seen.at(-1)?.frame.time).toBe(frameAt(79).time);
  });

  it('still gives frames when reading alone is too slow', async () => {
    const { seen } = await consume(inRealTime, { readTime: 2 * INTERVAL });
    expect(seen.length).toBeGreaterThan(30);
  });
});

describe('a piped stream', () => {
  it('loses nothing of a file that arrives at once', async () => {
    expect((await consume(keepingUp, { stepTime: INTERVAL / 2 })).dropped).toBe(0);
  });

  it('drops old frames when the tracker is slower than the sender', async () => {
    const sentAt = (index: number) => index * INTERVAL;
    const { dropped, lags } = await consume(keepingUp, { sentAt, stepTime: 3 * INTERVAL });
    expect(dropped).toBeGreaterThan(45);
    expect(Math.max(...lags.slice(0, -1))).toBeLessThanOrEqual(MAX_LAG);
  });

  it('loses nothing when the sender pauses, or its clock is slow', async () => {
    const sentAt = (index: number) => 1.5 * index * INTERVAL + (index > 20 ? 60 : 0);
    expect((await consume(keepingUp, { sentAt })).dropped).toBe(0);
  });
});

it("never gives a dropped frame's odometry to another tag", async () => {
  let now = 0;
  async function* source() {
    for (let index = 0; index < 40; index++) {
      const frame = frameAt(index);
      yield {
        ...frame,
        tag: String(index % 2),
        odometry: [{ time: frame.time, distance: index % 2, turn: 0 }],
      };
    }
  }
  const clock = { now: () => now, sleep: async (seconds: number) => void (now += seconds) };
  const steps: number[] = [];
  for await (const { tag, odometry = [] } of inRealTime(source(), {
    speed: 1,
    maxLag: MAX_LAG,
    onDrop() {},
    clock,
  })) {
    expect(odometry.map(({ distance }) => String(distance))).toEqual(odometry.map(() => tag));
    steps.push(odometry.length);
    now += 3 * INTERVAL;
  }
  expect(Math.max(...steps)).toBeGreaterThan(1);
});
