import { pathLength, predictRange } from '../positioning/range-model';
import type { RangeModel } from '../positioning/range-model';

/** A Gaussian guess of the agent's position, in metres and square metres. */
export interface PositionGuess {
  x: number;
  y: number;
  xx: number;
  xy: number;
  yy: number;
  /** The log-likelihood ratio of the measurements so far against their all being clutter. */
  logWeight: number;
}

/** A measured range that an expected path may have caused. */
export interface RangeOption {
  readonly range: number;
  /** Of the measurement and of the map together, in square metres. */
  readonly variance: number;
  /** The probability of detection over the density of clutter like this measurement, in metres. */
  readonly weight: number;
  /** Options with the same `peak` are one measurement, which has at most one cause. Default: the option itself. */
  readonly peak?: unknown;
}

/** An expected path. */
export interface RangeCue extends RangeModel {
  /** The probability that the path is not among the measurements. */
  readonly missProbability: number;
  readonly options: readonly RangeOption[];
  /** Makes it a difference, as in TDoA: the options are then its range less the range to this. */
  readonly reference?: RangeModel;
}

/** The share of ranges that overlap or diffraction throws off by several standard deviations. */
const TAIL_SHARE = 0.08;
/** The width of that tail, as a ratio of variances. */
const TAIL_VARIANCE = 9;
/** Squared standard deviations beyond which the core of the density is negligible. */
const CORE_GATE = 20;
/** A guess this many nepers behind the best is dropped. */
const BEAM_DEPTH = 11;
/** An option opens a branch when the guess is this much vaguer than the range, as a ratio of variances. */
const BRANCH_RATIO = 1.5;
/** Guesses are merged if their determinants are within this ratio, and they are this many squared sigmas apart. */
const SAME_SIZE = 6;
const SAME_PLACE = 2;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** A guess, with the probability that each peak in dispute is already spoken for. */
interface Branch extends PositionGuess {
  taken?: { readonly dispute: Dispute; readonly share: number; readonly next: Branch['taken'] };
}

/** The cues that may have caused one peak, in their order. */
type Dispute = { readonly cue: RangeCue; readonly option: RangeOption }[];

function coreDensity(squaredError: number, variance: number): number {
  if (squaredError > CORE_GATE * variance) return 0;
  return (
    ((1 - TAIL_SHARE) * Math.exp((-0.5 * squaredError) / variance)) /
    (ROOT_TWO_PI * Math.sqrt(variance))
  );
}

/** Student's t with three degrees of freedom. */
function tailDensity(squaredError: number, variance: number): number {
  const spread = 1 + squaredError / (3 * TAIL_VARIANCE * variance);
  return (TAIL_SHARE * 2) / (Math.PI * Math.sqrt(3 * TAIL_VARIANCE * variance) * spread * spread);
}

/** The density of a range error, per metre: Gaussian, with a heavy tail. */
export function rangeErrorDensity(error: number, variance: number): number {
  return coreDensity(error * error, variance) + tailDensity(error * error, variance);
}

/** The odds that a later cue takes a peak, against its missing or taking another. */
function laterClaims({ x, y, xx, yy }: PositionGuess, dispute: Dispute, after: RangeCue): number {
  let odds = 0;
  for (let i = dispute.length - 1; dispute[i].cue !== after; i--) {
    const { cue, option } = dispute[i];
    const expected =
      predictRange(cue, x, y) - (cue.reference ? predictRange(cue.reference, x, y) : 0);
    const weightOf = ({ weight, range, variance }: RangeOption): number =>
      weight * rangeErrorDensity(range - expected, variance + (xx + yy) / 2);
    let otherwise = cue.missProbability;
    for (const other of cue.options) if (other !== option) otherwise += weightOf(other);
    odds += weightOf(option) / otherwise;
  }
  return odds;
}

/**
 * Weighs one cue. Options that would pin a vague guess down each go to `branches`. The others, and
 * "missed", are blended into the guess itself, as in probabilistic data association.
 */
function weigh(
  guess: Branch,
  cue: RangeCue,
  disputes: readonly Dispute[],
  branches: Branch[],
): void {
  const { x, y, xx, xy, yy, logWeight, taken } = guess;
  const { reference } = cue;
  let expected = predictRange(cue, x, y);
  const length = pathLength(cue, expected);
  let hx = (cue.scale * (x - cue.x)) / length;
  let hy = (cue.scale * (y - cue.y)) / length;
  if (reference) {
    const range = predictRange(reference, x, y);
    expected -= range;
    hx -= (reference.scale * (x - reference.x)) / pathLength(reference, range);
    hy -= (reference.scale * (y - reference.y)) / pathLength(reference, range);
  }
  const gainX = xx * hx + xy * hy;
  const gainY = xy * hx + yy * hy;
  const along = hx * gainX + hy * gainY;
  // A range is a circle, not a line: across a wide guess it bends by lateral² / (2 length).
  const lateral = xx + yy - along;
  const bend = (0.5 * lateral * lateral) / (length * length + Math.abs(lateral));

  // The likelihood counts a peak as far as earlier cues have left it. The moments also yield to later ones.
  let total = cue.missProbability;
  let yielded = 0;
  let shift = 0;
  let shrink = 0;
  let best: { dispute: Dispute; weight: number } | undefined;
  for (let i = 0; i < cue.options.length; i++) {
    const option = cue.options[i];
    const dispute = disputes[i].length > 1 ? disputes[i] : undefined;
    let free = option.weight;
    for (let claim = dispute && taken; claim; claim = claim.next)
      if (claim.dispute === dispute) free *= 1 - claim.share;
    const error = option.range - expected;
    const variance = along + option.variance + bend;
    const tail = free * tailDensity(error * error, variance);
    const core = free * coreDensity(error * error, variance);
    total += tail;
    if (core === 0) continue;
    const step = error / variance;
    if (along > BRANCH_RATIO * (option.variance + bend)) {
      branches.push({
        x: x + gainX * step,
        y: y + gainY * step,
        xx: xx - (gainX * gainX) / variance,
        xy: xy - (gainX * gainY) / variance,
        yy: yy - (gainY * gainY) / variance,
        logWeight: logWeight + Math.log(core),
        taken: dispute ? { dispute, share: 1, next: taken } : taken,
      });
      continue;
    }
    const kept = dispute ? 1 / (1 + laterClaims(guess, dispute, cue)) : 1;
    if (dispute && core + tail > (best?.weight ?? 0)) best = { dispute, weight: core + tail };
    total += core;
    yielded += (1 - kept) * (core + tail);
    shift += kept * core * step;
    shrink += kept * core * (1 / variance - step * step);
  }
  shift /= total - yielded;
  shrink = shrink / (total - yielded) + shift * shift;
  guess.x += gainX * shift;
  guess.y += gainY * shift;
  guess.xx -= gainX * gainX * shrink;
  guess.xy -= gainX * gainY * shrink;
  guess.yy -= gainY * gainY * shrink;
  guess.logWeight += Math.log(total);
  if (best) guess.taken = { dispute: best.dispute, share: best.weight / total, next: taken };
}

/** Whether two guesses say the same: each lies within the other, and they are of one size. */
function agree(a: PositionGuess, b: PositionGuess): boolean {
  const areaA = a.xx * a.yy - a.xy * a.xy;
  const areaB = b.xx * b.yy - b.xy * b.xy;
  if (areaA > SAME_SIZE * areaB || areaB > SAME_SIZE * areaA) return false;
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return a.yy * dx * dx - 2 * a.xy * dx * dy + a.xx * dy * dy < SAME_PLACE * areaA;
}

function absorb(into: PositionGuess, other: PositionGuess): void {
  const ratio = Math.exp(other.logWeight - into.logWeight);
  const share = ratio / (1 + ratio);
  const dx = other.x - into.x;
  const dy = other.y - into.y;
  into.x += share * dx;
  into.y += share * dy;
  into.xx += share * (other.xx - into.xx + (1 - share) * dx * dx);
  into.xy += share * (other.xy - into.xy + (1 - share) * dx * dy);
  into.yy += share * (other.yy - into.yy + (1 - share) * dy * dy);
  into.logWeight += Math.log1p(ratio);
}

function prune(guesses: Branch[], width: number): Branch[] {
  guesses.sort((a, b) => b.logWeight - a.logWeight);
  const least = guesses[0].logWeight - BEAM_DEPTH;
  const kept: Branch[] = [];
  for (const guess of guesses) {
    if (guess.logWeight < least) break;
    const twin = kept.find((other) => agree(other, guess));
    if (twin) absorb(twin, guess);
    else if (kept.length < width) kept.push(guess);
  }
  return kept;
}

/**
 * The modes of the position's posterior when it is unknown which range belongs to which path, best
 * first. A beam search over the associations: give the most telling cues first.
 */
export function searchPosition(
  prior: Readonly<PositionGuess>,
  cues: readonly RangeCue[],
  { beamWidth = 8 }: { readonly beamWidth?: number } = {},
): PositionGuess[] {
  const byPeak = new Map<unknown, Dispute>();
  const disputes = cues.map((cue) =>
    cue.options.map((option) => {
      const dispute = byPeak.get(option.peak ?? option) ?? [];
      if (dispute.push({ cue, option }) === 1) byPeak.set(option.peak ?? option, dispute);
      return dispute;
    }),
  );
  const { x, y, xx, xy, yy, logWeight } = prior;
  let beam: Branch[] = [{ x, y, xx, xy, yy, logWeight, taken: undefined }];
  cues.forEach((cue, k) => {
    const count = beam.length;
    for (let i = 0; i < count; i++) weigh(beam[i], cue, disputes[k], beam);
    if (beam.length > count) beam = prune(beam, beamWidth);
  });
  return prune(beam, beamWidth).map(({ x, y, xx, xy, yy, logWeight }) => ({
    x,
    y,
    xx,
    xy,
    yy,
    logWeight,
  }));
}
