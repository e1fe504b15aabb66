import type { NoiseLevel } from './noise-level';
import type { Conditional, Row, Variable } from './variable';

/** Degrees of freedom of Student's t, for a measurement under and over its prediction. */
export type Tails = readonly [under: number, over: number];

/** One scalar measurement: measured = h(x) + noise. Filter, window fit and smoother all take it. */
export interface Factor {
  readonly measured: number;
  readonly variance: number;
  /** From 0 to 1: the exponent of its likelihood. At 0 the factor is left out. */
  readonly exponent: number;
  /** Without them, the noise is Gaussian. */
  readonly tails?: Tails;
  /** Learns the noise's size from this factor's residual. `variance` must include its ratio. */
  readonly level?: NoiseLevel;
  /** From 0 to 1: what the tails made of the last residual. The graph writes it. */
  robustWeight: number;
  /** h(x) at the variables' values. Adds dh / dx to the row. */
  predict(row: Row): number;
}

/** What happens at one time: variables begin, those that they replace end, and factors measure. */
export interface Step {
  /** Each may depend on those before it. */
  readonly process: readonly Conditional[];
  /** No factor of this step or a later one depends on these. */
  readonly retired: readonly Variable[];
  readonly factors: readonly Factor[];
}

/** The weight of a residual r in iteratively reweighted least squares: (ν + 1) / (ν + r² / σ²), up to 1. */
export function robustWeight({ tails }: Factor, residual: number, variance: number): number {
  if (!tails) return 1;
  const freedom = tails[residual < 0 ? 0 : 1];
  return Math.min(1, (freedom + 1) / (freedom + (residual * residual) / variance));
}

/** The loss, in nepers, that those weights minimise: Gaussian within one sigma, and Student's t beyond. */
export function loss({ tails, variance }: Factor, residual: number): number {
  const squared = (residual * residual) / variance;
  if (!tails || squared < 1) return squared / 2;
  const freedom = tails[residual < 0 ? 0 : 1];
  return (1 + (freedom + 1) * Math.log((freedom + squared) / (freedom + 1))) / 2;
}
