import { Row } from '@mint-uwb/estimation';
import type { Variable } from '@mint-uwb/estimation';

/** The slope of a prediction by a variable, as its row has it. */
export function slopeOf(part: { predict(row: Row): number }, by: Variable): number {
  const row = new Row();
  part.predict(row);
  return row.variables.reduce((sum, variable, a) => sum + (variable === by ? row.slopes[a] : 0), 0);
}

/** The largest difference between a row's slopes and central differences, over all of some variables. */
export function jacobianError(
  part: { predict(row: Row): number },
  variables: readonly Variable[],
): number {
  const errors = variables.map((variable) => {
    const { value } = variable;
    const [above, below] = [1e-6, -1e-6].map((step) => {
      variable.value = value + step;
      return part.predict(new Row());
    });
    variable.value = value;
    return Math.abs(slopeOf(part, variable) - (above - below) / 2e-6);
  });
  return Math.max(...errors);
}
