import { SPEED_OF_LIGHT } from '@mint-uwb/signal';

/**
 * The Cramér-Rao bound on the variance of a path's range, in square metres: c² / (8 π² β² SINR).
 * `sinr` is a power ratio, and `bandwidth` is the pulse's effective bandwidth β, in hertz.
 */
export function rangeVariance(sinr: number, bandwidth: number): number {
  return SPEED_OF_LIGHT ** 2 / (8 * Math.PI ** 2 * bandwidth ** 2 * sinr);
}
