import { LEARNING } from '../tuning';

export const clamp = (value: number, [least, most]: readonly number[]): number =>
  Math.max(least, Math.min(most, value));

/** What experience says about one VA's path. */
export class DetectionStatistics {
  /** The probability that the path is there, whether or not it stands above the floor. */
  presence: number;
  doubtfulPresence = LEARNING.doubtfulPresence;
  /** ln(amplitude) beyond what the gain, the walls and the range account for, and the looks behind it. */
  level = 0;
  levelCount = 0;
  /** The log-likelihood ratio that the path is real and not clutter, and the highest that it has been. */
  evidence = 0;
  peakEvidence = 0;
  /** The weight of all looks, and of those in which it was detected. */
  looks = 0;
  hits = 0;
  sinrSum = 0;
  /** The mean square residual beyond the predicted, in square metres. It can be negative. */
  private excess = 0;

  constructor(order: number) {
    this.presence = LEARNING.presenceByOrder[Math.min(order, LEARNING.presenceByOrder.length - 1)];
  }

  get reliability(): number {
    return (this.hits + 0.5) / (this.looks + 1);
  }

  get excessVariance(): number {
    return Math.max(0, this.excess);
  }

  /** `surprise` is the probability that the path was detected, less the predicted probability. */
  adjustPresence(isDoubtful: boolean, surprise: number): void {
    const key = isDoubtful ? 'doubtfulPresence' : 'presence';
    this[key] = clamp(this[key] + surprise / LEARNING.memory, LEARNING.presenceLimits);
  }

  addEvidence(nepers: number): void {
    this.evidence = clamp(this.evidence + nepers, [0, LEARNING.mostEvidence]);
    this.peakEvidence = Math.max(this.peakEvidence, this.evidence);
  }

  addLevel(level: number, weight: number): void {
    this.levelCount = Math.min(LEARNING.memory, this.levelCount + weight);
    this.level += (weight * (level - this.level)) / (this.levelCount + 1);
  }

  /** `variance` is what the residual was predicted to have, without the excess. */
  addResidual(residual: number, variance: number, weight: number): void {
    const limit = LEARNING.residualLimit ** 2 * (variance + this.excessVariance);
    const excess = Math.min(limit, residual * residual) - variance;
    this.excess += (weight * (excess - this.excess)) / LEARNING.residualMemory;
  }
}
