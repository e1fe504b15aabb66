import type { ComplexBuffer } from '@mint-uwb/signal';
import type { PulseTemplate } from '../extraction/pulse-template';

/** A pulse in a response. */
export interface Peak {
  /** A fractional sample index. */
  position: number;
  re: number;
  im: number;
}

export const powerOf = (peak: Peak): number => peak.re * peak.re + peak.im * peak.im;

const magnitudeAt = ({ re, im }: ComplexBuffer, i: number): number =>
  Math.sqrt(re[i] * re[i] + im[i] * im[i]);

/**
 * The pulse at the maximum nearest to a sample. Diffuse multipath has the pulse's own
 * spectrum, so the response's peak is a better estimate than a second, matched filtering would give.
 */
export function measurePeak(residual: ComplexBuffer, template: PulseTemplate, near: number): Peak {
  const { re, im } = residual;
  let i = Math.max(1, Math.min(re.length - 2, near));
  if (i > 1 && magnitudeAt(residual, i - 1) > magnitudeAt(residual, i)) i--;
  else if (i < re.length - 2 && magnitudeAt(residual, i + 1) > magnitudeAt(residual, i)) i++;
  const before = magnitudeAt(residual, i - 1);
  const after = magnitudeAt(residual, i + 1);
  const bend = before + after - 2 * magnitudeAt(residual, i);
  const shift = bend < 0 ? Math.max(-0.6, Math.min(0.6, (before - after) / (2 * bend))) : 0;
  const loss = template.magnitudeAt(-shift);
  return { position: i + shift, re: re[i] / loss, im: im[i] / loss };
}

export function subtractPeak(residual: ComplexBuffer, template: PulseTemplate, near: number): Peak {
  const peak = measurePeak(residual, template, near);
  template.add(residual, peak.position, -peak.re, -peak.im);
  return peak;
}

/**
 * Refines overlapping peaks together: each in turn is put back and estimated again with the others
 * gone. `peaks` are in order of position, and those within `reach` samples of each other overlap.
 */
export function refineOverlapping(
  peaks: Peak[],
  residual: ComplexBuffer,
  template: PulseTemplate,
  reach: number,
): void {
  for (let i = 0; i < peaks.length; i++) {
    const { position, re, im } = peaks[i];
    const overlaps =
      (i > 0 && position - peaks[i - 1].position < reach) ||
      (i + 1 < peaks.length && peaks[i + 1].position - position < reach);
    if (!overlaps) continue;
    template.add(residual, position, re, im);
    peaks[i] = subtractPeak(residual, template, Math.round(position));
  }
}
