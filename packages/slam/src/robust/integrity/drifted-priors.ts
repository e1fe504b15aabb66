import type { CovarianceOf, Parameter } from '@mint-uwb/estimation';
import type { Diagnosis } from '../../tracker';
import type { Links } from '../models/link';
import { INTEGRITY } from '../tuning';
import { heightDiagnosis, offsetDiagnosis } from './rivals';

/** The mistakes that the estimate has absorbed by itself: offsets or a height far from what was given. */
export function driftedPriors(
  { site, height, agentHeight }: Links,
  covariance: CovarianceOf,
): Diagnosis[] {
  const isBeyond = (parameter: Parameter, given: number, usual: number): boolean =>
    parameter.column >= 0 &&
    Math.abs(parameter.value - given) >
      usual + INTEGRITY.sigmas * Math.sqrt(covariance(parameter, parameter));
  const usual = site.ruler ? INTEGRITY.usualChipOffset : INTEGRITY.usualOffset;
  const anchors = site.anchors.filter(({ offset }) => offset && offset.column >= 0);
  const off = anchors.filter(({ offset, givenOffset }) => isBeyond(offset!, givenOffset, usual));
  const extras = off.map(({ offset, givenOffset }) => offset!.value - givenOffset);
  const diagnoses =
    off.length > 1 &&
    off.length === anchors.length &&
    Math.max(...extras) - Math.min(...extras) < usual
      ? [offsetDiagnosis(extras.reduce((a, b) => a + b) / off.length, off[0].givenOffset)]
      : off.map(({ id, givenOffset }, i) => offsetDiagnosis(extras[i], givenOffset, id));
  if (
    height &&
    agentHeight !== undefined &&
    isBeyond(height.mean, agentHeight, INTEGRITY.usualHeight)
  ) {
    diagnoses.push(heightDiagnosis(height.mean.value, agentHeight));
  }
  return diagnoses;
}
