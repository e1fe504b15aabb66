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
}

/** An expected path, whose range is `scale * sqrt(distance² + heightSquared) + offset`. */
export interface RangeCue {
  readonly x: number;
  readonly y: number;
  readonly heightSquared: number;
  readonly scale: number;
  readonly offset: number;
  /** The probability that the path is not among the measurements. */
  readonly missProbability: number;
  readonly options: readonly RangeOption[];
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
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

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

/**
 * Weighs one cue. Options that would pin a vague guess down each go to `branches`. The others, and
 * "missed", are blended into the guess itself, as in probabilistic data association.
 */
function weigh(guess: PositionGuess, cue: RangeCue, branches: PositionGuess[]): void {
  const { x, y, xx, xy, yy, logWeight } = guess;
  const length = Math.sqrt((x - cue.x) ** 2 + (y - cue.y) ** 2 + cue.heightSquared) || 1e-9;
  const hx = (cue.scale * (x - cue.x)) / length;
  const hy = (cue.scale * (y - cue.y)) / length;
  const gainX = xx * hx + xy * hy;
  const gainY = xy * hx + yy * hy;
  const along = hx * gainX + hy * gainY;
  // A range is a circle, not a line: across a wide guess it bends by lateral² / (2 length).
  const lateral = xx + yy - along;
  const bend = (0.5 * lateral * lateral) / (length * length + Math.abs(lateral));
  const expected = cue.scale * length + cue.offset;

  let total = cue.missProbability;
  let shift = 0;
  let shrink = 0;
  for (const option of cue.options) {
    const error = option.range - expected;
    const variance = along + option.variance + bend;
    total += option.weight * tailDensity(error * error, variance);
    const weight = option.weight * coreDensity(error * error, variance);
    if (weight === 0) continue;
    const step = error / variance;
    if (along > BRANCH_RATIO * (option.variance + bend)) {
      branches.push({
        x: x + gainX * step,
        y: y + gainY * step,
        xx: xx - (gainX * gainX) / variance,
        xy: xy - (gainX * gainY) / variance,
        yy: yy - (gainY * gainY) / variance,
        logWeight: logWeight + Math.log(weight),
      });
    } else {
      total += weight;
      shift += weight * step;
      shrink += weight * (1 / variance - step * step);
    }
  }
  shift /= total;
  shrink = shrink / total + shift * shift;
  guess.x += gainX * shift;
  guess.y += gainY * shift;
  guess.xx -= gainX * gainX * shrink;
  guess.xy -= gainX * gainY * shrink;
  guess.yy -= gainY * gainY * shrink;
  guess.logWeight += Math.log(total);
}

/** Whether two guesses say the same: each lies within the other, and they are of one size. */
function agree(a: PositionGuess, b: PositionGuess): boolean {
  const areaA = a.xx * a.yy - a.xy * a.xy;
  const areaB = b.xx * b.yy - b.xy * b.xy;
  if (areaA > 6 * areaB || areaB > 6 * areaA) return false;
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return a.yy * dx * dx - 2 * a.xy * dx * dy + a.xx * dy * dy < 2 * areaA;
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

function prune(guesses: PositionGuess[], width: number): PositionGuess[] {
  guesses.sort((a, b) => b.logWeight - a.logWeight);
  const least = guesses[0].logWeight - BEAM_DEPTH;
  const kept: PositionGuess[] = [];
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
  const { x, y, xx, xy, yy, logWeight } = prior;
  let beam: PositionGuess[] = [{ x, y, xx, xy, yy, logWeight }];
  for (const cue of cues) {
    const count = beam.length;
    for (let i = 0; i < count; i++) weigh(beam[i], cue, beam);
    if (beam.length > count) beam = prune(beam, beamWidth);
  }
  return prune(beam, beamWidth);
}
