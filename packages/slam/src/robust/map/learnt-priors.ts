import type { JointEstimate } from '../fit/joint-estimate';
import type { Parameter } from './parameter';
import type { Radio } from './radio';
import type { Surface } from './surface';

/** The given sigma counts as this many walls that were measured. */
const PRIOR_WALLS = 3;
/** No plan is taken to be better than this share of its given sigma. */
const LEAST_RATIO = 0.4;

/**
 * Rescales the priors of one kind by MacKay's rule: the mean square correction, over the number of
 * parameters that the data, and not their priors, have determined.
 */
function rescale(parameters: readonly Parameter[], joint: JointEstimate): void {
  let squares = PRIOR_WALLS;
  let determined = PRIOR_WALLS;
  for (const parameter of parameters) {
    if (parameter.column < 0 || parameter.isInformed) continue;
    squares += ((parameter.value - parameter.given.mean) / parameter.given.sigma) ** 2;
    determined += Math.max(
      0,
      1 - joint.covarianceOf(parameter, parameter) / parameter.priorSigma ** 2,
    );
  }
  const ratio = Math.max(LEAST_RATIO, Math.sqrt(squares / determined));
  for (const parameter of parameters)
    if (!parameter.isInformed) parameter.priorSigma = ratio * parameter.given.sigma;
}

/**
 * Gives each radio's offset a heavy-tailed prior: most are calibrated, and one that the ranges pull
 * away from zero all the same is let go.
 */
export function loosenOffsets(radios: readonly Radio[]): void {
  for (const { offset } of radios) {
    offset.priorSigma = Math.max(offset.priorSigma, Math.abs(offset.value - offset.priorMean));
  }
}

/**
 * Learns how good the plan is from how far its walls had to be moved. That decides how much the plan
 * counts against the anchors in fixing the coordinates, and how far off a wall not yet heard may be.
 */
export function learnPlanQuality(walls: readonly Surface[], joint: JointEstimate): void {
  rescale(
    walls.map(({ offset }) => offset),
    joint,
  );
  rescale(
    walls.map(({ tilt }) => tilt),
    joint,
  );
  rescale([...new Set(walls.flatMap(({ shift }) => shift ?? []))], joint);
}
