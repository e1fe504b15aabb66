import type { Point, Wall } from '@mint-uwb/geometry';
import { memorySource } from '../../bytes/byte-source';
import type { PlanOptions } from '../plan-options';
import { readFloorPlan } from '../read-floor-plan';

export const read = (name: string, content: string | Uint8Array, options?: PlanOptions) =>
  readFloorPlan(memorySource(name, content), options);

/** Walls as sorted text, to the millimetre and whatever their direction. */
export function canonical(walls: readonly Wall[]) {
  const text = (point: Point) => point.map((value) => Number(value.toFixed(3)) + 0).join(',');
  return walls.map(({ from, to }) => [text(from), text(to)].sort().join(' ')).sort();
}

export const loop = (corners: readonly Point[]): Wall[] =>
  corners.map((from, i) => ({ from, to: corners[(i + 1) % corners.length] }));

/** An L, so that a mirrored or turned reading does not pass for the right one. */
export const ROOM: Point[] = [
  [0, 0],
  [8, 0],
  [8, 3],
  [5, 3],
  [5, 6],
  [0, 6],
];
export const ROOM_WALLS = canonical(loop(ROOM));

type Groups = (string | number)[];

/** Groups written as text, such as `0 ARC 8 wall 40 3`. */
export const groups = (text: string): Groups => text.trim().split(/\s+/);

export const line = (layer: string, [x1, y1]: Point, [x2, y2]: Point): Groups => [
  0,
  'LINE',
  8,
  layer,
  10,
  x1,
  20,
  y1,
  11,
  x2,
  21,
  y2,
];

export const polyline = (layer: string, corners: readonly Point[], scale = 1): Groups => [
  0,
  'LWPOLYLINE',
  8,
  layer,
  70,
  1,
  ...corners.flatMap(([x, y]) => [10, x * scale, 20, y * scale]),
];

export const block = (name: string, [x, y]: Point, ...entities: Groups[]): Groups => [
  0,
  'BLOCK',
  2,
  name,
  10,
  x,
  20,
  y,
  ...entities.flat(),
  0,
  'ENDBLK',
];

export const insert = (layer: string, name: string, ...more: Groups): Groups => [
  0,
  'INSERT',
  8,
  layer,
  2,
  name,
  ...more,
];

/** `units` is the code of $INSUNITS: 6 is metres, 4 millimetres, 0 none. */
export function dxf(
  entities: Groups[],
  {
    units = 6,
    header = [] as Groups,
    tables = [] as Groups[],
    blocks = [] as Groups[],
    objects = [] as Groups[],
  } = {},
) {
  const section = (name: string, groups: Groups) => [0, 'SECTION', 2, name, ...groups, 0, 'ENDSEC'];
  return [
    ...section('HEADER', [9, '$INSUNITS', 70, units, ...header]),
    ...section('TABLES', tables.flat()),
    ...section('BLOCKS', blocks.flat()),
    ...section('ENTITIES', entities.flat()),
    ...section('OBJECTS', objects.flat()),
    ...[0, 'EOF', ''],
  ].join('\r\n');
}

export const svg = (body: string, root = 'viewBox="0 0 8 6"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${root}>\n${body}\n</svg>`;

export const polygon = (corners: readonly Point[], properties: object = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates: [[...corners, corners[0]]] },
});

export const geoJson = (features: object[], more: object = {}) =>
  JSON.stringify({ type: 'FeatureCollection', features, ...more });

export const segments = (walls: readonly Wall[]) =>
  ['x1,y1,x2,y2', ...walls.map(({ from, to }) => [...from, ...to].join(',')), ''].join('\n');
