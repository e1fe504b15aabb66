import type { Point } from '@mint-uwb/geometry';
import { FormatError } from '../../format-error';
import { extentOf, type Drawing, type Outline, type Shape } from '../drawing';
import { materialNamed } from '../layers';
import type { PlanOptions } from '../plan-options';
import { fromWebMercator, localPlane } from './local-plane';

type Fields = Readonly<Record<string, unknown>>;

/** The properties that name a feature's layer, the likeliest first. */
const LAYER_KEYS = ['layer', 'type', 'category', 'indoor', 'kind', 'class'];
const LEVEL_KEYS = ['level', 'floor', 'level_id'];
/** How many arrays lie around each line of positions. */
const LINE_DEPTHS = new Map([
  ['LineString', 0],
  ['MultiLineString', 1],
  ['Polygon', 1],
  ['MultiPolygon', 2],
]);
/** 0.1° is up to 11 km, more than any building; 0.1 m is less than any room. */
const LARGEST_EXTENT_IN_DEGREES = 0.1;

interface Feature {
  readonly properties: Fields;
  readonly outlines: Outline[];
}

/** Reads the lines and polygon rings of parsed GeoJSON. Longitude and latitude become metres. */
export function readGeoJson(root: unknown, file: string, options: PlanOptions): Drawing {
  const features = collectFeatures(root, file);
  const all = features.flatMap((feature) => feature.outlines);
  const crs = String(fieldsOf(fieldsOf(fieldsOf(root).crs).properties).name ?? '');
  const toDegrees = /\b(3857|900913)$/.test(crs) ? fromWebMercator : (point: Point) => point;
  const inDegrees = mapPoints(all, toDegrees);
  const { min, width, height } = extentOf(inDegrees);
  const fitsGlobe = Math.abs(min[0]) <= 360 && min[1] >= -90 && min[1] + height <= 90;
  // Programs write the default CRS on plans in metres too, so the size decides rather than `crs`.
  const isGeographic =
    options.unit === undefined
      ? fitsGlobe && Math.max(width, height) < LARGEST_EXTENT_IN_DEGREES
      : isDegrees(options.unit);
  if (isGeographic && !fitsGlobe) {
    throw new FormatError(file, 'its coordinates are not longitudes and latitudes');
  }

  const origin = options.origin ? toDegrees(options.origin) : min;
  const project = localPlane(origin);
  const levels = new Set(features.map(({ properties }) => property(properties, LEVEL_KEYS)));
  levels.delete(undefined);
  const shapes = features.map(({ properties, outlines }): Shape => {
    const kind = property(properties, LAYER_KEYS) ?? 'features';
    const level = levels.size > 1 ? property(properties, LEVEL_KEYS) : undefined;
    return {
      layer: level === undefined ? kind : `level ${level}/${kind}`,
      aliases: level === undefined ? [] : [`level ${level}`],
      storey: level,
      material: materialNamed(property(properties, ['material']) ?? ''),
      trace: () =>
        isGeographic ? mapPoints(outlines, (point) => project(toDegrees(point))) : outlines,
    };
  });
  return isGeographic
    ? { shapes, inMetres: true, geodeticOrigin: origin, warnings: [] }
    : { shapes, warnings: [] };
}

function isDegrees(unit: PlanOptions['unit']): boolean {
  return /^(deg|degrees?|°)$/i.test(String(unit));
}

function collectFeatures(root: unknown, file: string): Feature[] {
  const features: Feature[] = [];
  const listAt = (value: unknown, place: string): unknown[] => {
    if (Array.isArray(value)) return value;
    throw new FormatError(file, 'a list should be here', place);
  };
  const position = (value: unknown, place: string): Point => {
    const [x, y] = listAt(value, place);
    if (typeof x === 'number' && typeof y === 'number') return [x, y];
    throw new FormatError(file, 'a position must begin with two numbers', place);
  };
  const lines = (value: unknown, depth: number, place: string): Outline[] =>
    depth === 0
      ? [{ points: listAt(value, place).map((item, i) => position(item, `${place}[${i}]`)) }]
      : listAt(value, place).flatMap((item, i) => lines(item, depth - 1, `${place}[${i}]`));

  const visit = (value: unknown, properties: Fields, path: readonly string[]): void => {
    const node = fieldsOf(value);
    const at = (key: string): string => [...path, key].join('.');
    const visitAll = (key: string): void =>
      listAt(node[key], at(key)).forEach((item, i) =>
        visit(item, properties, [...path, `${key}[${i}]`]),
      );
    const depth = LINE_DEPTHS.get(node.type as string);
    if (depth !== undefined) {
      features.push({ properties, outlines: lines(node.coordinates, depth, at('coordinates')) });
    } else if (node.type === 'FeatureCollection') visitAll('features');
    else if (node.type === 'GeometryCollection') visitAll('geometries');
    else if (node.type === 'Feature') {
      if (node.geometry !== null)
        visit(node.geometry, fieldsOf(node.properties), [...path, 'geometry']);
    } else if (node.type !== 'Point' && node.type !== 'MultiPoint') {
      throw new FormatError(file, `${JSON.stringify(node.type)} is not a GeoJSON type`, at('type'));
    }
  };
  visit(root, {}, []);
  return features;
}

function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {};
}

/** The first of `keys`, in any letter case, that has a name or a number. */
function property(properties: Fields, keys: readonly string[]): string | undefined {
  for (const key of keys) {
    const value = Object.entries(properties).find(([name]) => name.toLowerCase() === key)?.[1];
    if (typeof value === 'string' || typeof value === 'number') return String(value);
  }
  return undefined;
}

function mapPoints(outlines: readonly Outline[], move: (point: Point) => Point): Outline[] {
  return outlines.map(({ points }) => ({ points: points.map(move) }));
}
