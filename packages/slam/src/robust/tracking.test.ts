import { createWallIndex } from '@mint-uwb/geometry';
import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { Frame, FrequencyResponse } from '@mint-uwb/signal';
import { describe, expect, it } from 'vitest';
import { errorQuantile } from '../testing/runs';
import { PARTITIONED, PENTAGON, SYMMETRIC } from './testing/rooms';
import { coverage, errorOf, realistic, track } from './testing/trial';

const pentagon = realistic(PENTAGON);
const hall = realistic(PARTITIONED);
const unstarted = { start: undefined, startHeading: undefined };
const silenced = (frames: readonly Frame[], from: number, to: number) =>
  frames.map((frame) =>
    frame.time > from && frame.time < to ? { ...frame, measurements: [] } : frame,
  );

describe('the robust tracker', () => {
  it.each(['discover', 'refine', 'fixed'] as const)(
    'knows how wrong it is with the map mode %s',
    (map) => {
      const { estimates } = track(pentagon.setup, pentagon.frames, { map });
      expect(errorQuantile(estimates, pentagon.truth)).toBeLessThan(0.04);
      expect(coverage(estimates, pentagon.truth)).toBeGreaterThan(0.85);
      const [xx, , yy] = estimates.at(-1)!.fix!.covariance;
      expect(Math.sqrt(xx + yy)).toBeLessThan(0.06);
    },
  );

  it.each([
    [5, 12],
    [100, 3],
  ])('takes sharp corners at 2 m/s and %i frames a second', (rate, duration) => {
    const { setup, frames, truth } = realistic(PENTAGON, {
      speed: 2,
      turnTime: 0,
      frameInterval: 1 / rate,
      duration,
    });
    expect(errorQuantile(track(setup, frames).estimates, truth)).toBeLessThan(0.04);
  });

  it('does not grow sure of a standing agent from the same signal again and again', () => {
    const { setup, frames, truth } = realistic({
      ...PENTAGON,
      waypoints: [{ position: [2, 3], pause: 15 }, [3, 3]],
    });
    const { estimates } = track(setup, frames);
    expect(errorQuantile(estimates, truth, 1)).toBeLessThan(0.08);
    expect(coverage(estimates, truth)).toBeGreaterThan(0.9);
  });

  it('takes no step through a wall', () => {
    const { setup, frames } = realistic(PARTITIONED, { speed: 1.5, turnTime: 0, diffuseLevel: -6 });
    const walls = createWallIndex(setup.floorPlan!.walls);
    const { estimates } = track(setup, frames);
    const steps = estimates
      .slice(1)
      .map((estimate, i) => [estimates[i], estimate])
      .filter((pair) => pair.every(({ status }) => status === 'tracking'));
    expect(steps.length).toBeGreaterThan(0.8 * frames.length);
    expect(steps.filter(([a, b]) => walls.blocks(a.fix!.position, b.fix!.position))).toEqual([]);
  });
});

describe('without a start', () => {
  it.each([1, 2])('finds the agent within two seconds from %i anchors', (count) => {
    const { setup, frames, truth } = realistic(
      { ...PENTAGON, anchors: PENTAGON.anchors.slice(0, count) },
      { duration: 4 },
    );
    const { estimates } = track({ ...setup, ...unstarted }, frames);
    expect(estimates[0].status).toBe('searching');
    expect(estimates.slice(20).every(({ status }) => status === 'tracking')).toBe(true);
    expect(errorQuantile(estimates.slice(20), truth.slice(20))).toBeLessThan(0.08);
  });

  it('goes on searching while the room leaves two answers, with an ellipse that holds both', () => {
    const { setup, frames, truth } = realistic(SYMMETRIC, { duration: 3 });
    const { estimates } = track({ ...setup, ...unstarted }, frames);
    expect(estimates.filter(({ status }) => status !== 'searching')).toEqual([]);
    const twin = truth.map((pose) => ({
      ...pose,
      position: [pose.position[0], 4 - pose.position[1]] as const,
    }));
    expect(Math.min(coverage(estimates, truth), coverage(estimates, twin))).toBeGreaterThan(0.9);
  });

  it('smooths back over the frames of the search', () => {
    const { tracker, estimates } = track(
      { ...hall.setup, ...unstarted },
      hall.frames.slice(0, 50),
      { smoothing: true },
    );
    const [first] = tracker.smooth();
    expect([estimates[0].status, first.status]).toEqual(['searching', 'tracking']);
    expect(errorOf(first, hall.truth[0])).toBeLessThan(0.05);
  });
});

describe('recovery', () => {
  it('says that three seconds of silence lost the track, and finds it again', () => {
    const { estimates, tracker } = track(hall.setup, silenced(hall.frames, 5, 8), {
      smoothing: true,
    });
    expect(estimates.slice(62, 80).every(({ status }) => status === 'lost')).toBe(true);
    expect(estimates.slice(95).every(({ status }) => status === 'tracking')).toBe(true);
    for (const run of [estimates, tracker.smooth()]) {
      expect(errorQuantile(run.slice(95), hall.truth.slice(95))).toBeLessThan(0.05);
      expect(coverage(run, hall.truth)).toBeGreaterThan(0.85);
    }
  });

  it('notices that the agent was carried elsewhere, and follows', () => {
    const kept = (_: unknown, i: number) => i < 40 || i >= 90;
    const frames = pentagon.frames.filter(kept).map((frame, i) => ({ ...frame, time: i / 10 }));
    const truth = pentagon.truth.filter(kept);
    const { estimates, tracker } = track(pentagon.setup, frames, { smoothing: true });
    expect(estimates.slice(40, 50).map(({ status }) => status)).toContain('lost');
    expect(errorQuantile(estimates.slice(50), truth.slice(50), 1)).toBeLessThan(0.08);
    expect(errorQuantile(tracker.smooth(), truth, 0.95)).toBeLessThan(0.04);
  });

  it.each(['anchor-silent', 'zero-response', 'frozen-response'] as const)(
    'survives and reports %s',
    (kind) => {
      const stuck = pentagon.frames[40].measurements[1] as FrequencyResponse & { anchor: string };
      const zeros = new Float64Array(stuck.values.re.length);
      const faulty = {
        'anchor-silent': [],
        'zero-response': [{ ...stuck, values: { re: zeros, im: zeros } }],
        'frozen-response': [stuck],
      }[kind];
      const frames = pentagon.frames
        .slice(0, 90)
        .map((frame, i) =>
          i > 40 ? { ...frame, measurements: [frame.measurements[0], ...faulty] } : frame,
        );
      const { estimates } = track(pentagon.setup, frames);
      expect(estimates.flatMap(({ warnings }) => warnings)).toMatchObject([{ kind, anchor: 'B' }]);
      expect(errorQuantile(estimates, pentagon.truth)).toBeLessThan(0.06);
    },
  );

  it('bridges a silence with odometry whose heading it was not told', () => {
    const { setup, frames, truth } = realistic(PARTITIONED, { odometry: {} });
    const { estimates } = track({ ...setup, startHeading: undefined }, silenced(frames, 8, 11));
    expect(errorQuantile(estimates.slice(80, 112), truth.slice(80, 112), 1)).toBeLessThan(0.25);
    expect(estimates.every(({ status }) => status === 'tracking')).toBe(true);
  });
});

describe('real radios', () => {
  it('finds the delay of a sounder that was not calibrated', () => {
    const delayed = (response: FrequencyResponse) => {
      const { re, im } = response.values;
      const phase = (k: number) =>
        (-2 * Math.PI * k * response.frequencyStep * 0.3) / SPEED_OF_LIGHT;
      return {
        re: re.map((v, k) => v * Math.cos(phase(k)) - im[k] * Math.sin(phase(k))),
        im: im.map((v, k) => v * Math.cos(phase(k)) + re[k] * Math.sin(phase(k))),
      };
    };
    const frames = pentagon.frames.map((frame) => ({
      ...frame,
      measurements: frame.measurements.map((m) => ({
        ...m,
        values: delayed(m as FrequencyResponse),
      })),
    }));
    const { tracker, estimates } = track({ ...pentagon.setup, ...unstarted }, frames);
    for (const { rangeOffset } of tracker.map().anchors)
      expect(Math.abs(rangeOffset! - 0.3)).toBeLessThan(0.03);
    expect(errorQuantile(estimates, pentagon.truth)).toBeLessThan(0.04);
  });

  it('learns offsets and a scale, and resists late ranges behind a wall', () => {
    const anchors = [
      ...PARTITIONED.anchors,
      { id: 'C', position: [1, 4.5] as const },
      { id: 'D', position: [8.5, 0.5] as const },
    ];
    const ranging = { offsets: { A: 0.2, C: -0.1 }, scale: 1.04 };
    const { setup, frames, truth } = realistic(
      { ...PARTITIONED, anchors },
      { measurement: 'direct-ranges', wallLoss: 6, duration: 40, ranging },
    );
    const { estimates } = track({ ...setup, ...unstarted }, frames);
    expect(errorQuantile(estimates.slice(200), truth.slice(200))).toBeLessThan(0.15);
    expect(coverage(estimates, truth)).toBeGreaterThan(0.85);
  });
});
