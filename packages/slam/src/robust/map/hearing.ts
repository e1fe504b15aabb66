/** How often a path of each order is there at all, until experience says otherwise. */
const PRESENCE_BY_ORDER = [0.92, 0.75, 0.55, 0.3];
/** The same for a path that a wall may block, or that meets a wall's line where none was seen yet. */
const DOUBTFUL_PRESENCE = 0.3;
/** No path is ever certain, since someone may step in, and none is ever given up for good. */
const PRESENCE_LIMITS = [0.04, 0.96];
/** In independent looks. About a metre of walking, over which a reflection keeps its strength. */
const MEMORY = 12;
/** In nepers. Evidence saturates here, so that what stops showing is doubted in bounded time. */
const MOST_EVIDENCE = 150;

/** What experience says about one source's path. */
export class Hearing {
  /** The probability that the path is there, whether or not it stands above the floor. */
  presence: number;
  doubtfulPresence = DOUBTFUL_PRESENCE;
  /** ln(amplitude) beyond what the gain, the walls and the range account for. */
  level = 0;
  /** The weight of the amplitudes that `level` rests on. */
  levelCount = 0;
  /** The log-likelihood ratio that the path is real and not clutter, and the highest that it has been. */
  evidence = 0;
  peakEvidence = 0;
  /** The weight of all looks, and of those in which it was heard. */
  looks = 0;
  hits = 0;
  sinrSum = 0;
  /** Range variance beyond the predicted, in square metres. It can be negative. */
  excessVariance = 0;
  /** The running mean of the residual, and the variance of the part of it that persists. */
  meanResidual = 0;
  persistentVariance = 0;

  constructor(order: number) {
    this.presence = PRESENCE_BY_ORDER[Math.min(order, PRESENCE_BY_ORDER.length - 1)];
  }

  get reliability(): number {
    return (this.hits + 0.5) / (this.looks + 1);
  }

  /** `surprise` is the probability that the path was heard, less the predicted probability. */
  adjustPresence(doubtful: boolean, surprise: number): void {
    const key = doubtful ? 'doubtfulPresence' : 'presence';
    this[key] = Math.max(
      PRESENCE_LIMITS[0],
      Math.min(PRESENCE_LIMITS[1], this[key] + surprise / MEMORY),
    );
  }

  addEvidence(nepers: number): void {
    this.evidence = Math.max(0, Math.min(MOST_EVIDENCE, this.evidence + nepers));
    this.peakEvidence = Math.max(this.peakEvidence, this.evidence);
  }

  addLevel(level: number, weight: number): void {
    this.levelCount = Math.min(MEMORY, this.levelCount + weight);
    this.level += (weight * (level - this.level)) / (this.levelCount + 1);
  }

  /** `variance` is what the residual was predicted to have, without `excessVariance`. */
  addResidual(residual: number, variance: number, weight: number): void {
    const limit = 3 * Math.sqrt(variance + Math.max(0, this.excessVariance));
    const clipped = Math.max(-limit, Math.min(limit, residual));
    const slowly = weight / (4 * MEMORY);
    this.excessVariance += slowly * (clipped * clipped - variance - this.excessVariance);
    // White noise is uncorrelated with the mean of its past, so this product sees only what persists.
    this.persistentVariance += slowly * (clipped * this.meanResidual - this.persistentVariance);
    this.meanResidual += (weight * (clipped - this.meanResidual)) / MEMORY;
  }
}
