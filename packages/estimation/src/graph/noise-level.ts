export interface NoiseLevelOptions {
  /** In degrees of freedom: what the assumed size counts as against the residuals. */
  readonly confidence: number;
  /** In degrees of freedom: how much of earlier fits is remembered. None for priors, which each fit sees anew. */
  readonly memory?: number;
  /**
   * Counts a residual only as far as the data determine it. A fit's own bias can push a parameter that
   * they hardly see, and a prior that gave way to that would let it run off.
   */
  readonly isCautious?: boolean;
  /** The least and the greatest ratio. */
  readonly limits: readonly [number, number];
}

/**
 * A variance component: the ratio of a noise's true variance to the assumed one, learnt from the
 * residuals of a fit. After Förstner, and MacKay's rule for priors:
 *
 *   ratio = sum of squared residuals / sum of their redundancies,
 *
 * where a residual's redundancy, 1 - h P h' / variance, is the part that the fit has not absorbed.
 */
export class NoiseLevel {
  private squares = 0;
  private redundancy = 0;
  private newSquares = 0;
  private newRedundancy = 0;

  /** With a `parent`, that is what is assumed, and it learns from all of its children. */
  constructor(
    private readonly options: NoiseLevelOptions,
    readonly parent?: NoiseLevel,
  ) {}

  get ratio(): number {
    const { confidence, limits } = this.options;
    const assumed = this.parent?.ratio ?? 1;
    const ratio = (confidence * assumed + this.squares) / (confidence + this.redundancy);
    return Math.max(limits[0], Math.min(limits[1], ratio));
  }

  /** Takes a squared residual, over its variance at today's ratio. It counts once `settle` is called. */
  observe(squared: number, redundancy: number): void {
    if (!Number.isFinite(squared + redundancy)) return;
    const share = Math.max(0, Math.min(1, redundancy));
    this.collect(squared * this.ratio * (this.options.isCautious ? share : 1), share);
  }

  settle(): void {
    const { memory = 0 } = this.options;
    const kept = memory > 0 ? Math.exp(-this.newRedundancy / memory) : 0;
    this.squares = kept * this.squares + this.newSquares;
    this.redundancy = kept * this.redundancy + this.newRedundancy;
    this.newSquares = this.newRedundancy = 0;
  }

  private collect(squares: number, redundancy: number): void {
    this.newSquares += squares;
    this.newRedundancy += redundancy;
    this.parent?.collect(squares, redundancy);
  }
}
