import type { Step } from './factor';
import { Filter } from './filter';
import { Layout } from './layout';
import type { NoiseLevel } from './noise-level';
import type { Pool } from './pool';
import { System } from './system';
import { Parameter } from './variable';
import type { Row, Variable } from './variable';
import { Window } from './window';
import type { Share } from './window';

/** A fit is repeated, up to so many times, while it finds a prior's variance too small by this ratio. */
const MOST_ROUNDS = 5;
const LOOSENED = 1.3;

export interface FitOptions {
  /** The most Gauss-Newton iterations. Default 2. */
  readonly iterations?: number;
  /** The fit ends when no variable changes by more than this. Default 0.01. */
  readonly tolerance?: number;
  /** How many of the oldest steps to marginalise afterwards. Default 0. */
  readonly cut?: number;
  /** From 0 to 1: how much is then kept of all that the marginalised steps said. Default 1. */
  readonly fading?: number;
}

/** The covariance of two variables. */
export type CovarianceOf = (a: Variable, b: Variable) => number;

/**
 * One Gaussian estimate of moving variables and parameters, with three solvers for the same factors.
 * A Kalman filter takes each step as it comes. A fit over the window of recent steps now and then
 * replaces its state, which undoes early, poor linearisations and takes in factors that were added to
 * past steps. The smoother is that fit with a covariance for every step.
 *
 * A parameter stays in the graph until it is removed, so nothing that it shares with others is lost.
 */
export class FactorGraph<S extends Step = Step> {
  private readonly layout = new Layout();
  private readonly filter = new Filter(this.layout);
  private readonly window: Window<S>;
  private readonly share?: Share;
  private readonly backup = new System();
  /** The number of steps whose residuals no noise level has seen. */
  private unseen = 0;

  /**
   * Graphs with one pool learn from each other at each fit; only one of them may be unsuspended. Given a
   * graph, the new one takes its place in its pool.
   */
  constructor(pool?: Pool | FactorGraph<S>) {
    this.share = pool instanceof FactorGraph ? pool.share : pool && { pool, own: new System() };
    this.window = new Window(this.layout, this.share);
  }

  /** The window, oldest first. */
  get steps(): readonly S[] {
    return this.window.steps;
  }

  get parameters(): readonly Parameter[] {
    return this.layout.parameters;
  }

  /** Filters a step, and adds it to the window. */
  add(step: S): void {
    this.filter.step(step);
    this.window.steps.push(step);
    this.unseen++;
  }

  /** Calls `read` as if a step had been added, and then takes the step back. */
  preview<T>(step: Step, read: () => T): T {
    const { filter, backup, layout } = this;
    filter.prepare(step);
    backup.copy(filter.state);
    filter.step({ process: step.process, retired: [], factors: step.factors });
    const result = read();
    for (const { variable } of step.process) layout.retire(variable);
    filter.state.copy(backup);
    filter.writeValues();
    return result;
  }

  /** Fits the window, puts the result in the filter, and lets the noise levels learn from it. */
  fit(options: FitOptions = {}): void {
    const { window, filter } = this;
    for (let round = 0, isLoosened = true; isLoosened && round < MOST_ROUNDS; round++) {
      const levels = new Set<NoiseLevel>();
      this.optimise(options);
      window.covariances(filter.state, this.unseen, ({ process, factors }, covariance) => {
        window.observe(process, covariance, levels);
        window.observe(factors, covariance, levels);
      });
      window.observe(this.parameters, filter.state, levels);
      const before = this.parameters.map(({ variance }) => variance);
      for (const level of levels) level.settle();
      isLoosened = this.parameters.some(({ variance }, i) => variance > LOOSENED * before[i]);
      this.unseen = 0;
    }
    if (window.part?.vector.every(Number.isFinite))
      this.share!.pool.replace(this.share!.own, window.part);
    window.cut(options.cut ?? 0, options.fading ?? 1);
  }

  /**
   * Fits the window, and visits its steps from the last to the first, each with the covariance of its
   * own variables and the parameters. `steps` join the window first, unfiltered, so they need values.
   */
  smooth(
    steps: readonly S[],
    options: FitOptions,
    visit: (step: S, of: CovarianceOf) => void,
  ): void {
    const { window, layout } = this;
    for (const step of steps) {
      for (const { variable } of step.process) layout.place(variable);
      for (const variable of step.retired) layout.retire(variable);
      window.steps.push(step);
    }
    window.reweigh();
    this.optimise({ ...options, cut: 0 });
    window.covariances(this.filter.state, Infinity, (step, covariance) =>
      visit(step, (a, b) => this.covarianceIn(covariance, a, b)),
    );
  }

  /**
   * Moves the window's variables to the nearest optimum, and returns the cost there in nepers, or NaN
   * if the iterations did not suffice. The
   * filter is out of date until the next `fit`.
   */
  optimise({ iterations = 2, tolerance = 0.01, cut }: FitOptions): number {
    return this.window.optimise(iterations, tolerance, cut);
  }

  /** Returns a function that gives the variables and robust weights of the window today's values again. */
  snapshot(): () => void {
    const { steps, parameters } = this;
    const moving = steps.flatMap(({ process, retired }) => [
      ...retired,
      ...process.map(({ variable }) => variable),
    ]);
    const values = new Map(
      [...moving, ...parameters].map((variable) => [variable, variable.value]),
    );
    const weights = steps.flatMap(({ factors }) =>
      factors.map((factor) => [factor, factor.robustWeight] as const),
    );
    return () => {
      for (const parameter of parameters) parameter.value = parameter.mean;
      for (const [variable, value] of values) variable.value = value;
      for (const [factor, weight] of weights) factor.robustWeight = weight;
    };
  }

  /** Marginalises a parameter that no factor of the window depends on any more. */
  remove(parameter: Parameter): void {
    if (parameter.column < 0) return;
    this.window.marginalise(parameter);
    this.filter.state.reserve(this.layout.size);
    this.filter.marginalise(parameter);
    this.layout.removeParameter(parameter);
  }

  /** Lets go of the parameters, so that another graph can use them until `resume`. */
  suspend(): void {
    for (const parameter of this.parameters) parameter.column = -1;
  }

  resume(): void {
    this.layout.columns.forEach((variable, i) => variable && (variable.column = i));
    this.filter.writeValues();
  }

  /** Of two variables that are alive, or parameters. */
  readonly covariance: CovarianceOf = (a, b) => this.covarianceIn(this.filter.state, a, b);

  /** h P h', quickly: a parameter that is held or outside the graph counts as independent. */
  variance(row: Row): number {
    let variance = this.filter.state.quadratic(row);
    for (let a = 0; a < row.count; a++) {
      const variable = row.variables[a];
      if (!isUnestimated(variable)) continue;
      let own = variable.ownVariance;
      for (const [error, slope] of variable.shared)
        own += slope * slope * this.covariance(error, error);
      variance += row.slopes[a] ** 2 * own;
    }
    return Math.max(0, variance);
  }

  private covarianceIn(system: System, a: Variable, b: Variable): number {
    if (isUnestimated(b) && (b.shared.length > 0 || !isUnestimated(a))) [a, b] = [b, a];
    if (isUnestimated(a)) {
      let sum = a === b ? a.ownVariance : 0;
      for (const [error, slope] of a.shared) sum += slope * this.covarianceIn(system, error, b);
      return sum;
    }
    const at = (i: Variable, j: Variable): number =>
      system.matrix[i.column * system.stride + j.column];
    // A held parameter's error w moves an estimate x by cov(x, w) / var(w) of itself.
    const sensitivity = (x: Variable, held: Parameter): number =>
      held.shared.reduce((sum, [error, slope]) => sum - slope * at(x, error), at(x, held)) /
      held.variance;
    let sum = at(a, b);
    for (const parameter of this.parameters) {
      if (parameter.isHeld)
        sum += sensitivity(a, parameter) * parameter.ownVariance * sensitivity(b, parameter);
    }
    return sum;
  }
}

const isUnestimated = (variable: Variable): variable is Parameter =>
  variable instanceof Parameter && (variable.column < 0 || variable.isHeld);
