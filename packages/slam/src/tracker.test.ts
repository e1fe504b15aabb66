import { distance } from '@mint-uwb/geometry';
import { complexBuffer } from '@mint-uwb/signal';
import type { Frame, Measurement } from '@mint-uwb/signal';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import type { SimulationScene } from '@mint-uwb/simulation';
import { describe, expect, it } from 'vitest';
import { createTracker } from './create-tracker';
import type { TrackerOptions } from './create-tracker';
import { errorQuantile, record } from './testing/runs';
import { TrackerError } from './tracker';
import type { TrackerSetup } from './tracker';

const METHODS = ['robust', 'classic'] as const;

const room: SimulationScene = {
  ...EXAMPLE_SCENES['seminar-room'],
  waypoints: [
    [1.8, 2.2],
    [3.4, 2.6],
    [3.6, 4],
  ],
};
const { setup, frames, truth, channel } = record(room);

const highAnchors: SimulationScene = {
  agentHeight: 1,
  anchors: [
    { id: 'A1', position: [0, 0], height: 3 },
    { id: 'A2', position: [6, 0], height: 2.5 },
    { id: 'A3', position: [6, 6], height: 3 },
    { id: 'A4', position: [0, 6], height: 0.3 },
  ],
  waypoints: room.waypoints,
};
const ranging = record(highAnchors, { measurement: 'direct-ranges', ranging: { sigma: 0.03 } });

/** The frames, with anchor A1's measurement replaced or dropped from 2 s on. */
const spoil = (change: (measurement: Measurement) => Measurement[]) =>
  frames.map((frame) => ({
    ...frame,
    measurements: frame.measurements.flatMap((m) =>
      m.anchor === 'A1' && frame.time >= 2 ? change(m) : [m],
    ),
  }));

describe.each(METHODS)('the %s tracker', (method) => {
  function run(given: TrackerSetup, input: readonly Frame[], options: TrackerOptions = {}) {
    const tracker = createTracker(given, { method, ...options });
    return { tracker, estimates: input.map((frame) => tracker.step(frame)) };
  }
  let shared: ReturnType<typeof run> | undefined;
  const plainRun = () => (shared ??= run(setup, frames, { smoothing: true }));

  it('follows a walk from frequency responses', () => {
    const { estimates } = plainRun();
    expect(estimates.map(({ time }) => time)).toEqual(frames.map(({ time }) => time));
    expect(errorQuantile(estimates, truth)).toBeLessThan(0.05);
    for (const { status, fix, warnings } of estimates.slice(5)) {
      const [xx, xy, yy] = fix!.covariance;
      expect([status, warnings]).toEqual(['tracking', []]);
      expect(Math.min(xx, xx * yy - xy * xy)).toBeGreaterThan(0);
    }
    const speedErrors = estimates.map(({ fix }, i) => distance(fix!.velocity, truth[i].velocity));
    expect(speedErrors.sort((a, b) => a - b)[frames.length >> 1]).toBeLessThan(0.2);
  });

  it.each(['impulse-response', 'multipath-ranges'] as const)(
    'follows it from %s',
    (measurement) => {
      const other = record(room, { measurement, ranging: { sigma: 0.03 } });
      expect(errorQuantile(run(setup, other.frames).estimates, truth)).toBeLessThan(0.06);
    },
  );

  it('needs no plan and no start for direct ranges, and counts the heights', () => {
    const { estimates } = run({ ...ranging.setup, start: undefined }, ranging.frames);
    expect(errorQuantile(estimates, ranging.truth)).toBeLessThan(0.12);
  });

  it('takes uneven steps, repeated times and frames that hold nothing', () => {
    const kept = ranging.frames.flatMap((_, i) => (i % 7 < 2 ? [] : i % 7 === 4 ? [i, i] : [i]));
    const input = kept.map((i, n) =>
      n % 9 === 8 ? { ...ranging.frames[i], measurements: [] } : ranging.frames[i],
    );
    const poses = kept.map((i) => ranging.truth[i]);
    expect(errorQuantile(run(ranging.setup, input).estimates, poses)).toBeLessThan(0.12);
  });

  it('is repeatable, and an estimate depends on no later frame', () => {
    expect(run(setup, frames.slice(0, 20)).estimates).toEqual(plainRun().estimates.slice(0, 20));
  });

  it('returns plain data', () => {
    const { tracker, estimates } = plainRun();
    const results = [estimates, tracker.map(), tracker.links().map(({ expected }) => expected)];
    const unsigned = (_: string, value: unknown) => (value === 0 ? 0 : value);
    const text = JSON.stringify(results, unsigned);
    expect(text).not.toContain('null');
    expect(JSON.stringify(structuredClone(results), unsigned)).toBe(text);
  });

  it('tells which path went to which VA', () => {
    const links = plainRun().tracker.links();
    expect(links.map(({ anchor }) => anchor)).toEqual(['A1', 'A2']);
    for (const { anchor, response, measured, expected } of links) {
      const trueRanges = channel.paths(anchor, truth.at(-1)!.position).map(({ range }) => range);
      expect(response?.kind).toBe('impulse-response');
      expect(new Set(expected.map(({ id }) => id)).size).toBe(expected.length);
      expect(expected.find(({ order }) => order === 0)?.match).toBeDefined();
      for (const { ray, range, order, match } of expected.filter(
        ({ origin }) => origin === 'plan',
      )) {
        const length = ray.slice(1).reduce((sum, point, i) => sum + distance(point, ray[i]), 0);
        expect(ray).toHaveLength(order! + 2);
        expect(Math.abs(length - range)).toBeLessThan(0.1);
        if (!match) continue;
        expect(match.residual).toBeCloseTo(measured[match.index].range - range, 6);
        expect(Math.min(...trueRanges.map((r) => Math.abs(r - range)))).toBeLessThan(0.15);
      }
    }
  });

  it('leaves a fixed map as it was given', () => {
    const map = run(setup, frames.slice(0, 20), { map: 'fixed' }).tracker.map();
    expect(map.anchors).toMatchObject(setup.anchors.map(({ id, position }) => ({ id, position })));
    expect(map.virtualAnchors.length).toBeGreaterThan(0);
    expect([...map.virtualAnchors, ...map.walls].filter(({ origin }) => origin !== 'plan')).toEqual(
      [],
    );
  });

  it.each(METHODS)('starts from a map that the %s tracker made', (maker) => {
    const first = createTracker(setup, { method: maker, map: 'refine' });
    for (const frame of frames.slice(0, 25)) first.step(frame);
    const initialMap = JSON.parse(JSON.stringify(first.map()));
    const { estimates } = run({ ...setup, floorPlan: undefined }, frames.slice(0, 25), {
      initialMap,
    });
    expect(errorQuantile(estimates, truth)).toBeLessThan(0.05);
  });

  it('smooths to a better track, and only when asked to keep what that needs', () => {
    const noisy = record(highAnchors, { measurement: 'direct-ranges', ranging: { sigma: 0.1 } });
    const { tracker, estimates } = run(noisy.setup, noisy.frames, { smoothing: true });
    const smoothed = tracker.smooth();
    expect(smoothed.map(({ time }) => time)).toEqual(estimates.map(({ time }) => time));
    expect(errorQuantile(smoothed, truth)).toBeLessThan(errorQuantile(estimates, truth));
    expect(() => run(setup, []).tracker.smooth()).toThrow(TrackerError);
  });

  const zeros = complexBuffer(channel.grid.bins);
  it.each([
    ['anchor-silent', spoil(() => [])],
    ['zero-response', spoil((m) => [{ ...m, values: zeros } as Measurement])],
    ['frozen-response', spoil(() => [frames[19].measurements[0]])],
  ])('survives %s, and reports it once', (kind, input) => {
    const { estimates } = run(setup, input.slice(0, 40));
    expect(estimates.flatMap(({ warnings }) => warnings)).toMatchObject([{ kind, anchor: 'A1' }]);
    expect(errorQuantile(estimates, truth)).toBeLessThan(0.1);
  });

  it('calls the track lost when all is silent', () => {
    const input = frames
      .slice(0, 50)
      .map((frame, i) => (i < 10 ? frame : { ...frame, measurements: [] }));
    expect(run(setup, input).estimates.at(-1)?.status).toBe('lost');
  });

  it('refuses a bad frame, and goes on as if it had not come', () => {
    const { tracker } = run(setup, frames.slice(0, 5));
    const stranger = { ...frames[5].measurements[0], anchor: 'A9' };
    expect(() => tracker.step(frames[2])).toThrow(/time runs backwards/);
    expect(() => tracker.step({ time: 9, measurements: [stranger] })).toThrow(
      /unknown anchor "A9"/,
    );
    expect(tracker.step(frames[5])).toEqual(plainRun().estimates[5]);
  });

  it('refuses a bad set-up', () => {
    expect(() => run({ ...setup, start: [1, NaN] }, [])).toThrow(TrackerError);
  });
});
