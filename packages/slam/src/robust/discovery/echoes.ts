import type { Keyframe } from '../fit/keyframe';
import type { Radio } from '../map/radio';
import { firstFrom } from '../sensing/link';

/** Floor, ceiling, and one to spare for a beam or a table top. */
const MOST_ECHOES = 3;
/** Squared heights within this ratio are one. */
const SAME_HEIGHT = 1.15;
/** In standard deviations, and in metres that an echo's own range is allowed on top. */
const GATE = 2.5;
const SLACK = 0.015;

/** Remembers the height of an echo, which is the same for all of an anchor's paths. */
export function noteEcho({ echoes }: Radio, heightSquared: number): void {
  const known = echoes.findIndex(
    (other) => Math.max(other / heightSquared, heightSquared / other) < SAME_HEIGHT,
  );
  if (known >= 0) echoes.splice(known, 1);
  echoes.unshift(heightSquared);
  echoes.length = Math.min(echoes.length, MOST_ECHOES);
}

/** Marks the floor and ceiling echoes of a keyframe's matched paths as explained. */
export function claimEchoes({ links, observations, state: [x, y] }: Keyframe): void {
  for (const { radio, paths } of links) {
    for (const { source, path: parent } of radio.echoes.length > 0 ? observations : []) {
      if (source.radio !== radio) continue;
      const squared = (x - source.x) ** 2 + (y - source.y) ** 2;
      for (const heightSquared of radio.echoes) {
        const range = Math.sqrt(squared + heightSquared) + radio.offset.value;
        const next = firstFrom(paths, range);
        for (const path of paths.slice(Math.max(0, next - 1), next + 1)) {
          const isNear = Math.abs(path.range - range) < GATE * Math.sqrt(path.variance) + SLACK;
          if (isNear && !(path.level > parent.level)) path.claimed = 1;
        }
      }
    }
  }
}
