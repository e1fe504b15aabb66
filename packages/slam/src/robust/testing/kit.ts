import { distance } from '@mint-uwb/geometry';
import type { Anchor, Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import type { Pose } from '@mint-uwb/simulation';
import type { TrackerSetup } from '../../tracker';

// prettier-ignore
export const CORNERS: readonly Anchor[] = [
  { id: 'A', position: [0.2, 0.2], height: 2.4 }, { id: 'B', position: [7.8, 0.2], height: 0.4 },
  { id: 'C', position: [7.8, 5.8], height: 2.5 }, { id: 'D', position: [0.2, 5.8], height: 0.3 },
  { id: 'E', position: [4.2, 5.9], height: 2.6 },
];

export interface KitOptions {
  readonly anchors?: readonly Anchor[];
  readonly duration?: number;
  readonly height?: (time: number) => number;
  readonly offset?: number;
  readonly scale?: number;
  /** The sigmas of the white noise, and of an error that depends on the place. */
  readonly noise?: number;
  readonly drift?: number;
  /** The share of the first anchor's ranges that are up to a metre late. */
  readonly late?: number;
  /** How many anchors answer. */
  readonly nearest?: number;
  readonly seed?: number;
}

/** Ten frames a second from a ranging kit. Its errors are fixed waves in space, which the tracker's model is not. */
export function kitWalk(
  path: (time: number) => Point,
  options: KitOptions = {},
): { setup: TrackerSetup; frames: Frame[]; truth: Pose[] } {
  const { anchors = CORNERS, duration = 25, height = () => 1.2, offset = 0, scale = 1 } = options;
  const { noise = 0.04, drift = 0.05, late = 0, nearest = anchors.length } = options;
  let { seed = 1 } = options;
  const uniform = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const waves = anchors.map(() => [3 * normal(), 3 * normal(), 7 * uniform()]);
  const truth = Array.from(
    { length: 10 * duration },
    (_, k) => ({ time: k / 10, position: path(k / 10) }) as Pose,
  );
  const frames = truth.map(({ time, position: [x, y] }): Frame => {
    const measurements = anchors.map(({ id, position, height: above = height(time) }, i) => {
      const length = Math.hypot(distance(position!, [x, y]), above - height(time));
      const error =
        Math.SQRT2 * drift * Math.sin(waves[i][0] * x + waves[i][1] * y + waves[i][2]) +
        noise * normal();
      const range = scale * length + offset + error + (i === 0 && uniform() < late ? uniform() : 0);
      return { anchor: id, kind: 'ranges' as const, paths: 'direct' as const, ranges: [range] };
    });
    return {
      time,
      measurements: measurements.sort((a, b) => a.ranges[0] - b.ranges[0]).slice(0, nearest),
    };
  });
  return { setup: { anchors, agentHeight: 1.2 }, frames, truth };
}
