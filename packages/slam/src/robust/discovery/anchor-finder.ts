import type { JointEstimate } from '../fit/joint-estimate';
import type { Keyframe } from '../fit/keyframe';
import type { Building } from '../map/building';
import { earliestStrongPath } from '../sensing/link';
import { contestImages, scanBearings } from './contest';
import { adopt, foundPlace } from './free-sources';
import { isSettled } from './judgement';
import { trailOf } from './trail';

/** The share of a range that an unknown scale and a drifting track may be off by before the fit. */
const SLOPPINESS = 0.02;
/** An anchor is looked for each time that it was heard this often. */
const INTERVAL = 5;

/** Finds anchors that were given no position, from their direct ranges along the track. */
export class AnchorFinder {
  private readonly heard = new Map<string, number>();

  constructor(
    private readonly building: Building,
    private readonly joint: JointEstimate,
  ) {}

  /** Returns whether an anchor was found, so that the window must be refitted. */
  observe({ links }: Keyframe): boolean {
    for (const link of links) {
      const { radio } = link;
      const first = radio.place ? undefined : earliestStrongPath(link);
      if (!first) continue;
      const count = (this.heard.get(radio.id) ?? 0) + 1;
      this.heard.set(radio.id, count);
      if (count % INTERVAL > 0) continue;
      const trail = trailOf(radio, this.joint.window, link.labelled ? SLOPPINESS : 0);
      const contest = contestImages(
        scanBearings(first.range, first.variance, trail, trail, radio),
        trail,
        radio,
      );
      if (!contest || !isSettled(contest)) continue;
      radio.origin = 'discovered';
      adopt(
        this.building.placeRadio(radio, foundPlace(contest.image.position)),
        contest.image.matches,
        this.joint,
      );
      return true;
    }
    return false;
  }
}
