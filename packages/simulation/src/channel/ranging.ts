import type { RangeSet } from '@mint-uwb/signal';
import type { Random } from '../random';
import { checkNotNegative, checkPositive } from '../simulation-error';
import type { ChannelPath } from './paths';
import { amplitudeOf, type ChannelOptions } from './settings';

/** False ranges spread evenly from 0 to this, in metres. */
const FALSE_RANGE_SPAN = 30;
/** A false range looks like a path of its length that kept about this share of its amplitude. */
const FALSE_RANGE_GAIN = 0.15;
/** A path must stand this many decibels above the noise to give a range. */
const DETECTION_MARGIN = 6;

/** A radio that reports ranges. Its `direct` range is the first path heard: a late one behind a wall. */
export function createRanger(
  kind: RangeSet['paths'],
  { ranging = {}, gain = 1, noiseLevel = -50 }: ChannelOptions,
): (anchor: string, paths: readonly ChannelPath[], random: Random) => RangeSet {
  const { sigma = 0.05, detectionProbability = 0.95, falseRanges = 1, scale = 1 } = ranging;
  checkNotNegative({ sigma, detectionProbability, falseRanges });
  checkPositive({ scale });
  const offsets = new Map(Object.entries(ranging.offsets ?? {}));
  const threshold = amplitudeOf(noiseLevel + DETECTION_MARGIN);

  return (anchor, paths, random) => {
    const audible = paths.filter(({ amplitude }) => Math.abs(amplitude) > threshold);
    const found = (kind === 'direct' ? audible.slice(0, 1) : audible)
      .filter(() => random.uniform() < detectionProbability)
      .map(({ range, amplitude }) => ({
        range: Math.max(0, scale * range + (offsets.get(anchor) ?? 0) + random.normal(sigma)),
        amplitude,
      }));
    for (let left = kind === 'direct' ? 0 : random.poisson(falseRanges); left > 0; left--) {
      const range = random.uniform(0, FALSE_RANGE_SPAN);
      const fading = Math.hypot(random.normal(), random.normal()) / Math.SQRT2;
      found.push({ range, amplitude: (FALSE_RANGE_GAIN * fading) / Math.max(1, range) });
    }
    found.sort((a, b) => a.range - b.range);
    return {
      kind: 'ranges',
      paths: kind,
      ranges: found.map(({ range }) => range),
      amplitudes: found.map(({ amplitude }) => gain * Math.abs(amplitude)),
      ...(sigma > 0 && { rangeSigma: sigma }),
    };
  };
}
