/** One unknown that does not change with time, such as a wall's offset or a radio's delay. */
export class Parameter {
  value: number;
  /** What was given before any measurement. */
  readonly given: { readonly mean: number; readonly sigma: number };
  /** What is known of it apart from the joint estimate. */
  priorMean: number;
  priorSigma: number;
  /** Whether the prior holds what measurements said, as it does after a spell in the joint estimate. */
  isInformed = false;
  /** Its place in the joint estimate, or -1 while it is dormant. */
  column = -1;
  /** When a measurement last depended on it, in seconds. */
  lastUsed = -Infinity;

  /** Errors that no model covers can pass for a change of up to this much, which is then not believed. */
  deadZone = 0;

  /** One that is not `adjustable` keeps its value, and its uncertainty counts as noise. */
  constructor(
    mean: number,
    sigma: number,
    public adjustable = true,
  ) {
    this.given = { mean, sigma };
    this.value = this.priorMean = mean;
    this.priorSigma = sigma;
  }
}
