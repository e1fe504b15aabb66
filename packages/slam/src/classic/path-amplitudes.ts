import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { MatchedLink } from './match-paths';

/** For each of a link's sources, the response's magnitude where its path is expected, if there is a response. */
export function expectedLevels({
  observation,
  expected,
  images,
}: MatchedLink): (number | undefined)[] {
  const { response } = observation;
  return expected.map((range) => {
    if (!response) return undefined;
    const delay = (range + images.rangeOffset) / SPEED_OF_LIGHT;
    const index = Math.round((delay - response.startDelay) / response.sampleInterval);
    const { re, im } = response.values;
    return index >= 0 && index < re.length ? Math.sqrt(re[index] ** 2 + im[index] ** 2) : undefined;
  });
}

/** For each of a link's sources, whether another path is expected within `pulseLength` metres of its own. */
export function overlapsOf({ expected }: MatchedLink, pulseLength: number): boolean[] {
  const overlaps = expected.map(() => false);
  for (let i = 1; i < expected.length; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(expected[i] - expected[j]) < pulseLength) overlaps[i] = overlaps[j] = true;
    }
  }
  return overlaps;
}

/**
 * For each of a link's sources, a sample of its path's magnitude for the SINR estimator. Paths
 * that overlap give none, since they mix.
 *
 * The thesis samples associated paths only. But those are among the strongest peaks by
 * construction, which makes even clutter look steady. So a missed path gives its level instead.
 */
export function cleanAmplitudes(
  { observation, matches }: MatchedLink,
  levels: readonly (number | undefined)[],
  overlaps: readonly boolean[],
): (number | undefined)[] {
  const amplitudes = [...levels];
  for (const { expected, measured } of matches) {
    amplitudes[expected] = observation.paths[measured].amplitude;
  }
  return amplitudes.map((amplitude, i) => (overlaps[i] ? undefined : amplitude));
}
