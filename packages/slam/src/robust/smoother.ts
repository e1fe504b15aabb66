import { searchPosition } from '@mint-uwb/estimation';
import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Estimate, TrackerSetup } from '../tracker';
import type { JointEstimate } from './fit/joint-estimate';
import type { Keyframe } from './fit/keyframe';
import { Marginal } from './fit/marginal';
import { persistentError, sum } from './fit/persistent-error';
import { observedSources, TrackFit } from './fit/track-fit';
import type { Barriers } from './hypotheses/barriers';
import { varianceOf } from './hypotheses/hypothesis';
import type { Hypothesis } from './hypotheses/hypothesis';
import { startState } from './locator';
import type { Parameter } from './map/parameter';
import { AGENT, LONGEST_STEP, VAGUE_VARIANCES } from './motion/motion-model';
import type { MotionModel } from './motion/motion-model';
import { strideBetween } from './motion/odometer';
import type { OdometryPose } from './motion/odometer';
import { associate } from './sensing/association';
import type { Observation } from './sensing/association';
import type { Expect } from './sensing/expectation';
import type { Link } from './sensing/link';

/** Times that all frames are matched anew against the fitted track and map. */
const REMATCHES = 2;
const MOST_STEPS = 8;
/** In metres. */
const TOLERANCE = 0.002;
/** In metres a second: how far a frame is looked for from the one after it. */
const RETRACE_SPEED = 1.5;
/** In m²/s²: no manoeuvre was looked for in such a frame, so each is allowed a little of one. */
const RETRACE_JUMP_VARIANCE = 0.2;
/** In nepers a link: a frame that fits this well, going backwards, joins the track. */
const RETRACE_FIT = 1;

/** What the tracker knew at one frame. */
export interface FrameRecord {
  readonly estimate: Estimate;
  readonly links: readonly Link[];
  readonly pose?: OdometryPose;
  readonly agility: number;
  readonly novelty: number;
  readonly leader?: Hypothesis;
  readonly isTrusted: boolean;
  readonly observations: Observation[];
  readonly keyframe?: Keyframe;
}

type Stored = Omit<FrameRecord, 'leader'> & {
  state: number[];
  variance: number;
  jumpVariance: number;
  hasHeading: boolean;
};

/** Fits the whole track and the map together, after the fact. */
export class Smoother {
  private readonly records: Stored[] = [];

  constructor(
    private readonly setup: TrackerSetup,
    private readonly model: MotionModel,
    private readonly joint: JointEstimate,
    private readonly barriers: Barriers,
    private readonly expect: Expect,
  ) {}

  record({ leader, ...record }: FrameRecord): void {
    const state = record.keyframe?.state ?? [...(leader?.state.mean ?? [0, 0, 0, 0, 0])];
    this.records.push({
      ...record,
      state,
      variance: leader ? varianceOf(leader) : 1,
      jumpVariance: leader?.jumpVariance ?? 0,
      hasHeading: leader?.hasHeading ?? false,
    });
  }

  /** Leaves the tracker as it was, so that it can go on. */
  smooth(sharedError: Covariance): Estimate[] {
    const records = this.records.map((record) => ({ ...record, state: [...record.state] }));
    this.retrace(records);
    const first = records.findIndex(({ isTrusted }) => isTrusted);
    const end = records.findLastIndex(({ isTrusted }) => isTrusted) + 1;
    const estimates = records.map(({ estimate }) => estimate);
    if (first < 0) return estimates;

    const span = records.slice(first, end);
    const frames = this.framesOf(span);
    const [start, variances] = startState(this.setup);
    const prior =
      first === 0 && this.setup.start
        ? Marginal.ofState(start, variances)
        : Marginal.ofState(frames[0].state, VAGUE_VARIANCES);
    const covariances = this.fit(frames, span, prior);
    let previous: Point | undefined;
    frames.forEach(({ state, observations, motion }, k) => {
      const { isTrusted, estimate } = span[k];
      const fitted: Point = [state[0], state[1]];
      const position =
        previous && isTrusted && !motion.restart ? this.barriers.stop(previous, fitted) : fitted;
      previous = isTrusted && position === fitted ? position : undefined;
      const covariance = sum(covariances[k], persistentError(observations, fitted), sharedError);
      const fix = { position, velocity: [state[2], state[3]] as const, covariance };
      estimates[first + k] = { ...estimate, status: isTrusted ? 'tracking' : estimate.status, fix };
    });
    return estimates;
  }

  /** Walks back from each trusted stretch into the frames before it, in which the agent was searched for. */
  private retrace(records: Stored[]): void {
    for (let k = records.length - 2; k >= 0; k--) {
      const [record, next] = [records[k], records[k + 1]];
      if (record.isTrusted || !next.isTrusted || record.links.length === 0) continue;
      const [x, y] = next.state;
      const variance =
        next.variance +
        (RETRACE_SPEED * Math.min(LONGEST_STEP, next.estimate.time - record.estimate.time)) ** 2;
      const cues = this.expect(record.links, [x, y], variance).filter(({ masked }) => !masked);
      const [guess] = searchPosition(
        { x, y, xx: variance, xy: 0, yy: variance, logWeight: 0 },
        cues,
      );
      if (guess.logWeight < RETRACE_FIT * record.links.length) continue;
      const state = [guess.x, guess.y, ...next.state.slice(2)];
      records[k] = {
        ...record,
        state,
        variance: (guess.xx + guess.yy) / 2,
        isTrusted: true,
        hasHeading: false,
        jumpVariance: RETRACE_JUMP_VARIANCE,
      };
      records[k] = { ...records[k], observations: this.match(records[k], state) };
    }
  }

  private match({ links, variance }: Stored, [x, y]: readonly number[]): Observation[] {
    const claims = links.map(({ paths }) => paths.map(({ claimed }) => claimed));
    const outcomes = associate(links, this.expect(links, [x, y], variance), [x, y], variance);
    links.forEach(({ paths }, i) => paths.forEach((path, j) => (path.claimed = claims[i][j])));
    return outcomes.flatMap(({ observations }) => observations);
  }

  private framesOf(records: readonly Stored[]): Keyframe[] {
    // A restart belongs to the first frame of its trusted stretch, which retracing may have moved.
    const restarts = new Set<number>();
    records.forEach(({ keyframe }, k) => {
      if (!keyframe?.motion.restart) return;
      const isJoined = (j: number): boolean =>
        records[j - 1].isTrusted &&
        !records[j - 1].keyframe &&
        Math.hypot(
          records[j].state[0] - records[j - 1].state[0],
          records[j].state[1] - records[j - 1].state[1],
        ) < 0.5;
      let at = k;
      while (at > 1 && isJoined(at)) at--;
      restarts.add(at);
    });
    return records.map((record, k): Keyframe => {
      const { estimate, state, links, novelty, agility, isTrusted } = record;
      const before = records[Math.max(0, k - 1)];
      const isReckoned = before.hasHeading && record.hasHeading && !restarts.has(k);
      const motion = {
        elapsed: Math.min(LONGEST_STEP, estimate.time - before.estimate.time),
        agility,
        jumpVariance: record.jumpVariance,
        stride: isReckoned ? strideBetween(before.pose, record.pose) : undefined,
        heading: record.hasHeading && !isReckoned ? state[4] : undefined,
        restart: restarts.has(k) ? ([state[0], state[1]] as const) : undefined,
      };
      const observations = isTrusted
        ? record.observations.map((observation) => ({ ...observation }))
        : [];
      return {
        time: estimate.time,
        state,
        motion,
        links,
        observations,
        novelty,
        positionVariance: record.variance,
      };
    });
  }

  private fit(
    frames: readonly Keyframe[],
    records: readonly Stored[],
    prior: Marginal,
  ): Covariance[] {
    const fit = new TrackFit();
    const originals = new Map<Parameter, Partial<Parameter>>();
    try {
      for (let round = 0; round <= REMATCHES; round++) {
        // Matching reads the filter's covariance, by the filter's columns.
        for (const [parameter, { column }] of originals) parameter.column = column!;
        frames.forEach((frame, k) => {
          if (round > 0 && records[k].isTrusted)
            frame.observations = this.match(records[k], frame.state);
        });
        const used = [...observedSources(frames)].flatMap((source) => source.parameters);
        const parameters = [...new Set([...this.model.errors, ...used])].filter(
          ({ adjustable }) => adjustable,
        );
        for (const parameter of [...this.joint.parameters, ...parameters]) {
          const { value, column, priorMean, priorSigma } = parameter;
          if (!originals.has(parameter))
            originals.set(parameter, { value, column, priorMean, priorSigma });
          parameter.column = -1;
        }
        parameters.forEach((parameter, i) => {
          // Every range is in this fit, so nothing learnt from one may be in the prior too.
          if (parameter.isInformed)
            Object.assign(parameter, {
              priorMean: parameter.given.mean,
              priorSigma: parameter.given.sigma,
            });
          parameter.column = AGENT + i;
        });
        fit.improve({ frames, parameters, prior, model: this.model }, MOST_STEPS, TOLERANCE);
      }
      return fit.positionCovariances();
    } finally {
      for (const [parameter, original] of originals) Object.assign(parameter, original);
    }
  }
}
