import { GaussianState, searchPosition } from '@mint-uwb/estimation';
import type { PositionGuess, RangeCue } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Covariance, Point } from '@mint-uwb/geometry';
import { VAGUE_VARIANCES } from '../motion/motion-model';
import type { Motion, MotionModel } from '../motion/motion-model';
import type { Barriers } from './barriers';
import {
  blend,
  conditioned,
  forgetMotion,
  guessOf,
  positionOf,
  separation,
  varianceOf,
} from './hypothesis';
import type { Hypothesis } from './hypothesis';
import type { Seed } from './seeds';

/** Sudden manoeuvres a second. */
const JUMP_RATE = 0.15;
/** The variance of the change of velocity in one: in m²/s² from a standstill, and in squares of the speed. */
const JUMP_FROM_REST = 1.2;
const JUMP_AT_SPEED = 2;
/** In metres a second. What goes faster than a runner does not turn on the spot. */
const FASTEST = 2.5;
/** In nepers. A hypothesis this far behind the leader is dropped. */
const DEPTH = 14;
/** How many hypotheses are kept while the position is known, and while it is not. */
const FEW = 5;
const MANY = 32;
/** In squared standard deviations: hypotheses this close are one. */
const SAME = 3;
/** In metres: hypotheses further apart than this, and than their own errors, are different answers. */
const DISTINCT = 0.3;
/** While searching, fits within this share of the best count as equal: the map's errors can do as much. */
const FIT_TOLERANCE = 0.1;
/**
 * In nepers a frame: what another answer must beat an established track by, on top of that share.
 * Without it, one that fits just as well, such as a mirror image, would take the lead by luck.
 */
const HANDICAP = 1.5;
/** In seconds: while searching, a lead that no new frame backs up fades over this time. */
const LEAD_MEMORY = 2;
/** In seconds: with nothing measured, the agent is taken to slow down over this time. */
const COASTING = 1;
/** In metres: how far inside a wall a position can seem to be because the wall is not where it is drawn. */
const WALL_DOUBT = 0.05;
/** In metres. A position gets no vaguer than this, however long nothing is heard. */
const VAGUEST = 30;
/** In metres. Hypotheses this close hear the same paths. */
const SAME_VIEW = 0.25;

/** One frame, as the bank needs it. */
export interface BankInput {
  readonly motion: Omit<Motion, 'jumpVariance'>;
  /** The expected paths near a position of some variance. */
  readonly cuesAt: (position: Point, variance: number) => readonly RangeCue[];
  /** From 0 to 1: how much of the frame's evidence is new. */
  readonly weight: number;
  readonly seeds: readonly Seed[];
  /** The log-weight that a seed starts with, against the leader's 0. */
  readonly seedLogWeight: number;
  readonly isSearching: boolean;
}

interface Offspring {
  readonly parent?: Hypothesis;
  readonly prior: GaussianState;
  readonly guess: PositionGuess;
  readonly jumpVariance: number;
  /** The log-likelihood ratio of the frame, the odds of the manoeuvre included. */
  readonly fit: number;
  logWeight: number;
}

/** Keeps several positions alive, so that no single frame's association is final. */
export class HypothesisBank {
  /** Best first, with the leader's log-weight at 0. */
  hypotheses: Hypothesis[] = [];
  /** Whether the last frame had any path to expect. */
  wasInformed = false;
  private lineages = 0;

  constructor(
    private readonly model: MotionModel,
    private readonly barriers: Barriers,
  ) {}

  get leader(): Hypothesis | undefined {
    return this.hypotheses[0];
  }

  start(state: GaussianState, hasHeading: boolean): void {
    this.hypotheses = [
      {
        state,
        logWeight: 0,
        lineage: ++this.lineages,
        hasHeading,
        fit: 0,
        jumpVariance: 0,
        correction: [0, 0],
      },
    ];
  }

  step(input: BankInput): void {
    this.wasInformed = false;
    const offspring = [...this.advance(input), ...this.sow(input)];
    const bestFit = offspring.reduce((best, { fit }) => Math.max(best, fit), -Infinity);
    const tolerance = input.isSearching ? FIT_TOLERANCE * Math.max(0, bestFit) : 0;
    const handicap = HANDICAP + FIT_TOLERANCE * Math.max(0, bestFit);
    const memory = input.isSearching ? Math.exp(-input.motion.elapsed / LEAD_MEMORY) : 1;
    for (const child of offspring) {
      const isChallenger = !input.isSearching && child.parent?.lineage !== this.leader?.lineage;
      const deficit = bestFit - child.fit + (isChallenger ? handicap : 0);
      // The slope within the tolerance keeps the better of two near twins ahead.
      const counted = Math.max(0.05 * deficit, deficit - tolerance);
      child.logWeight =
        (child.parent ? memory * child.parent.logWeight : input.seedLogWeight) -
        input.weight * counted;
    }
    this.select(offspring, input.isSearching ? MANY : FEW);
  }

  /** The probability that the agent is somewhere else than the leader says. */
  doubt(): number {
    const [leader] = this.hypotheses;
    let total = 0;
    let elsewhere = 0;
    for (const hypothesis of this.hypotheses) {
      const weight = Math.exp(hypothesis.logWeight);
      total += weight;
      const isFar = distance(positionOf(hypothesis), positionOf(leader)) > DISTINCT;
      if (isFar && separation(leader.state, guessOf(hypothesis.state)) > 3 * SAME)
        elsewhere += weight;
    }
    return elsewhere / total;
  }

  /** The mean square distance of the hypotheses from the leader. */
  spread(): Covariance {
    const [x, y] = positionOf(this.hypotheses[0]);
    const sum = [0, 0, 0];
    let total = 0;
    for (const { state, logWeight } of this.hypotheses) {
      const weight = Math.exp(logWeight);
      const dx = state.mean[0] - x;
      const dy = state.mean[1] - y;
      sum[0] += weight * dx * dx;
      sum[1] += weight * dx * dy;
      sum[2] += weight * dy * dy;
      total += weight;
    }
    return [sum[0] / total, sum[1] / total, sum[2] / total];
  }

  /** Moves each hypothesis on, smoothly and with a manoeuvre, and finds the positions that fit the frame. */
  private advance({ motion, cuesAt }: BankInput): Offspring[] {
    const offspring: Offspring[] = [];
    const views: { position: Point; variance: number; cues: readonly RangeCue[] }[] = [];
    const jumpProbability = Math.min(0.5, JUMP_RATE * motion.elapsed);
    for (const parent of this.hypotheses) {
      if (varianceOf(parent) > VAGUEST ** 2) forgetMotion(parent, VAGUEST ** 2 / 2);
      const stride = parent.hasHeading ? motion.stride : undefined;
      parent.hasHeading &&= stride !== undefined || motion.elapsed === 0;
      const speedSquared = parent.state.mean[2] ** 2 + parent.state.mean[3] ** 2;
      const jumpVariances = [
        0,
        JUMP_FROM_REST + JUMP_AT_SPEED * Math.min(speedSquared, FASTEST ** 2),
      ];
      const priors = jumpVariances.map((jumpVariance) => {
        const state = parent.state.clone();
        this.model.predict(state, { ...motion, stride, jumpVariance });
        return state;
      });
      const position = this.barriers.stop(positionOf(parent), positionOf({ state: priors[0] }));
      const variance = varianceOf({ state: priors[1] });
      let view = views.find(
        (other) => distance(other.position, position) < SAME_VIEW && variance < 2 * other.variance,
      );
      if (!view) views.push((view = { position, variance, cues: cuesAt(position, variance) }));
      this.wasInformed ||= view.cues.length > 0;

      for (const [jump, prior] of priors.entries()) {
        if (view.cues.length === 0)
          for (const v of [2, 3]) prior.mean[v] *= Math.exp(-motion.elapsed / COASTING);
        const odds = Math.log(jump ? jumpProbability : 1 - jumpProbability);
        if (odds === -Infinity) continue;
        for (const guess of searchPosition(guessOf(prior), view.cues)) {
          const fit = guess.logWeight + odds + this.keepOffWalls(positionOf(parent), guess);
          offspring.push({
            parent,
            prior,
            guess,
            jumpVariance: jumpVariances[jump],
            fit,
            logWeight: 0,
          });
        }
      }
    }
    return offspring;
  }

  /** Stops a guess at any wall between it and where it came from. Returns the log-odds of that. */
  private keepOffWalls(from: Point, guess: PositionGuess): number {
    const wanted: Point = [guess.x, guess.y];
    const stop = this.barriers.stop(from, wanted);
    [guess.x, guess.y] = stop;
    return (-0.5 * distance(wanted, stop) ** 2) / (guess.xx + guess.yy + WALL_DOUBT ** 2);
  }

  private sow({ seeds, cuesAt }: BankInput): Offspring[] {
    return seeds.flatMap(({ position, variance }) => {
      const prior = new GaussianState(
        [...position, 0, 0, 0],
        [variance, variance, ...VAGUE_VARIANCES.slice(2)],
      );
      const cues = cuesAt(position, variance);
      this.wasInformed ||= cues.length > 0;
      return searchPosition(guessOf(prior), cues)
        .slice(0, 2)
        .map((guess) => ({ prior, guess, jumpVariance: 0, fit: guess.logWeight, logWeight: 0 }));
    });
  }

  private select(offspring: Offspring[], most: number): void {
    offspring.sort((a, b) => b.logWeight - a.logWeight);
    const kept: Hypothesis[] = [];
    for (const { parent, prior, guess, jumpVariance, fit, logWeight } of offspring) {
      if (logWeight < offspring[0].logWeight - DEPTH) break;
      const twin = kept.find(({ state }) => separation(state, guess) < SAME);
      // A seed that finds a known answer adds nothing to it.
      if (twin ? !parent : kept.length >= most) continue;
      const state = conditioned(prior, guess);
      if (twin) {
        const ratio = Math.exp(logWeight - twin.logWeight);
        const share = ratio / (1 + ratio);
        if (twin.hasHeading === parent!.hasHeading) blend(twin.state, state, share);
        twin.jumpVariance += share * (jumpVariance - twin.jumpVariance);
        twin.logWeight += Math.log1p(ratio);
      } else {
        const correction: Point = [state.mean[2] - prior.mean[2], state.mean[3] - prior.mean[3]];
        const lineage = parent?.lineage ?? ++this.lineages;
        kept.push({
          state,
          logWeight,
          lineage,
          hasHeading: parent?.hasHeading ?? false,
          fit,
          jumpVariance,
          correction,
        });
      }
    }
    kept.sort((a, b) => b.logWeight - a.logWeight);
    const best = kept[0]?.logWeight;
    for (const hypothesis of kept) hypothesis.logWeight -= best;
    this.hypotheses = kept;
  }
}
