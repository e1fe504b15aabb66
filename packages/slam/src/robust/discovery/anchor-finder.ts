import { fitRanges, Parameter } from '@mint-uwb/estimation';
import type { NoisyRange } from '@mint-uwb/estimation';
import { distance, mirror } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { radiusOf } from '../models/births';
import type { Link, Links } from '../models/link';
import { RangeFactor } from '../models/range-factor';
import type { RangeMeasurement } from '../models/range-factor';
import { pointOf } from '../site/site-anchor';
import type { Place } from '../site/site-anchor';
import { VirtualAnchor } from '../site/virtual-anchor';
import type { Keyframe } from '../tag/keyframe';
import { ANCHOR_FINDING } from '../tuning';
import { axisOf } from './model-comparison';

/** A range to an anchor that has no place yet. */
export interface FirstPath {
  readonly link: Link;
  readonly measurement: RangeMeasurement;
}

interface Search {
  ranges: { readonly keyframe: Keyframe; readonly measurement: RangeMeasurement }[];
  untilTrial: number;
}

/**
 * Finds anchors that were given no position, from their direct ranges along the track. The track may
 * be mere dead reckoning, so each side of the way is tried in a fit of the whole window, in which the
 * odometry's errors can bend it. The anchor joins the site once one side wins.
 */
export class AnchorFinder {
  private readonly searches = new Map<Link, Search>();

  constructor(private readonly links: Links) {}

  /** A found anchor's early linearisation is poor, so it too needs a long window. */
  get needsHistory(): boolean {
    return this.links.site.anchors.some(({ place, origin }) => !place || origin === 'discovered');
  }

  /** Returns whether the window must be refitted. */
  observe(keyframe: Keyframe, paths: readonly FirstPath[]): boolean {
    let due: [Link, Search] | undefined;
    for (const { link, measurement } of paths) {
      const search = this.searches.get(link) ?? {
        ranges: [],
        untilTrial: ANCHOR_FINDING.leastRanges,
      };
      this.searches.set(link, search);
      search.ranges.push({ keyframe, measurement });
      if (--search.untilTrial <= 0) due ??= [link, search];
    }
    return due !== undefined && this.try(...due);
  }

  private try(link: Link, search: Search): boolean {
    const { site, estimate } = this.links;
    const window = new Set(estimate.graph.steps);
    search.ranges = search.ranges.filter(({ keyframe }) => window.has(keyframe));
    search.untilTrial = (ANCHOR_FINDING.growth - 1) * search.ranges.length;
    const circles = search.ranges.map(
      ({ keyframe, measurement: { range, variance } }): NoisyRange => ({
        from: keyframe.position,
        range: radiusOf(link.model({ x: 0, y: 0 }), range),
        variance,
      }),
    );
    const axis = axisOf(circles.map(({ from }) => from));
    const { from, range } = circles[circles.length >> 1];
    const side: Point = [
      from[0] - range * (axis.to[1] - axis.from[1]),
      from[1] + range * (axis.to[0] - axis.from[0]),
    ];
    // A way that is short against the noise gives no bearing, whatever is fitted.
    const sigma = Math.sqrt(circles[0].variance / circles.length);
    if (
      circles.length < ANCHOR_FINDING.leastRanges ||
      sigma > ANCHOR_FINDING.vaguestBearing * axis.along
    )
      return false;

    const [best, other] = [side, mirror(side, axis)]
      .map((start) => this.trial(link, search, fitRanges(circles, start).position))
      .sort((a, b) => a.cost - b.cost);
    const isOne = distance(best.position, other.position) < ANCHOR_FINDING.vaguestBearing * range;
    const isDecided = isOne
      ? sigma < ANCHOR_FINDING.vaguestBearing * axis.across
      : other.cost - best.cost > ANCHOR_FINDING.margin;
    if (isDecided) {
      best.restore();
      link.anchor.origin = 'discovered';
      addFactors(link, search, site.placeAnchor(link.anchor, placeAt(best.position)));
      this.searches.delete(link);
    }
    return true;
  }

  /** Fits the window with the anchor on one side, and takes that back. */
  private trial(
    link: Link,
    search: Search,
    start: Point,
  ): { cost: number; position: Point; restore: () => void } {
    const { graph } = this.links.estimate;
    const undo = graph.snapshot();
    const source = new VirtualAnchor(link.anchor.id, link.anchor, placeAt(start));
    addFactors(link, search, source);
    const cost = graph.optimise({ iterations: ANCHOR_FINDING.iterations });
    const result = { cost, position: pointOf(source.place), restore: graph.snapshot() };
    for (const { keyframe } of search.ranges) keyframe.factors.pop();
    for (const parameter of source.place) graph.remove(parameter);
    undo();
    return result;
  }
}

const placeAt = ([x, y]: Point): Place => [
  new Parameter('x', x, ANCHOR_FINDING.sigma),
  new Parameter('y', y, ANCHOR_FINDING.sigma),
];

function addFactors(link: Link, { ranges }: Search, source: VirtualAnchor): void {
  for (const { keyframe, measurement } of ranges)
    keyframe.factors.push(new RangeFactor(link, source, keyframe, measurement));
}
