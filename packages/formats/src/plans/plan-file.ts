import {
  MATERIALS,
  type FloorPlan,
  type Material,
  type Point,
  type Wall,
} from '@mint-uwb/geometry';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { formatJson } from '../text/format-json';
import type { JsonDocument } from '../text/json';
import { rounded } from '../text/rounding';

const VERSION = 1;
/** Version 2 of a map adds the errors that its parts share, and the ranges' scale. */
export const MAP_VERSIONS = [1, 2] as const;

/** A plan as the JSON file that a scene's `floorPlan.file` can name. */
export function formatPlanFile({ walls }: FloorPlan): string {
  const plain = walls.map(({ from, to, material }) => ({
    from: from.map(rounded),
    to: to.map(rounded),
    material,
  }));
  return formatJson({ version: VERSION, walls: plain });
}

/** Reads a plan file's walls as they stand. A map.json has walls in the same form, with more keys. */
export function parsePlanFile({ file, value, placeOf }: JsonDocument): FloorPlan {
  const refuse = (reason: string, ...path: PropertyKey[]): never => {
    throw new FormatError(file, reason, placeOf(path));
  };
  const { version = VERSION, walls, virtualAnchors } = (value ?? {}) as Record<string, unknown>;
  if (!Array.isArray(walls))
    return refuse('it is neither GeoJSON nor a plan file with a list of "walls"');
  const versions: readonly unknown[] = virtualAnchors === undefined ? [VERSION] : MAP_VERSIONS;
  if (!versions.includes(version)) {
    refuse(
      `this program reads version ${versions.join(' or ')}, not ${JSON.stringify(version)}`,
      'version',
    );
  }
  checkLimit(file, walls.length, LIMITS.walls, 'walls');
  const checkKeys = (object: unknown, known: readonly string[], ...path: PropertyKey[]): void => {
    const stray = Object.keys(object ?? {}).find((key) => !known.includes(key));
    if (stray === undefined || virtualAnchors !== undefined) return;
    refuse(`the key is unknown; there are ${known.join(', ')}`, ...path, stray);
  };
  checkKeys(value, ['version', 'walls']);

  const readWall = (wall: Record<string, unknown> | null, index: number): Wall => {
    checkKeys(wall, ['from', 'to', 'material'], 'walls', index);
    const point = (key: string): Point => {
      const pair = wall?.[key];
      const isPoint = Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite);
      return isPoint
        ? [pair[0], pair[1]]
        : refuse('it must be [x, y], in metres', 'walls', index, key);
    };
    const material = wall?.material as Material | undefined;
    if (material !== undefined && !MATERIALS.includes(material)) {
      refuse(`it must be one of ${MATERIALS.join(', ')}`, 'walls', index, 'material');
    }
    return { from: point('from'), to: point('to'), ...(material && { material }) };
  };
  return { walls: walls.map(readWall) };
}
