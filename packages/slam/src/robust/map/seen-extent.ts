/** In metres. */
const BIN = 0.2;
/** A bin is wall once its reflections were heard this much more than they were missed. */
const ENOUGH = 1.5;
/** Evidence saturates here, so that a wall that is taken away is forgotten in bounded time. */
const SATURATION = 12;
/** In metres. Two heard stretches are one wall across a gap this long that nothing speaks against. */
const LONGEST_BRIDGE = 2;

/** Which stretches of a discovered wall's line really reflect. */
export class SeenExtent {
  private readonly evidence = new Map<number, number>();
  private cached?: [start: number, end: number][];

  /** Adds evidence at a place: about 1 for a reflection heard, negative for one that failed to show. */
  add(along: number, amount: number): void {
    const bin = Math.floor(along / BIN);
    const before = this.evidence.get(bin) ?? 0;
    const after = Math.max(-SATURATION, Math.min(SATURATION, before + amount));
    this.evidence.set(bin, after);
    if (before >= ENOUGH !== after >= ENOUGH || before <= -ENOUGH !== after <= -ENOUGH) {
      this.cached = undefined;
    }
  }

  /** Takes a stretch as seen, as a saved map has it. */
  assume(start: number, end: number): void {
    for (let along = start + BIN / 2; along < end; along += BIN) this.add(along, SATURATION / 2);
  }

  get pieces(): readonly [start: number, end: number][] {
    return (this.cached ??= this.findPieces());
  }

  private findPieces(): [number, number][] {
    const pieces: [number, number][] = [];
    let refuted = 0;
    for (const [bin, evidence] of [...this.evidence].sort((a, b) => a[0] - b[0])) {
      if (evidence <= -ENOUGH) refuted++;
      if (evidence < ENOUGH) continue;
      const last = pieces.at(-1);
      // One bad bin is a passing shadow; a doorway takes several.
      if (last && refuted < 3 && bin * BIN - last[1] <= LONGEST_BRIDGE) last[1] = (bin + 1) * BIN;
      else pieces.push([bin * BIN, (bin + 1) * BIN]);
      refuted = 0;
    }
    return pieces.filter(([start, end]) => end - start > 1.5 * BIN);
  }
}
