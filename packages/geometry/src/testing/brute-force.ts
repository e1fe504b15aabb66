import type { Point, Wall } from '../floor-plan';

// The image method as a textbook has it. It shares no code with the package.

/** How far along a-b it meets the wall, ends included; undefined if it does not. */
export function meeting(a: Point, b: Point, { from, to }: Wall) {
  const [rx, ry, sx, sy] = [b[0] - a[0], b[1] - a[1], to[0] - from[0], to[1] - from[1]];
  const t = ((from[0] - a[0]) * sy - (from[1] - a[1]) * sx) / (rx * sy - ry * sx);
  const u = ((from[0] - a[0]) * ry - (from[1] - a[1]) * rx) / (rx * sy - ry * sx);
  return t >= 0 && t <= 1 && u >= 0 && u <= 1 ? t : undefined;
}

function image([x, y]: Point, { from, to }: Wall): Point {
  const twice = 2 * Math.atan2(to[1] - from[1], to[0] - from[0]);
  const [dx, dy] = [x - from[0], y - from[1]];
  return [
    from[0] + dx * Math.cos(twice) + dy * Math.sin(twice),
    from[1] + dx * Math.sin(twice) - dy * Math.cos(twice),
  ];
}

/** The image at the end of every sequence of walls that a ray can follow. Some may coincide. */
export function visibleImages(
  walls: readonly Wall[],
  anchor: Point,
  agent: Point,
  maxOrder: number,
) {
  const isOpen = (a: Point, b: Point) =>
    walls.every((wall) => {
      const t = meeting(a, b, wall);
      if (t === undefined || t < 1e-9) return true;
      // An absorber also covers a mirror that it lies on.
      return t > 1 - 1e-9 && wall.material !== 'absorber';
    });
  const isAbsorbed = (a: Point, source: Point, t: number) =>
    walls.some(
      (w) => w.material === 'absorber' && Math.abs((meeting(a, source, w) ?? 2) - t) < 1e-9,
    );

  const found: { position: Point; order: number }[] = [];
  const extend = (mirrors: Wall[], sources: Point[]) => {
    let at: Point | undefined = agent;
    for (let i = mirrors.length; i > 0 && at; i--) {
      const t = meeting(at, sources[i], mirrors[i - 1]);
      if (t === undefined || t < 1e-9 || isAbsorbed(at, sources[i], t)) at = undefined;
      else {
        const next: Point = [
          at[0] + t * (sources[i][0] - at[0]),
          at[1] + t * (sources[i][1] - at[1]),
        ];
        at = isOpen(at, next) ? next : undefined;
      }
    }
    const position = sources[mirrors.length];
    if (at && isOpen(at, anchor)) found.push({ position, order: mirrors.length });
    if (mirrors.length === maxOrder) return;
    for (const wall of walls) {
      if (wall.material !== 'absorber')
        extend([...mirrors, wall], [...sources, image(position, wall)]);
    }
  };
  extend([], [anchor]);
  return found;
}
