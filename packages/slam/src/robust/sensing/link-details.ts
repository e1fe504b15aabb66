import type { Point } from '@mint-uwb/geometry';
import type { ImpulseResponse } from '@mint-uwb/signal';
import type { ExpectedPath, LinkDetail } from '../../tracker';
import { unfold } from '../map/unfold';
import type { Outcome } from './association';
import type { Link } from './link';

function describePath({ expectation, observations: [best] }: Outcome, agent: Point): ExpectedPath {
  const { source } = expectation.sighting;
  const { id, origin, position, surfaces, radio, isFree } = source.locate();
  const ray = (!isFree && unfold(radio.position, surfaces, agent)?.points) || [agent, position];
  const range = source.rangeFrom(...agent);
  const path = { id, position, origin, ...(!isFree && { order: surfaces.length }), ray, range };
  if (!best) return path;
  const { sinr } = best.path;
  const match = {
    index: expectation.link.paths.indexOf(best.path),
    probability: best.probability,
    residual: best.path.range - range,
    rangeSigma: Math.sqrt(best.variance),
    ...(sinr !== undefined && { sinr }),
  };
  return { ...path, match };
}

/** One link of a frame, as plain data. */
export function describeLink(
  link: Link,
  response: ImpulseResponse | undefined,
  outcomes: readonly Outcome[],
  agent?: Point,
): LinkDetail {
  const measured = link.paths.map(({ range, level, sinr }) => ({
    range,
    ...(!Number.isNaN(level) && { amplitude: Math.exp(level) }),
    ...(sinr !== undefined && { sinr }),
  }));
  const expected = agent
    ? outcomes
        .filter(({ expectation }) => expectation.link === link)
        .map((outcome) => describePath(outcome, agent))
    : [];
  return {
    anchor: link.radio.id,
    ...(response && { response }),
    measured,
    expected: expected.sort((a, b) => a.range - b.range),
  };
}
