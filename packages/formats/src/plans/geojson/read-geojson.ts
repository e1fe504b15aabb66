import type { Point } from '@mint-uwb/geometry';
import { FormatError } from '../../format-error';
import { checkLimit } from '../../limits';
import { Remarks } from '../doubts';
import type { Drawing, Outline, Shape } from '../drawing';
import { materialNamed, roleOf } from '../layer-names';
import { PLAN_LIMITS } from '../plan-limits';
import type { PlanOptions } from '../plan-options';
import { coordinateSystem, mapPoints } from './coordinate-system';
import { fieldsOf, kindOf, levelOf, propertiesOf, storeysOf } from './properties';

/** How many arrays lie around each line of positions. */
const LINE_DEPTHS = new Map([
  ['LineString', 0],
  ['MultiLineString', 1],
  ['Polygon', 1],
  ['MultiPolygon', 2],
]);

interface Feature {
  readonly properties: ReadonlyMap<string, string>;
  /** None for a point. */
  readonly outlines: Outline[];
}

/** Reads the lines and polygon rings of parsed GeoJSON. Longitude and latitude become metres. */
export function readGeoJson(root: unknown, file: string, options: PlanOptions): Drawing {
  const all = collectFeatures(root, file);
  const features = all.filter(({ outlines }) => outlines.length > 0);
  const { crs, coordRefSys } = fieldsOf(root);
  const lines = features.flatMap((feature) => feature.outlines);
  const { geographic, warnings } = coordinateSystem(crs ?? coordRefSys, lines, file, options);
  const hasStoreys = new Set(features.flatMap(({ properties }) => storeysOf(properties))).size > 1;

  const remarks = new Remarks();
  const shapes: Shape[] = [];
  for (const { properties, outlines } of all) {
    const kind = kindOf(properties);
    if (outlines.length === 0) {
      if (roleOf(kind) === 'wall') remarks.add('points are not read as walls', kind);
      continue;
    }
    const shape = {
      material: materialNamed(properties.get('material') ?? ''),
      trace: () => (geographic ? mapPoints(outlines, geographic.toMetres) : outlines),
    };
    const storeys = hasStoreys ? storeysOf(properties) : [];
    if (storeys.length === 0) shapes.push({ ...shape, layer: kind });
    if (storeys.length === 0 && hasStoreys) {
      remarks.add(
        'some features have no level; choosing a level leaves them out, unless their layer is named too',
        kind,
      );
    }
    // A feature on several storeys is on the layer of each. Its level as it is written means the first.
    storeys.forEach((storey, index) => {
      const written = `level ${levelOf(properties)}`;
      const aliases = index === 0 ? [written, `${written}/${kind}`] : [];
      shapes.push({ ...shape, layer: `level ${storey}/${kind}`, aliases, storey });
    });
    checkLimit(file, shapes.length, PLAN_LIMITS.shapes, 'shapes');
  }
  const drawing = { shapes, warnings: [...warnings, ...remarks.warnings()] };
  return geographic ? { ...drawing, inMetres: true, geodeticOrigin: geographic.origin } : drawing;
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
  const line = (value: unknown, place: string, isRing: boolean): Outline => {
    const items = listAt(value, place);
    const points = items.map((item, i) => position(item, `${place}[${i}]`));
    const heights = items
      .map((item) => (item as unknown[])[2])
      .filter((z) => typeof z === 'number');
    return {
      // Viewers close a ring that does not end where it began.
      points: isRing ? [...points, ...points.slice(0, 1)] : points,
      elevation: heights.length > 0 ? heights.reduce((a, b) => Math.min(a, b)) : undefined,
    };
  };
  const lines = (value: unknown, depth: number, place: string, isRing: boolean): Outline[] =>
    depth === 0
      ? [line(value, place, isRing)]
      : listAt(value, place).flatMap((item, i) => lines(item, depth - 1, `${place}[${i}]`, isRing));

  const visit = (
    value: unknown,
    properties: Feature['properties'],
    path: readonly string[],
  ): void => {
    const node = fieldsOf(value);
    const at = (key: string): string => [...path, key].join('.');
    const visitAll = (key: string): void =>
      listAt(node[key], at(key)).forEach((item, i) =>
        visit(item, properties, [...path, `${key}[${i}]`]),
      );
    const depth = LINE_DEPTHS.get(node.type as string);
    if (depth !== undefined) {
      const isRing = String(node.type).endsWith('Polygon');
      features.push({
        properties,
        outlines: lines(node.coordinates, depth, at('coordinates'), isRing),
      });
    } else if (node.type === 'FeatureCollection') visitAll('features');
    else if (node.type === 'GeometryCollection') visitAll('geometries');
    else if (node.type === 'Feature') {
      if (node.geometry !== null)
        visit(node.geometry, propertiesOf(node.properties), [...path, 'geometry']);
    } else if (node.type === 'Point' || node.type === 'MultiPoint') {
      features.push({ properties, outlines: [] });
    } else if (node.type === 'Topology') {
      throw new FormatError(file, 'it is TopoJSON; convert it to GeoJSON');
    } else {
      throw new FormatError(file, `${JSON.stringify(node.type)} is not a GeoJSON type`, at('type'));
    }
  };
  visit(root, new Map(), []);
  return features;
}
