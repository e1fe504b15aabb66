import type { ComplexBuffer } from '@mint-uwb/signal';
import type { PulseTemplate } from './pulse-template';

/** Each round removes about nine tenths of the parabola's bias, at three samples a pulse. */
const BIAS_ROUNDS = 2;

/**
 * The fractional index of the pulse whose largest sample is at `index`.
 *
 * A parabola through three magnitudes is biased, because a pulse is no parabola. So the answer is
 * the position at which the template's own samples would give the same vertex.
 */
export function refinePeak(signal: ComplexBuffer, index: number, template: PulseTemplate): number {
  if (index <= 0 || index >= signal.re.length - 1) return index;
  const seen = vertex(
    magnitude(signal, index - 1),
    magnitude(signal, index),
    magnitude(signal, index + 1),
  );
  let offset = seen;
  for (let round = 0; round < BIAS_ROUNDS; round++) {
    offset +=
      seen -
      vertex(
        template.magnitudeAt(-1 - offset),
        template.magnitudeAt(-offset),
        template.magnitudeAt(1 - offset),
      );
  }
  return index + Math.max(-1, Math.min(1, offset));
}

function magnitude({ re, im }: ComplexBuffer, index: number): number {
  return Math.sqrt(re[index] * re[index] + im[index] * im[index]);
}

function vertex(before: number, middle: number, after: number): number {
  const curvature = before - 2 * middle + after;
  return curvature < 0 ? (before - after) / (2 * curvature) : 0;
}
