import type { Parameter } from '../map/parameter';
import { AGENT } from '../motion/motion-model';

/**
 * All that frames before the window say of its first state and of the map, as the cost
 * d' A d / 2 - b' d, where d is the distance from `reference`. The parameters' own priors are apart.
 */
export class Marginal {
  /** `system` is [A b]. The agent's state comes first, then `parameters`. */
  constructor(
    private readonly parameters: Parameter[],
    private readonly reference: number[],
    private readonly system: number[][],
  ) {}

  static ofState(mean: readonly number[], variances: readonly number[]): Marginal {
    const rows = variances.map((variance, i) =>
      Array.from({ length: AGENT + 1 }, (_, j) => (i === j ? 1 / variance : 0)),
    );
    return new Marginal([], [...mean], rows);
  }

  /** Calls `add` for each entry of the system about today's values. Column -1 is the right-hand side. */
  forEach(
    state: readonly number[],
    add: (row: number, column: number, value: number) => void,
  ): void {
    const columns = [...state.keys(), ...this.parameters.map(({ column }) => column)];
    const distances = [...state, ...this.parameters.map(({ value }) => value)].map(
      (value, i) => value - this.reference[i],
    );
    this.system.forEach((row, i) => {
      let right = row[columns.length];
      for (let j = 0; j < columns.length; j++) {
        right -= row[j] * distances[j];
        if (columns[i] <= columns[j]) add(columns[i], columns[j], row[j]);
      }
      add(columns[i], -1, right);
    });
  }

  /** Integrates a parameter out, under its own prior. */
  remove(parameter: Parameter): void {
    const k = AGENT + this.parameters.indexOf(parameter);
    if (k < AGENT) return;
    const [pivotRow] = this.system.splice(k, 1);
    const precision = parameter.priorSigma ** -2;
    pivotRow[k] += precision;
    pivotRow[pivotRow.length - 1] += precision * (parameter.priorMean - this.reference[k]);
    for (const row of this.system) {
      const factor = row[k] / pivotRow[k];
      for (let j = 0; j < row.length; j++) row[j] -= factor * pivotRow[j];
      row.splice(k, 1);
    }
    this.reference.splice(k, 1);
    this.parameters.splice(k - AGENT, 1);
  }
}
