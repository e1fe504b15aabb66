import type { Point } from '@mint-uwb/geometry';
import type { Outline } from '../drawing';

/** In half widths, as SVG's default. A sharper corner is cut off. */
const MITRE_LIMIT = 4;

/** The border of a wide line: a face on each side, mitred at corners, and a cap at each open end. */
export function facesOf({ points: drawn, width = 0, curved }: Outline): Outline[] {
  const near = (a: Point, b: Point): boolean => Math.hypot(a[0] - b[0], a[1] - b[1]) < 1e-6 * width;
  const points = drawn.filter((point, i) => i === 0 || !near(point, drawn[i - 1]));
  if (points.length < 2) return [];
  const last = points.length - 1;
  const isClosed = last > 2 && near(points[0], points[last]);
  const normals = points.slice(1).map(([x, y], i): Point => {
    const [dx, dy] = [x - points[i][0], y - points[i][1]];
    return [-dy / Math.hypot(dx, dy), dx / Math.hypot(dx, dy)];
  });

  const face = (reach: number): Point[] =>
    points.flatMap(([x, y], i): Point[] => {
      const before = normals[i - 1] ?? normals[isClosed ? last - 1 : 0];
      const after = normals[i] ?? normals[isClosed ? 0 : last - 1];
      const along = ([dx, dy]: Point): Point => [x + reach * dx, y + reach * dy];
      // The mitre (n1 + n2) / (1 + n1·n2) has the squared length 2 / (1 + n1·n2).
      const bend = 1 + before[0] * after[0] + before[1] * after[1];
      if (bend < 2 / MITRE_LIMIT ** 2) return [along(before), along(after)];
      return [along([(before[0] + after[0]) / bend, (before[1] + after[1]) / bend])];
    });
  const [left, right] = [face(width / 2), face(-width / 2)];
  const rings = isClosed ? [left, right] : [[...left, ...right.reverse(), left[0]]];
  return rings.map((ring) => ({ points: ring, curved }));
}
