import type { Anchor } from '@mint-uwb/geometry';
import type { KitAnchor } from '@mint-uwb/kits';

/** A bound on memory and on restarts, should a stream name ever new anchors. */
const MOST_ANCHORS = 256;

/** The anchors that a kit names along with its ranges, for tracking with no scene. */
export interface KitAnchors {
  /** A new array after each change. */
  readonly anchors: readonly Anchor[];
  /** A kit whose anchors were never placed reports them all at the origin. */
  readonly areApart: boolean;
  learn(reported: readonly KitAnchor[]): void;
}

/** Text has no checksum, so an anchor moves only when it is at the new place twice in a row. */
export function createKitAnchors(): KitAnchors {
  const known = new Map<string, { position: KitAnchor['position']; latest: string }>();
  let anchors: readonly Anchor[] = [];
  return {
    get anchors() {
      return anchors;
    },
    get areApart() {
      return new Set(anchors.map(({ position }) => position?.join())).size > 1;
    },
    learn(reported) {
      let hasChanged = false;
      for (const { id, position } of reported) {
        const [before, latest] = [known.get(id), position.join()];
        if (!before && known.size >= MOST_ANCHORS) continue;
        const isNews = !before || (before.latest === latest && before.position.join() !== latest);
        known.set(id, { position: isNews ? position : before.position, latest });
        hasChanged ||= isNews;
      }
      if (!hasChanged) return;
      anchors = [...known].map(([id, { position }]) => ({
        id,
        position: [position[0], position[1]],
        height: position[2],
      }));
    },
  };
}
