import { describe, expect, it } from 'vitest';
import { Parameter } from '../map/parameter';
import { Radio } from '../map/radio';
import { Source } from '../map/source';
import { MotionModel } from '../motion/motion-model';
import { JointEstimate } from './joint-estimate';
import { Marginal } from './marginal';
import { TrackFit } from './track-fit';

const START = [0, 0, 0, 0, 0];
const VARIANCES = [0.01, 0.01, 1, 1, 1];

/** Anchors so far off that ranges are linear. The filter is then exact, and a fit must agree with it. */
function linearRun(frames: number, refitEvery = Infinity) {
  const model = new MotionModel();
  const joint = new JointEstimate(model, START, VARIANCES);
  const sources = [0, 2, 4].map((angle) => {
    const radio = new Radio('A', 0);
    radio.place = [
      new Parameter(1e6 * Math.cos(angle), 0.05),
      new Parameter(1e6 * Math.sin(angle), 0.05),
    ];
    return new Source('', radio, radio.place);
  });
  const all = [];
  for (let k = 0; k < frames; k++) {
    const [x, y] = [Math.sin(k / 30), 1 - Math.cos(k / 40)];
    const observations = sources.map((source, i) => {
      const range =
        Math.hypot(x - source.place[0].given.mean, y - source.place[1].given.mean) +
        0.02 * i +
        0.01 * Math.sin(k * k + i);
      const path = {
        range,
        variance: 0.01,
        level: NaN,
        clutter: 1,
        faintness: 1,
        isDirect: true,
        claimed: 0,
      };
      return { source, path, range, variance: 0.01, probability: 1, trust: 1 };
    });
    const motion = { elapsed: 0.1, agility: 0.5, jumpVariance: 0 };
    all.push({
      time: k / 10,
      state: [x, y, 0, 0, 0],
      motion,
      links: [],
      observations,
      novelty: 1,
      positionVariance: 0,
    });
    joint.add(all[k]);
    if ((k + 1) % refitEvery === 0) joint.refit(2);
  }
  return { joint, model, all };
}

function expectSame({ filter: a }: JointEstimate, { filter: b }: JointEstimate) {
  for (let i = 0; i < a.size; i++) {
    expect(a.mean[i]).toBeCloseTo(b.mean[i], 4);
    for (let j = 0; j < a.size; j++)
      expect(a.covariance[i * a.stride + j]).toBeCloseTo(b.covariance[i * b.stride + j], 5);
  }
}

describe('the window fit', () => {
  it('agrees with the Kalman filter where the ranges are linear', () => {
    expectSame(linearRun(40, 40).joint, linearRun(40).joint);
  });

  it('loses nothing when it cuts its window, which stays bounded', () => {
    const { joint } = linearRun(2000, 100);
    expect(joint.window.length).toBeLessThan(700);
    expectSame(joint, linearRun(2000).joint);
  });

  it('gives the first position the covariance that its response to the prior implies', () => {
    const { joint, model, all } = linearRun(30);
    const fit = new TrackFit();
    const solve = (shift: number) => {
      fit.improve(
        {
          frames: all,
          parameters: joint.parameters,
          prior: Marginal.ofState([shift, 0, 0, 0, 0], VARIANCES),
          model,
        },
        3,
        0,
      );
      return all[0].state.slice(0, 2);
    };
    // A posterior mean follows its prior mean by the posterior covariance over the prior variance.
    const [base, shifted] = [solve(0), solve(0.01)];
    const [xx, xy] = fit.positionCovariances()[0];
    expect((shifted[0] - base[0]) / 0.01).toBeCloseTo(xx / VARIANCES[0], 4);
    expect((shifted[1] - base[1]) / 0.01).toBeCloseTo(xy / VARIANCES[0], 4);
  });
});
