import type { NoiseLevel } from './noise-level';

/** It keeps a prior with a sigma of zero invertible. */
const LEAST_VARIANCE = 1e-12;
/** A held parameter is estimated under this share of its variance, so no data can move it. */
const HELD = 1e-8;

/** One unknown number. What moves is a chain of these, one for each time. */
export class Variable {
  /** Its row and column in a graph's matrices, or -1 while it is in none. */
  column = -1;

  /** `value` is the estimate, at which factors are linearised. NaN leaves it to the prediction. */
  constructor(
    readonly name: string,
    public value = NaN,
  ) {}
}

/** One row of a Jacobian: the slopes of a function by the few variables that it depends on. */
export class Row {
  count = 0;
  readonly variables: Variable[] = [];
  readonly slopes: number[] = [];

  clear(): this {
    this.count = 0;
    return this;
  }

  /** A variable may be added more than once: its slopes add up. */
  add(variable: Variable, slope: number): void {
    this.variables[this.count] = variable;
    this.slopes[this.count++] = slope;
  }

  /** Adds the slopes of a weighted sum, and returns its value. */
  addSum(terms: readonly (readonly [Variable, number])[]): number {
    let sum = 0;
    for (let i = 0; i < terms.length; i++) {
      this.add(terms[i][0], terms[i][1]);
      sum += terms[i][0].value * terms[i][1];
    }
    return sum;
  }
}

/** Where a variable comes from: x = f(earlier variables) + Gaussian noise. A prior, or a step of a process. */
export interface Conditional {
  readonly variable: Variable;
  /** Of the noise. It is positive, and includes the ratio of `level`. */
  readonly variance: number;
  readonly level?: NoiseLevel;
  /**
   * A relative error s of the ruler that measures the variable. The noise is then 1 / (1 + s) of its size:
   * otherwise a fit could lower its cost by stretching the ruler and shrinking all motion.
   */
  readonly ruler?: Variable;
  /** f at the variables' values. Adds df / dx to the row. */
  predict(row: Row): number;
}

export interface ParameterOptions {
  /** The errors that it has in common with others, each with a slope. These share none themselves. */
  readonly shared?: readonly (readonly [Parameter, number])[];
  /** Scales the prior's variance, and learns from the correction. */
  readonly level?: NoiseLevel;
  /** A held parameter keeps its value. Its error still counts in covariances: a consider analysis. */
  readonly isHeld?: boolean;
  /** A local parameter belongs to one graph, and is not pooled. It shares no errors. */
  readonly isLocal?: boolean;
}

/** A variable that does not change with time. It joins a graph when a factor first depends on it. */
export class Parameter extends Variable implements Conditional {
  readonly shared: readonly (readonly [Parameter, number])[];
  readonly level?: NoiseLevel;
  readonly isHeld: boolean;
  readonly isLocal: boolean;

  /** The prior: x = mean + sum of slope × shared error + an error of its own, of `sigma`. */
  constructor(
    name: string,
    public mean: number,
    public sigma: number,
    { shared = [], level, isHeld = false, isLocal = false }: ParameterOptions = {},
  ) {
    super(name, mean);
    this.shared = shared;
    this.level = isHeld ? undefined : level;
    this.isHeld = isHeld;
    this.isLocal = isLocal;
  }

  get variable(): Variable {
    return this;
  }

  /** Of its own error. */
  get ownVariance(): number {
    return this.sigma ** 2 * (this.level?.ratio ?? 1);
  }

  get variance(): number {
    return Math.max(LEAST_VARIANCE, this.ownVariance) * (this.isHeld ? HELD : 1);
  }

  predict(row: Row): number {
    let { mean } = this;
    for (const [error, slope] of this.shared) {
      mean += slope * (error.value - error.mean);
      row.add(error, slope);
    }
    return mean;
  }
}
