import type { Point } from '@mint-uwb/geometry';
import { unfold } from '../map/unfold';
import type { Outcome } from './association';

/** In independent looks: the memory of a receiver's gain and of a wall's strength. */
const GAIN_MEMORY = 20;
const STRENGTH_MEMORY = 30;
/** In nepers. A person in the way must not drag the gain down at once. */
const LARGEST_GAIN_STEP = 0.5;
/** In nepers: no single frame proves a path. */
const MOST_EVIDENCE_A_LOOK = 3;
/** A miss counts less against a wall than a hit counts for it, since a shadow explains a miss too. */
const MISS_WEIGHT = 0.5;

function learnLevel({ expectation, observations: [best] }: Outcome, weight: number): void {
  if (Number.isNaN(best.path.level)) return;
  const { source, doubtful } = expectation.sighting;
  const { radio, hearing, surfaces } = source;
  const error = best.path.level - expectation.level;
  if (!source.isDirect) {
    hearing.addLevel(best.path.level - expectation.baseLevel, weight);
    if (surfaces.length === 1)
      surfaces[0].strength += (weight * (error + hearing.level)) / STRENGTH_MEMORY;
  } else if (!doubtful) {
    radio.gainCount = Math.min(GAIN_MEMORY, radio.gainCount + weight);
    radio.gain +=
      (weight * Math.max(-LARGEST_GAIN_STEP, Math.min(2 * LARGEST_GAIN_STEP, error))) /
      radio.gainCount;
    hearing.levelCount = radio.gainCount;
  }
}

function learnExtent({ expectation, heard }: Outcome, agent: Point, novelty: number): void {
  const { source, doubtful } = expectation.sighting;
  const seen = source.surfaces.length === 1 && source.surfaces[0].seen;
  const place = seen && unfold(source.radio.position, source.surfaces, agent)?.places[0];
  if (!seen || place === undefined || place === false) return;
  // An anchor that has never heard this wall may just have something in its way.
  const isWitness =
    source.hearing.peakEvidence > 10 && (!doubtful || source.surfaces[0].beyond(place) > 0);
  seen.add(
    place,
    novelty *
      (heard > 0.7 ? heard : isWitness ? -MISS_WEIGHT * expectation.audibility * (1 - heard) : 0),
  );
}

/**
 * Learns gains, strengths, presences and range errors from a frame at a trusted position. `novelty`,
 * up to 1, is how much of an independent look at the channel the frame is.
 */
export function learn(outcomes: readonly Outcome[], agent: Point, novelty: number): void {
  for (const outcome of outcomes) {
    const { expectation, heard, observations } = outcome;
    if (expectation.masked) continue;
    const { source, doubtful } = expectation.sighting;
    const { hearing } = source;
    hearing.adjustPresence(doubtful, novelty * (heard - 1 + expectation.missProbability));
    hearing.addEvidence(
      novelty * Math.min(MOST_EVIDENCE_A_LOOK, Math.log(outcome.likelihoodRatio)),
    );
    hearing.looks += novelty * (doubtful ? heard : 1);
    hearing.hits += novelty * heard;
    learnExtent(outcome, agent, novelty);
    if (observations.length === 0) continue;
    const { path, range, probability } = observations[0];
    hearing.sinrSum += novelty * heard * (path.sinr ?? 0);
    learnLevel(outcome, novelty * probability);
    const residual = range - source.locate().rangeFrom(agent[0], agent[1]);
    hearing.addResidual(
      residual,
      path.variance + expectation.channelVariance,
      novelty * probability,
    );
  }
}
