import type { PointEstimate } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import type { Pulse } from '@mint-uwb/signal';
import { kinematicsOf } from '../smoothing/kinematics';
import type { Kinematics } from '../smoothing/kinematics';
import type { LinkDetail } from '../tracker';
import { Confirmation } from './confirmation';
import { Discovery } from './discovery/discovery';
import { JointFilter } from './joint-filter';
import type { SourceRange } from './joint-filter';
import { describeLink } from './link-detail';
import type { AnchorImages } from './map/anchor-images';
import { reliabilityOf } from './map/source';
import type { SourceMap } from './map/source-map';
import { countMatches, matchPaths, unmatchedRanges } from './match-paths';
import type { MatchedLink } from './match-paths';
import type { Observation } from './observer';
import type { Settings } from './options';
import { RangeWeights } from './range-weights';
import type { RangeWeight } from './range-weights';
import { createWallBarrier } from './wall-barrier';

/** Diffuse multipath keeps making false VAs. Past this many of one anchor, the least reliable goes. */
const MOST_FREE_SOURCES = 50;

export interface TrackStep {
  readonly status: 'tracking' | 'lost';
  readonly predicted: Kinematics;
  readonly filtered: Kinematics;
  /** Valid until the next step. */
  links(): LinkDetail[];
}

/** The loop of `classic` from its first position on: predict, associate, weigh, update, discover. */
export class RunningTrack {
  private readonly filter: JointFilter;
  private readonly weights: RangeWeights;
  private readonly confirmation: Confirmation;
  private readonly keepOutOfWalls: ReturnType<typeof createWallBarrier>;
  private readonly discoveries = new Map<AnchorImages, Discovery>();

  constructor(
    start: PointEstimate,
    private time: number,
    private readonly map: SourceMap,
    pulse: Pulse | undefined,
    private readonly settings: Settings,
  ) {
    this.filter = new JointFilter(start, settings);
    this.weights = new RangeWeights(pulse, settings);
    this.confirmation = new Confirmation(time);
    this.keepOutOfWalls = createWallBarrier(map.walls);
  }

  step(time: number, observations: readonly Observation[]): TrackStep {
    const { filter, settings } = this;
    // Labelled ranges fix the position on their own. A barrier could only hold it on the wrong side.
    const isConfined = observations.every(({ labelled }) => labelled === 0);
    const previous = filter.position;
    filter.predict(time - this.time);
    this.time = time;
    if (isConfined) this.keepOutOfWalls(filter.state, previous);
    const predicted = kinematicsOf(filter.state);

    const prior = filter.position;
    this.weights.moveTo(prior);
    const links = observations.map((observation) => {
      const images = this.map.imagesOf(observation.anchor);
      return matchPaths(observation, images, prior, settings.cutoff(observation.rangeSigma));
    });
    links.forEach(countMatches);
    const weights = links.map((link) => this.weights.weigh(link));
    filter.update(rangesOf(links, weights));
    if (isConfined) this.keepOutOfWalls(filter.state, previous);

    const { position } = filter;
    const status = this.confirmation.statusAfter(time, links);
    if (settings.map === 'discover' && status === 'tracking') {
      for (const link of links) this.discover(link, position);
    }
    return {
      status,
      predicted,
      filtered: kinematicsOf(filter.state),
      links: () => links.map((link, i) => describeLink(link, weights[i], prior, position)),
    };
  }

  private discover(link: MatchedLink, position: Point): void {
    const { images, observation } = link;
    const discovery = this.discoveries.get(images) ?? new Discovery(images.height, this.settings);
    this.discoveries.set(images, discovery);
    const cutoff = this.settings.cutoff(observation.rangeSigma);

    for (const found of discovery.add(position, unmatchedRanges(link), observation.rangeSigma)) {
      // What is left of a strong path after its subtraction would give that path's source again.
      if (link.sources.some((known) => distance(known.position, found.position) < cutoff)) continue;
      if (images.free.length >= MOST_FREE_SOURCES) this.dropLeastReliable(images);
      const source = images.addFree(found);
      source.heardFrames = source.expectedFrames = this.settings.discovery.minRanges;
      this.filter.augment(source);
    }
  }

  private dropLeastReliable({ free }: AnchorImages): void {
    const worst = free.reduce((a, b) => (reliabilityOf(b) < reliabilityOf(a) ? b : a));
    free.splice(free.indexOf(worst), 1);
    this.filter.remove(worst);
    this.weights.forget(worst);
  }
}

/** `weights` has a list for each link, with one weight for each of its matches. */
function rangesOf(links: readonly MatchedLink[], weights: readonly RangeWeight[][]): SourceRange[] {
  const all: SourceRange[] = [];
  links.forEach(({ matches, sources, ranges, images: { height } }, link) => {
    matches.forEach(({ expected, measured }, match) => {
      const { variance } = weights[link][match];
      all.push({ source: sources[expected], range: ranges[measured], variance, height });
    });
  });
  return all;
}
