import { Elimination } from './elimination';
import { loss, robustWeight } from './factor';
import type { Factor, Step } from './factor';
import type { Layout } from './layout';
import type { NoiseLevel } from './noise-level';
import type { Pool } from './pool';
import { System } from './system';
import { Row } from './variable';
import type { Conditional, Parameter, Variable } from './variable';

/** In nepers. */
const NEGLIGIBLE_COST = 0.05;

/**
 * What the steps before a window say, as the cost d' A d / 2 - b' d, where d is the variables' distance
 * from their `reference`. The parameters' priors are not in it, so that their sizes can still be learnt.
 */
interface Marginal {
  readonly system: System;
  readonly reference: Map<Variable, number>;
}

/** A graph's pool, and the part of it that the graph has given. */
export interface Share {
  readonly pool: Pool;
  readonly own: System;
}

/** Robust least squares over a run of steps and the parameters, by Gauss-Newton. */
export class Window<S extends Step> {
  readonly steps: S[] = [];
  /** The negative log-posterior at the last `build`, up to a constant. */
  private cost = 0;
  private marginal: Marginal = { system: new System(), reference: new Map() };
  private next?: Marginal;
  private readonly row = new Row();
  private readonly elimination = new Elimination();
  private readonly covariance = new System();

  /** What this window would now give its pool. */
  part?: System;

  constructor(
    private readonly layout: Layout,
    private readonly share?: Share,
  ) {}

  /**
   * Gauss-Newton iterations, which leave their result in the variables. The first keeps the robust
   * weights, since a filter's residuals say little. A step that raises the cost is halved.
   * It prepares to drop the first `cut` steps. Returns the cost at the end, or NaN if it did not converge.
   */
  optimise(iterations: number, tolerance: number, cut = 0): number {
    let last: { cost: number; variables: Variable[]; steps: number[] } | undefined;
    for (let i = 0; i < iterations; i++) {
      this.build(i > 0, cut);
      const { cost } = this;
      // Two iterations leave no room to take a step back, so none is kept.
      if (iterations <= 2) {
        this.elimination.substitute((variable, step) => (variable.value += step));
        continue;
      }
      if (last && i > 1 && i < iterations - 1 && !(cost < last.cost + NEGLIGIBLE_COST)) {
        const { variables, steps } = last;
        variables.forEach((variable, k) => (variable.value -= steps[k] /= 2));
        continue;
      }
      const isFlat = last && Math.abs(cost - last.cost) < NEGLIGIBLE_COST;
      const { variables, steps } = (last = {
        cost,
        variables: [] as Variable[],
        steps: [] as number[],
      });
      this.elimination.substitute((variable, step) => {
        variable.value += step;
        variables.push(variable);
        steps.push(step);
      });
      if (i > 0 && (isFlat || steps.every((step) => Math.abs(step) < tolerance))) return cost;
    }
    return NaN;
  }

  /** Gives each factor the robust weight of its residual. */
  reweigh(): void {
    this.build(true, 0);
  }

  /** Builds and eliminates the normal equations at the variables' values. */
  private build(reweigh: boolean, cut: number): void {
    const { layout, row, elimination } = this;
    this.begin();
    const alive = layout.columns.map((): Variable | undefined => undefined);
    for (const variable of this.marginal.reference.keys()) alive[variable.column] = variable;
    this.steps.forEach(({ process, retired, factors }, k) => {
      for (const conditional of process) this.addConditional(conditional);
      for (const variable of retired) elimination.eliminate(variable);
      for (const factor of factors) {
        if (factor.exponent === 0) continue;
        const residual = factor.measured - factor.predict(row.clear());
        if (reweigh) factor.robustWeight = robustWeight(factor, residual, factor.variance);
        this.cost += factor.exponent * loss(factor, residual);
        this.add(residual, weightOf(factor));
      }
      if (k >= cut) return;
      for (const { variable } of process) alive[variable.column] = variable;
      for (const { column } of retired) alive[column] = undefined;
      if (k === cut - 1)
        this.prepareCut([
          ...alive.filter((variable) => variable !== undefined),
          ...layout.parameters,
        ]);
    });
    const { share } = this;
    share?.pool.place(layout);
    elimination.front.reserve(layout.size);
    const shared = new Set<Variable>(layout.parameters.filter(({ isLocal }) => !isLocal));
    for (const parameter of layout.parameters)
      if (parameter.isLocal) this.addConditional(parameter);
    for (const variable of layout.columns)
      if (variable && !shared.has(variable)) elimination.eliminate(variable);
    this.part = share?.pool.exchange(elimination.front, [...shared] as Parameter[], share.own);
    for (const parameter of shared) this.addConditional(parameter as Parameter);
    for (const parameter of shared) elimination.eliminate(parameter);
  }

  /**
   * After an iteration, writes the covariance of the variables that are alive at the end. Then visits
   * the last `count` steps backwards, each with the covariance of its own variables.
   */
  covariances(final: System, count: number, visit: (step: S, covariance: System) => void): void {
    const { steps, layout, elimination, covariance } = this;
    let end = elimination.count - layout.columns.filter(Boolean).length;
    final.reserve(layout.size);
    final.matrix.fill(0);
    elimination.extendCovariance(final, end, elimination.count);
    layout.columns.forEach((variable, i) => (final.vector[i] = variable?.value ?? 0));
    covariance.copy(final);
    for (let k = steps.length - 1; k >= Math.max(0, steps.length - count); k--) {
      elimination.extendCovariance(covariance, end - steps[k].retired.length, end);
      end -= steps[k].retired.length;
      visit(steps[k], covariance);
    }
  }

  /** Shows the residuals of some conditionals and factors to their noise levels, and collects those. */
  observe(
    parts: readonly (Conditional | Factor)[],
    covariance: System,
    levels: Set<NoiseLevel>,
  ): void {
    const { row } = this;
    for (const part of parts) {
      const weight = 'variable' in part ? 1 / part.variance : weightOf(part);
      if (!part.level || weight === 0) continue;
      const predicted = part.predict(row.clear());
      if ('variable' in part) row.add(part.variable, -1);
      const residual = ('variable' in part ? part.variable.value : part.measured) - predicted;
      part.level.observe(weight * residual * residual, 1 - weight * covariance.quadratic(row));
      for (let level: NoiseLevel | undefined = part.level; level; level = level.parent)
        levels.add(level);
    }
  }

  /** Drops the steps that the last iteration prepared to. What they say stays in the marginal. */
  cut(count: number, fading: number): void {
    if (count === 0) return;
    this.steps.splice(0, count);
    this.marginal = this.next!;
    const { matrix, vector } = this.marginal.system;
    for (const entries of [matrix, vector])
      for (let i = 0; i < entries.length; i++) entries[i] *= fading;
  }

  /** Integrates a parameter out of the marginal, under its prior. */
  marginalise(parameter: Parameter): void {
    if (!this.marginal.reference.has(parameter)) return;
    const { elimination } = this;
    this.begin();
    this.addConditional(parameter);
    elimination.eliminate(parameter);
    this.marginal.reference.delete(parameter);
    this.prepareCut([...this.marginal.reference.keys()]);
    this.marginal = this.next!;
  }

  /** Starts from the marginal, moved to today's values:  b -= A d. */
  private begin(): void {
    const { system, reference } = this.marginal;
    const { elimination } = this;
    elimination.begin(system);
    const { matrix, vector, stride } = elimination.front;
    const moved = new Float64Array(stride);
    for (const [{ column, value }, then] of reference) moved[column] = value - then;
    this.cost = 0;
    for (let i = 0; i < stride; i++) {
      let pull = 0;
      for (let j = 0; j < stride; j++)
        pull += matrix[j < i ? i * stride + j : j * stride + i] * moved[j];
      this.cost += moved[i] * (pull / 2 - vector[i]);
      vector[i] -= pull;
    }
  }

  private prepareCut(variables: readonly Variable[]): void {
    this.next = { system: new System(), reference: new Map(variables.map((v) => [v, v.value])) };
    this.next.system.copy(this.elimination.front);
  }

  private addConditional(conditional: Conditional): void {
    const { row } = this;
    const { variable, variance, ruler } = conditional;
    const residual = variable.value - conditional.predict(row.clear());
    const stretch = 1 + (ruler?.value ?? 0);
    row.add(variable, -1);
    if (ruler) row.add(ruler, -residual / stretch);
    this.cost += (stretch * residual) ** 2 / (2 * variance);
    this.add(residual, stretch ** 2 / variance);
  }

  private add(residual: number, weight: number): void {
    const { row, layout, elimination } = this;
    for (let a = 0; a < row.count; a++)
      if (row.variables[a].column < 0) layout.placeParameter(row.variables[a] as Parameter);
    elimination.front.reserve(layout.size);
    elimination.add(row, residual, weight);
  }
}

const weightOf = (factor: Factor): number =>
  (factor.exponent * factor.robustWeight) / factor.variance;
