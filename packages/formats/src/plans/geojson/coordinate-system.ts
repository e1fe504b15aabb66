import type { Point } from '@mint-uwb/geometry';
import { FormatError } from '../../format-error';
import { extentOf, type Outline } from '../drawing';
import type { PlanOptions } from '../plan-options';
import { fromMercator, fromWebMercator, localPlane } from './local-plane';

/** Projections whose metres are far from true ones, by their codes at EPSG and Esri. */
const STRETCHED = [
  { codes: /^(3857|3785|900913|102100|102113)$/, toDegrees: fromWebMercator },
  { codes: /^(3395|54004)$/, toDegrees: fromMercator },
];
/** Grids whose metres are true to 0.1 %: UTM on WGS 84, ETRS89, NAD83 and GDA, and those of Britain, France, Switzerland and the Netherlands. */
const TRUE_TO_SCALE =
  /^(32[67][0-5]\d|32[67]60|258[23]\d|269[01]\d|283[45]\d|78[45]\d|27700|2154|2056|21781|28992)$/;
/** Longitude and latitude. Programs write these on plans in metres too, so they settle nothing. */
const DEFAULT = /^(84|4326|4979|4258|4269)$/;
/** 0.1° is up to 11 km, more than any building; 0.1 m is less than any room. */
const LARGEST_EXTENT_IN_DEGREES = 0.1;
/** 0.001° is up to 110 m, more than most walls; 1 mm is less than any. */
const USUAL_SIDE_IN_DEGREES = 0.001;
/** In the file's units. Further from (0, 0) it is projected; nearer, Mercator is true anyway. */
const PROJECTED_FROM = 100_000;
/** The cosine of 88°. */
const SQUARE = 0.035;

export interface CoordinateSystem {
  /** From a position to metres, and the longitude and latitude of (0, 0). Absent for a plain grid. */
  readonly geographic?: { readonly toMetres: (point: Point) => Point; readonly origin: Point };
  readonly warnings: readonly string[];
}

/** Works out what the positions are, from the `crs` that the file names and from their size. */
export function coordinateSystem(
  crs: unknown,
  outlines: readonly Outline[],
  file: string,
  { unit, width, origin }: PlanOptions,
): CoordinateSystem {
  // It may be a name, a link or a code. Each ends in the code, or has it last among its numbers.
  const code = JSON.stringify(crs ?? '')
    .match(/\d{2,}/g)
    ?.at(-1);
  const projection = STRETCHED.find(({ codes }) => codes.test(code ?? ''));
  const corner = extentOf(outlines).min;
  const isFar = Number.isFinite(corner[1]) && Math.abs(corner[1]) > PROJECTED_FROM;
  const start = outlines.find(({ points }) => points.length > 0)?.points[0] ?? [0, 0];
  const toDegrees = projection?.toDegrees ?? ((point: Point): Point => point);
  const inDegrees = mapPoints(outlines, toDegrees);
  const { min, height } = extentOf(inDegrees);
  const fitsGlobe = Math.abs(min[0]) <= 360 && min[1] >= -90 && min[1] + height <= 90;
  const isGeographic =
    unit === undefined
      ? fitsGlobe && isSmall(inDegrees)
      : /^(deg|degrees?|°)$/i.test(String(unit)) ||
        (projection !== undefined && isFar && /^(1 ?m?|m|met(er|re)s?)$/i.test(String(unit)));
  if (isGeographic && !fitsGlobe) {
    throw new FormatError(file, 'its coordinates are not longitudes and latitudes');
  }

  if (isGeographic) {
    const geodetic = origin ? toDegrees(origin) : min;
    const project = localPlane(geodetic);
    const toMetres = (point: Point): Point => project(toDegrees(point));
    const warnings =
      !projection && looksSwapped(inDegrees, start)
        ? [
            'its corners are square only if latitude comes first; GeoJSON has longitude first, so the plan is skewed and mirrored',
          ]
        : [];
    return { geographic: { toMetres, origin: geodetic }, warnings };
  }
  const isUnnamed = code === undefined || DEFAULT.test(code);
  if ((unit ?? width) !== undefined || TRUE_TO_SCALE.test(code ?? '') || (isUnnamed && !isFar)) {
    return { warnings: [] };
  }
  const shrink = Math.cos((fromWebMercator(corner)[1] * Math.PI) / 180).toFixed(3);
  const warning = isUnnamed
    ? `it names no projection, so its scale is unknown and was taken for metres; for Web Mercator set "unit" (--unit) to "${shrink} m", for a grid in feet to "ft", or confirm "m"`
    : `the scale of its coordinate system ${code} is not known, and was taken for metres; set "unit" (--unit), or export it as longitude and latitude`;
  return { warnings: [warning] };
}

export function mapPoints(outlines: readonly Outline[], move: (point: Point) => Point): Outline[] {
  return outlines.map((outline) => ({ ...outline, points: outline.points.map(move) }));
}

/** By its extent or, as one stray feature spoils that, by its median side. */
function isSmall(outlines: readonly Outline[]): boolean {
  const { width, height } = extentOf(outlines);
  if (Math.max(width, height) < LARGEST_EXTENT_IN_DEGREES) return true;
  const sides = outlines.flatMap(({ points }) =>
    points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1])),
  );
  const sorted = Float64Array.from(sides.filter(Boolean)).sort();
  return sorted[sorted.length >> 1] < USUAL_SIDE_IN_DEGREES;
}

/** Buildings have square corners. Reading latitude as longitude shears them, unless they face north. */
function looksSwapped(outlines: readonly Outline[], [first, second]: Point): boolean {
  const squareShare = (xScale: number, yScale: number): number => {
    let [corners, square] = [0, 0];
    for (const { points } of outlines) {
      const side = (i: number): Point => [
        (points[i][0] - points[i - 1][0]) * xScale,
        (points[i][1] - points[i - 1][1]) * yScale,
      ];
      for (let i = 2; i < points.length; i++, corners++) {
        const [a, b] = [side(i - 1), side(i)];
        if (Math.abs(a[0] * b[0] + a[1] * b[1]) < SQUARE * Math.hypot(...a) * Math.hypot(...b))
          square++;
      }
    }
    return corners < 3 ? 0 : square / corners;
  };
  const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);
  return (
    Math.abs(first) < 90 && squareShare(1, cosine(first)) - squareShare(cosine(second), 1) > 0.5
  );
}
