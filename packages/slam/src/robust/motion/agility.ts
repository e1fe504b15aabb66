/** In m²/s³: from a steady walk to a trolley that is swung about. */
const LIMITS = [0.03, 20];
const INITIAL = 0.3;
/** In seconds: the span over which corrections of the velocity are added up. */
const SPAN = 0.4;
/** In seconds: how fast the estimate may change by a factor of e. */
const ADAPTATION = 1.5;

/**
 * Learns how hard the agent accelerates. In a filter with the right process noise the corrections of
 * the velocity are white, and their sum over a time T has the variance agility × T on each axis.
 */
export class Agility {
  /** The spectral density of white acceleration, in m²/s³. */
  value = INITIAL;
  private sumX = 0;
  private sumY = 0;

  observe(correctionX: number, correctionY: number, elapsed: number): void {
    const kept = Math.exp(-elapsed / SPAN);
    this.sumX = kept * this.sumX + correctionX;
    this.sumY = kept * this.sumY + correctionY;
    const expected = (2 * this.value * elapsed) / (1 - kept * kept);
    if (!(expected > 0)) return;
    const ratio = Math.min(6, (this.sumX ** 2 + this.sumY ** 2) / expected);
    const changed = this.value * Math.exp(((ratio - 1) * Math.min(elapsed, SPAN)) / ADAPTATION);
    this.value = Math.max(LIMITS[0], Math.min(LIMITS[1], changed));
  }
}
