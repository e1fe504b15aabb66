// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- dependants compile this source too
/// <reference path="./dxf-library.d.ts" />
import type { Point } from '@mint-uwb/geometry';
import { parseString, toPolylines, type Block, type Entity, type Parsed } from 'dxf';
import { FormatError } from '../../format-error';
import { LIMITS } from '../../limits';
import {
  compose,
  IDENTITY,
  rotation,
  scaling,
  transformPoint,
  translation,
  type Affine,
} from '../affine';
import type { Drawing, Outline, Shape } from '../drawing';
import { PLAN_LIMITS } from '../plan-limits';
import { checkGroups } from './check-groups';

/** Metres in a unit, by the header's $INSUNITS. */
const UNITS: Readonly<Record<number, number>> = {
  1: 0.0254,
  2: 0.3048,
  4: 0.001,
  5: 0.01,
  6: 1,
  7: 1000,
  10: 0.9144,
  14: 0.1,
  21: 1200 / 3937,
};

const STRAIGHT = new Set(['LINE', 'LWPOLYLINE', 'POLYLINE', 'SOLID']);
const CURVED = new Set(['ARC', 'CIRCLE', 'ELLIPSE', 'SPLINE']);
/** These have world coordinates. The others lie in a plane that mirroring may have turned over. */
const IN_WORLD_COORDINATES = new Set(['LINE', 'ELLIPSE', 'SPLINE']);
const TURNED_OVER = scaling(-1, 1);

/** Reads the model space of a text DXF, with its blocks expanded. */
export function readDxf(text: string, file: string): Drawing {
  const warnings = new Set<string>();
  for (const [type, count] of checkGroups(text, file)) {
    warnings.add(
      `${count} ${type} entities are not read; if they are walls, explode them into lines`,
    );
  }
  const parsed = guarded(file, 'the drawing', () => parseString(text));
  const blocks = new Map(parsed.blocks.map((block) => [block.name?.toLowerCase(), block]));
  const shapes: Shape[] = [];
  let visits = 0;

  const spend = (count: number): void => {
    visits += count;
    if (visits <= PLAN_LIMITS.shapes) return;
    const cause = `its blocks expand to more than the limit of ${PLAN_LIMITS.shapes} entities`;
    throw new FormatError(file, cause);
  };

  const visit = (entity: Entity, transform: Affine, inherited: string, depth: number): void => {
    if (entity.visible === false || entity.paperSpace) return;
    // In a block, layer 0 stands for the layer of whatever inserts the block.
    const layer =
      entity.layer === undefined || entity.layer === '0' ? inherited : layerName(entity.layer);
    if (entity.polyfaceMesh || entity.polygonMesh) {
      warnings.add(
        `the meshes on layer "${layer}" are not read; export a plan view in two dimensions`,
      );
    } else if (STRAIGHT.has(entity.type) || CURVED.has(entity.type)) {
      const what = `a ${entity.type} on layer "${layer}"`;
      shapes.push({ layer, trace: () => [guarded(file, what, () => trace(entity, transform))] });
    }
    if (entity.type !== 'INSERT') return;

    const block = blocks.get(entity.block?.toLowerCase());
    if (!block || block.xref) {
      warnings.add(`block "${entity.block}" on layer "${layer}" is not in this file; bind it in`);
      return;
    }
    if (depth >= LIMITS.nesting) {
      const cause = `it contains itself, or nests deeper than the limit of ${LIMITS.nesting}`;
      throw new FormatError(file, cause, `block "${block.name}"`);
    }
    const members = block.entities ?? [];
    const rows = Math.max(1, entity.rowCount || 1);
    const columns = Math.max(1, entity.columnCount || 1);
    spend(rows * columns * Math.max(1, members.length));
    for (let copy = 0; copy < rows * columns; copy++) {
      const cell = placement(entity, block, copy % columns, Math.floor(copy / columns));
      const placed = compose(transform, cell);
      for (const member of members) visit(member, placed, layer, depth + 1);
    }
  };

  spend(parsed.entities.length);
  for (const entity of parsed.entities) visit(entity, IDENTITY, '0', 0);
  return { shapes, unit: UNITS[parsed.header.insUnits ?? 0], warnings: [...warnings] };
}

/** Files older than AutoCAD 2007 spell letters outside their code page as \U+00E4. */
function layerName(stored: string): string {
  return stored.replace(/\\U\+([0-9a-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

/** From a block's coordinates to those around one copy of it. */
function placement(insert: Entity, block: Block, column: number, row: number): Affine {
  return compose(
    (insert.extrusionZ ?? 1) < 0 ? TURNED_OVER : IDENTITY,
    translation(insert.x ?? 0, insert.y ?? 0),
    rotation(((insert.rotation ?? 0) * Math.PI) / 180),
    translation(column * (insert.columnSpacing ?? 0), row * (insert.rowSpacing ?? 0)),
    scaling(insert.scaleX ?? 1, insert.scaleY ?? 1),
    translation(-(block.x ?? 0), -(block.y ?? 0)),
  );
}

function trace(entity: Entity, transform: Affine): Outline {
  const turnedOver = (entity.extrusionZ ?? 1) < 0;
  const plane = turnedOver && !IN_WORLD_COORDINATES.has(entity.type) ? TURNED_OVER : IDENTITY;
  const placed = compose(transform, plane);
  // An ellipse keeps its centre and axis when it is turned over, and runs the other way round.
  const upright =
    turnedOver && entity.type === 'ELLIPSE'
      ? { ...entity, startAngle: -(entity.endAngle ?? 0), endAngle: -(entity.startAngle ?? 0) }
      : entity;
  return {
    points: flatten({ ...upright, extrusionZ: 1 }).map((point) => transformPoint(placed, point)),
    curved: CURVED.has(entity.type) || entity.vertices?.some((vertex) => vertex.bulge),
  };
}

function flatten(entity: Entity): Point[] {
  const { corners, startAngle = 0, endAngle = 0 } = entity;
  // A solid's corners are stored in a zigzag.
  if (corners) {
    const present = [0, 1, 3, 2, 0]
      .map((index) => corners[index])
      .filter(({ x }) => x !== undefined);
    return present.map(({ x, y }) => [x, y]);
  }
  if (Math.max(Math.abs(startAngle), Math.abs(endAngle)) > 8 * Math.PI) {
    throw new Error('its angles are out of range');
  }
  const alone: Parsed = { header: {}, blocks: [], entities: [entity], tables: { layers: {} } };
  return toPolylines(alone).polylines[0].vertices;
}

/** The library has no error type of its own: whatever it throws means malformed input. */
function guarded<T>(file: string, what: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const detail =
      error instanceof TypeError ? 'a part of it is missing' : (error as Error).message;
    throw new FormatError(file, `${what} is malformed: ${detail}`);
  }
}
