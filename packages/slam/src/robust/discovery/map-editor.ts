import { Parameter } from '@mint-uwb/estimation';
import type { Covariance, Point } from '@mint-uwb/geometry';
import type { Links } from '../models/link';
import { addMatch } from '../models/peaks/association';
import type { Match, ScannedFrame } from '../models/peaks/association';
import type { Receiver } from '../models/peaks/scan';
import { covarianceOf } from '../site/export-map';
import type { Reflector } from '../site/reflector';
import type { Site } from '../site/site';
import type { SiteAnchor } from '../site/site-anchor';
import type { VirtualAnchor } from '../site/virtual-anchor';
import { DISCOVERY } from '../tuning';
import type { Explanation } from './explanation';

/** Adds features to the site and removes them, and keeps the window's factors in step. Each change needs a refit. */
export class MapEditor {
  readonly site: Site;
  /** The scans of the window's keyframes. */
  readonly frames: ScannedFrame[] = [];
  readonly receivers = new Map<SiteAnchor, Receiver>();

  constructor(private readonly links: Links) {
    this.site = links.site;
  }

  /** Takes the newest frame, and lets go of those that have left the window. */
  record(frame: ScannedFrame): void {
    const { frames } = this;
    const oldest = this.links.estimate.graph.steps[0];
    frames.push(frame);
    frames.splice(
      0,
      frames.findIndex(({ keyframe }) => keyframe.moment.time >= oldest.moment.time),
    );
    for (const { receiver } of frame.scans) this.receivers.set(receiver.link.anchor, receiver);
  }

  covarianceOf(source: VirtualAnchor): Covariance {
    return covarianceOf(source, this.links.estimate.graph);
  }

  /** A VA's matches in the window, with the agent's position at each. */
  matchesOf(source: VirtualAnchor): { match: Match; agent: Point }[] {
    const found: { match: Match; agent: Point }[] = [];
    for (const { matches, keyframe } of this.frames)
      for (const match of matches)
        if (match.source.current === source) found.push({ match, agent: keyframe.position });
    return found;
  }

  /** Makes a free VA, and gives it the peaks that were measured before it was found. */
  admit({ link: { anchor }, position, hits, score }: Explanation): void {
    const [x, y] = position.map((value) => new Parameter('free VA', value, DISCOVERY.foundSigma));
    const source = this.site.addFree(anchor, [x, y]);
    const { statistics } = source;
    const receiver = this.receivers.get(anchor)!;
    for (const { point, peak, probability } of hits) {
      peak.claimed = Math.min(1, peak.claimed + probability);
      addMatch(point.frame, {
        receiver,
        source,
        peak,
        range: peak.range,
        variance: peak.variance,
        probability,
      });
      statistics.hits += probability;
      statistics.looks += 1;
      statistics.sinrSum += probability * (peak.sinr ?? 0);
    }
    statistics.addEvidence(Math.min(DISCOVERY.headStart, score));
  }

  /** Removes a free VA. Its peaks go to `successor`, or are unexplained again. */
  dismiss(source: VirtualAnchor, successor?: VirtualAnchor): void {
    this.site.removeFree(source);
    for (const parameter of source.place) this.links.estimate.graph.remove(parameter);
    if (!successor) return this.unclaim((other) => other === source);
    source.successor = successor;
    const { statistics } = successor;
    statistics.addEvidence(source.statistics.evidence);
    statistics.presence = Math.max(statistics.presence, source.statistics.presence);
    for (const key of ['hits', 'looks', 'sinrSum'] as const)
      statistics[key] += source.statistics[key];
  }

  /** Removes a discovered wall. The peaks of its images are unexplained again. */
  raze(wall: Reflector): void {
    this.unclaim(({ walls }) => walls.includes(wall));
    this.site.removeWall(wall);
    for (const parameter of [wall.offset, wall.tilt]) this.links.estimate.graph.remove(parameter);
  }

  private unclaim(isGone: (source: VirtualAnchor) => boolean): void {
    for (const { matches } of this.frames) {
      for (const { source, peak, probability } of matches)
        if (isGone(source.current)) peak.claimed = Math.max(0, peak.claimed - probability);
    }
  }
}
