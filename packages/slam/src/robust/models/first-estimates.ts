import { Row } from '@mint-uwb/estimation';
import type { Factor, Variable } from '@mint-uwb/estimation';
import type { Keyframe } from '../tag/keyframe';
import { RANGING } from '../tuning';

/**
 * A factor that stays linearised at a keyframe's forecast: first-estimates Jacobians (FEJ). Slopes
 * from a fit depend on the very noise that they weigh. Where ranges leave offsets, scale or height
 * barely observable, that bias adds up, and the fit drags them to where the track looks smoothest.
 */
export function withFirstEstimates(factor: Factor, keyframe: Keyframe, scale: Variable): Factor {
  if (keyframe.age < RANGING.settling) return factor;
  const first = new Row();
  const { variables, slopes } = first;
  const intercept = keyframe.atForecast(() => {
    const predicted = factor.predict(first);
    // The slope by the scale is the length. Its quick changes are those of the track, and say nothing of the scale.
    variables.forEach((variable, i) => {
      const axis = keyframe.state.indexOf(variable);
      if (axis === 0 || axis === 1)
        slopes[variables.indexOf(scale)] -= slopes[i] * (variable.value - keyframe.centre[axis]);
    });
    return variables.reduce((rest, { value }, i) => rest - slopes[i] * value, predicted);
  });
  const { measured, variance, exponent, tails, level, robustWeight } = factor;
  const predict = (row: Row): number => {
    let sum = intercept;
    for (let i = 0; i < variables.length; i++) {
      row.add(variables[i], slopes[i]);
      sum += slopes[i] * variables[i].value;
    }
    return sum;
  };
  return { measured, variance, exponent, tails, level, robustWeight, predict };
}
