import type { JointEstimate } from '../fit/joint-estimate';
import type { Keyframe } from '../fit/keyframe';
import type { Building } from '../map/building';
import type { Radio } from '../map/radio';
import { contestImages, scanBearings } from './contest';
import { claimEchoes, noteEcho } from './echoes';
import { adopt, foundPlace } from './free-sources';
import type { Explanation } from './explanation';
import { confirmHint, hintsFrom } from './hints';
import { judge } from './judgement';
import { RangeTracks } from './range-tracks';
import type { RangeTrack } from './range-tracks';
import { trailOf } from './trail';
import { MOST_FREE, Upkeep } from './upkeep';
import { WallBuilder } from './wall-builder';

/** In nepers and metres walked: what a track in range needs before it is given a position. */
const RIPE_SCORE = 4;
const RIPE_WALK = 0.25;
/** In metres: the walk between two looks at a track. It grows by a share of the track's length. */
const PAUSE = 0.25;
const PAUSE_SHARE = 0.1;
/** In metres: the pause for a track that turned out to be furniture or an echo. */
const CLUTTER_PAUSE = 2;
/** In metres: how far back a scan of bearings goes. */
const SCAN = 2;
/** Keyframes between two looks at the free VAs and the walls. It grows while these change nothing. */
const CHORE_INTERVAL = 3;
const LONGEST_CHORE_INTERVAL = 25;
/** After each so many tracks that came to nothing, the search rests a keyframe longer between two, up to a limit. */
const PATIENCE = 20;
const LONGEST_REST = 3;
/** In nepers: the most evidence that a source brings with it. The rest it must earn by predicting. */
const HEAD_START = 35;

/** Adds to the map what keeps showing in the paths that it does not explain. */
export class Discovery {
  private readonly tracks = new Map<Radio, RangeTracks>();
  private readonly upkeep: Upkeep;
  private readonly walls: WallBuilder;
  private fruitless = 0;
  private untilExamination = 0;
  private chores = 0;
  private idleChores = 0;
  private untilChore = CHORE_INTERVAL;

  constructor(
    private readonly building: Building,
    private readonly joint: JointEstimate,
  ) {
    this.upkeep = new Upkeep(building, joint);
    this.walls = new WallBuilder(building, joint);
    for (const radio of building.radios) this.tracks.set(radio, new RangeTracks());
  }

  /** Takes the window's newest keyframe. Returns whether the map changed, so that the window must be refitted. */
  observe(keyframe: Keyframe): boolean {
    const { links, state, positionVariance, novelty, motion } = keyframe;
    claimEchoes(keyframe);
    if (motion.restart) for (const tracks of this.tracks.values()) tracks.clear();
    let ripest: { radio: Radio; track: RangeTrack } | undefined;
    for (const link of links) {
      const { radio } = link;
      if (link.directOnly || !radio.place) continue;
      const tracks = this.tracks.get(radio)!;
      tracks.update(link, [state[0], state[1]], positionVariance, novelty);
      const track = tracks.tracks.find(
        ({ score, walked, due, wasHeard }) =>
          wasHeard && score > RIPE_SCORE && walked > Math.max(due, RIPE_WALK),
      );
      const hasRoom = this.building.free(radio).length < MOST_FREE;
      if (track && hasRoom && track.score > (ripest?.track.score ?? 0)) ripest = { radio, track };
    }
    if (this.upkeep.observe(keyframe)) return true;
    // One piece of work a keyframe keeps the frames even.
    if (--this.untilChore > 0) {
      if (!ripest || --this.untilExamination > 0) return false;
      this.untilExamination = Math.min(LONGEST_REST, ++this.fruitless / PATIENCE);
      return this.examine(ripest.radio, ripest.track);
    }
    const chore = this.chores++ % 3;
    const hasChanged =
      chore === 0 ? this.upkeep.review() : chore === 1 ? this.followHints() : this.walls.build();
    this.idleChores = hasChanged ? 0 : this.idleChores + 1;
    this.untilChore = Math.min(
      LONGEST_CHORE_INTERVAL,
      CHORE_INTERVAL + Math.floor(this.idleChores / 3),
    );
    return hasChanged;
  }

  private examine(radio: Radio, track: RangeTrack): boolean {
    const { building, joint } = this;
    track.due = (1 + PAUSE_SHARE) * track.walked + PAUSE;
    const trail = trailOf(radio, joint.window);
    const end = trail[trail.length - 1];
    const first = trail.findLastIndex(
      ({ x, y }) => (x - end.x) ** 2 + (y - end.y) ** 2 > SCAN ** 2,
    );
    const contest = contestImages(
      scanBearings(track.range, track.variance, trail.slice(first + 1), trail, radio),
      trail,
      radio,
    );
    const judgement = contest && judge(contest, trail, radio, building);
    if (judgement?.verdict === 'clutter') {
      track.due = track.walked + CLUTTER_PAUSE;
      if (judgement.cause?.kind === 'echo') noteEcho(radio, judgement.cause.heightSquared);
    }
    if (!contest || judgement?.verdict !== 'image') return false;

    track.score = -Infinity;
    return this.admit(radio, contest.image);
  }

  /** Tries what the next free VA in turn suggests. */
  private followHints(): boolean {
    const { building, joint } = this;
    const free = building.radios.flatMap((radio) => building.free(radio));
    if (free.length === 0) return false;
    for (const hint of hintsFrom(
      free[Math.floor(this.chores / 3) % free.length],
      building,
      joint,
    )) {
      const image = building.free(hint.radio).length < MOST_FREE && confirmHint(hint, joint);
      if (image) return this.admit(hint.radio, image);
    }
    return false;
  }

  private admit(radio: Radio, { position, matches, score }: Explanation): true {
    const source = this.building.addFree(radio, foundPlace(position));
    adopt(source, matches, this.joint);
    this.idleChores = this.fruitless = 0;
    source.hearing.addEvidence(Math.min(HEAD_START, score));
    return true;
  }
}
