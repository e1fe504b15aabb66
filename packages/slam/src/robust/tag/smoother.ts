import type { FactorGraph } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Estimate, Fix } from '../../tracker';
import { MOTION, ODOMETRY, SMOOTHER } from '../tuning';
import { varianceOf } from './hypothesis';
import { Keyframe } from './keyframe';
import { jointLikelihood, linksOf } from './locator';
import type { FixOf, PlacedFrame } from './mapper';
import { beginAt, HEADING, withHeading } from './motion-model';
import type { MotionModel, Transition } from './motion-model';
import { odometryBetween } from './odometer';

/** What the tracker knew at one frame. */
export interface FrameRecord {
  readonly estimate: Estimate;
  readonly frame?: PlacedFrame;
  readonly accelerationDensity: number;
  readonly isTrusted: boolean;
  /** Later fits of the window have improved its state. */
  readonly keyframe?: Keyframe;
}

/** A frame of the smoothed track. Only trusted ones have factors. */
interface Node extends Omit<PlacedFrame, 'best'> {
  readonly accelerationDensity: number;
  guess: number[];
  variance: number;
  manoeuvreVariance: number;
  lineage: number;
  isTrusted: boolean;
}

/** Fits a whole track and the site together, after the fact. Each round of matching takes a new graph. */
export function smooth(
  records: readonly FrameRecord[],
  model: MotionModel,
  start: (() => Transition) | undefined,
  nextGraph: () => FactorGraph<Keyframe>,
  fixOf: FixOf,
): Estimate[] {
  const estimates = records.map(({ estimate }) => estimate);
  const placed = records.filter(({ frame }) => frame).map(nodeOf);
  retrace(placed);
  const first = placed.findIndex(({ isTrusted }) => isTrusted);
  const nodes = placed.slice(first, placed.findLastIndex(({ isTrusted }) => isTrusted) + 1);
  const offset = records.length - placed.length + first;
  for (let round = 0; first >= 0 && round < SMOOTHER.rounds; round++) {
    const keyframes = keyframesOf(nodes, model, offset === 0 ? start?.() : undefined);
    const graph = nextGraph();
    const fixes: (Fix | undefined)[] = [];
    graph.smooth(keyframes, SMOOTHER, (keyframe, covariance) =>
      fixes.push(fixOf(keyframe, covariance)),
    );
    if (fixes.includes(undefined)) break;
    fixes.reverse().forEach((fix, k) => {
      const estimate = estimates[offset + k];
      nodes[k].guess = keyframes[k].state.map(({ value }) => value);
      estimates[offset + k] = {
        ...estimate,
        status: nodes[k].isTrusted ? 'tracking' : estimate.status,
        fix,
      };
    });
  }
  return estimates;
}

function nodeOf({ frame, keyframe, accelerationDensity, isTrusted }: FrameRecord): Node {
  const { best, ...rest } = frame!;
  const { lineage, manoeuvreVariance } = best;
  const guess = keyframe?.state.map(({ value }) => value) ?? [...best.mean];
  return {
    ...rest,
    accelerationDensity,
    guess,
    variance: varianceOf(best),
    manoeuvreVariance,
    lineage,
    isTrusted,
  };
}

/** Walks back from each trusted stretch into the frames before it, in which the agent was searched for. */
function retrace(nodes: readonly Node[]): void {
  for (let k = nodes.length - 2; k >= 0; k--) {
    const [node, next] = [nodes[k], nodes[k + 1]];
    if (node.isTrusted || !next.isTrusted) continue;
    const [x, y] = next.guess;
    const variance =
      next.variance +
      (SMOOTHER.retraceSpeed * Math.min(MOTION.longestStep, next.time - node.time)) ** 2;
    const [found] =
      jointLikelihood(
        node.evidence,
        [x, y],
        variance,
      )?.({ x, y, xx: variance, xy: 0, yy: variance, logWeight: 0 }) ?? [];
    if (!found || found.logWeight < SMOOTHER.retraceFit * linksOf(node.evidence)) continue;
    node.guess = [found.x, found.y, next.guess[2], next.guess[3]];
    node.variance = (found.xx + found.yy) / 2;
    node.manoeuvreVariance = SMOOTHER.retraceManoeuvre;
    node.lineage = next.lineage;
    node.isTrusted = true;
  }
}

/** Matches each frame anew, with the map as it stands. */
function keyframesOf(nodes: readonly Node[], model: MotionModel, start?: Transition): Keyframe[] {
  const keyframes: Keyframe[] = [];
  let lineage: number | undefined;
  nodes.forEach((node, k) => {
    const { time, travelled, guess, variance, isTrusted } = node;
    const position: Point = [guess[0], guess[1]];
    const previous = keyframes.at(-1);
    const isRestart = isTrusted && node.lineage !== lineage;
    if (isTrusted) lineage = node.lineage;
    const transition = isRestart
      ? ((previous ? undefined : start) ?? beginAt(position, MOTION.vagueSigma))
      : model.advance(previous!.state, {
          ...node,
          elapsed: Math.min(MOTION.longestStep, time - nodes[k - 1].time),
          odometry: odometryBetween(nodes[k - 1].odometry, node.odometry),
        });
    const moment = { time, travelled, positionVariance: variance, isRestart };
    const keyframe = new Keyframe(
      moment,
      withHeading(transition, guess.at(HEADING), ODOMETRY.alignmentSigma),
      guess,
      previous,
    );
    for (const part of isTrusted ? node.evidence : [])
      part.associate(position, variance + SMOOTHER.mapShift ** 2).addFactors(keyframe);
    keyframes.push(keyframe);
  });
  return keyframes;
}
