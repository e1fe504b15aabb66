import type { Parameter } from '../map/parameter';

/** The prior that holds a parameter, as a share of its dead zone. */
const HELD = 0.004;

/**
 * Holds a parameter at its given value while the data put it within its dead zone, and frees it when
 * they put it outside or cannot tell. `variance` is from a fit; the choice counts from the next one.
 */
export function applyDeadZone(parameter: Parameter, variance: number): void {
  const { deadZone, given, value, priorSigma } = parameter;
  // Taking the prior's share back out leaves what the data alone say.
  const dataShare = 1 - variance / priorSigma ** 2;
  const isWithin =
    Math.abs(value - given.mean) < deadZone * dataShare &&
    variance < dataShare * (deadZone / 2) ** 2;
  parameter.priorSigma = isWithin ? HELD * deadZone : given.sigma;
}
