import { associationProbabilities, rangeErrorDensity } from '@mint-uwb/estimation';
import type { WeightedPair } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Source } from '../map/source';
import type { Expectation } from './expectation';
import type { Link, Path } from './link';

/** A less likely match is not worth a measurement update. */
const LEAST_PROBABILITY = 0.3;

/** A measured path that is taken for a source's. */
export interface Observation {
  source: Source;
  readonly path: Path;
  /** The path's range, less what walls in the way delay it by. */
  readonly range: number;
  /** Of the range, without the map's part. */
  variance: number;
  /** That the path is this source's. */
  probability: number;
  /** From 0 to 1: how well the range fitted when last looked at. */
  trust: number;
}

/** What became of one expected path. */
export interface Outcome {
  readonly expectation: Expectation;
  /** The probability that it was heard. */
  heard: number;
  /** How much likelier the link is with this path in the map than without. */
  likelihoodRatio: number;
  /** Most likely first. */
  readonly observations: Observation[];
}

function associateLink(
  link: Link,
  outcomes: readonly Outcome[],
  [x, y]: Point,
  positionVariance: number,
): void {
  const pairs: WeightedPair[] = [];
  outcomes.forEach((outcome, expected) => {
    const {
      options,
      missProbability,
      scale,
      offset,
      heightSquared,
      x: sourceX,
      y: sourceY,
    } = outcome.expectation;
    const range =
      scale * Math.sqrt((x - sourceX) ** 2 + (y - sourceY) ** 2 + heightSquared) + offset;
    for (const option of options) {
      const weight =
        option.weight * rangeErrorDensity(option.range - range, option.variance + positionVariance);
      pairs.push({ expected, measured: option.index, ratio: weight / missProbability });
    }
  });
  for (const path of link.paths) path.claimed = 0;
  associationProbabilities(pairs).forEach((probability, i) => {
    const outcome = outcomes[pairs[i].expected];
    const path = link.paths[pairs[i].measured];
    outcome.heard += probability;
    path.claimed += probability;
    if (probability < LEAST_PROBABILITY) return;
    const { sighting, offset, channelVariance } = outcome.expectation;
    const { source } = sighting;
    const range = path.range - (offset - source.radio.offset.value);
    const variance = path.variance + channelVariance + Math.max(0, source.hearing.excessVariance);
    outcome.observations.push({ source, path, range, variance, probability, trust: 1 });
  });
  for (const outcome of outcomes) {
    outcome.observations.sort((a, b) => b.probability - a.probability);
    outcome.likelihoodRatio =
      outcome.expectation.missProbability / Math.max(1e-9, 1 - outcome.heard);
  }
}

/** Shares the measured paths out among the expected ones, at a position that is known well. */
export function associate(
  links: readonly Link[],
  expectations: readonly Expectation[],
  position: Point,
  positionVariance: number,
): Outcome[] {
  const outcomes = expectations.map((expectation): Outcome => ({
    expectation,
    heard: 0,
    likelihoodRatio: 1,
    observations: [],
  }));
  for (const link of links) {
    associateLink(
      link,
      outcomes.filter(({ expectation }) => expectation.link === link),
      position,
      positionVariance,
    );
  }
  return outcomes;
}

/** Degrees of freedom of the Student's t that stands for a matched range's error. */
const TAIL_FREEDOM = 5;

/** The weight of a range that is off by so many squared standard deviations. */
export function trustIn(squaredError: number): number {
  return Math.min(1, (TAIL_FREEDOM + 1) / (TAIL_FREEDOM + squaredError));
}
