import { MATERIALS, type Point } from '@mint-uwb/geometry';
import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import type { TableOptions } from '../tables/cell-reader';
import { isMissing } from '../tables/cells';
import type { ColumnSpec } from '../tables/header';
import { openTable } from '../tables/table';
import type { Drawing, Shape } from './drawing';
import { materialNamed } from './layer-names';

function coordinate(axis: string, digit: number, ...words: string[]): ColumnSpec {
  const names = words.flatMap((word) => [`${word} ${axis}`, `${axis} ${word}`]);
  return { names: [`${axis}${digit}`, ...names], dimension: 'length' };
}

export const SEGMENT_COLUMNS = {
  x1: coordinate('x', 1, 'from', 'start', 'begin', 'a'),
  y1: coordinate('y', 1, 'from', 'start', 'begin', 'a'),
  x2: coordinate('x', 2, 'to', 'end', 'b'),
  y2: coordinate('y', 2, 'to', 'end', 'b'),
  thickness: { names: ['thickness'], dimension: 'length' },
  material: { names: ['material'] },
  layer: { names: ['layer'] },
} satisfies Record<string, ColumnSpec>;

const ENDS = ['x1', 'y1', 'x2', 'y2'] as const;

/** Words that say the same as an empty cell. */
const NO_MATERIAL = /^(unspecified|unknown|undefined|\?)$/i;

/** Reads a table with one wall a row. A row with a thickness is a centre line, and gives its faces. */
export async function readSegments(source: ByteSource, options: TableOptions): Promise<Drawing> {
  const table = await openTable(source, SEGMENT_COLUMNS, options);
  table.require(...ENDS);
  const lengths = [...ENDS, 'thickness' as const].filter((key) => table.has(key));
  const withUnit = lengths.filter((key) => table.unitOf(key) !== undefined);
  const inMetres = withUnit.length > 0;
  if (inMetres && withUnit.length < lengths.length) {
    throw new FormatError(
      source.name,
      `the header gives a unit only for ${withUnit.join(', ')}; give one for each length`,
    );
  }

  const shapes: Shape[] = [];
  await table.forEachRow((row) => {
    checkLimit(source.name, shapes.length + 1, LIMITS.walls, 'walls', `line ${row.line}`);
    const [x1, y1, x2, y2] = ENDS.map((key) => row.number(key));
    const name = row.text('material');
    const material = materialNamed(name);
    if (!material && !isMissing(name) && !NO_MATERIAL.test(name)) {
      row.fail(`the material "${name}" is not one of ${MATERIALS.join(', ')}`);
    }
    const points = outlineOf([x1, y1], [x2, y2], row.optionalNumber('thickness') ?? 0);
    shapes.push({ layer: row.text('layer') || 'walls', material, trace: () => [{ points }] });
  });
  return { shapes, inMetres, warnings: table.warnings };
}

function outlineOf(from: Point, to: Point, thickness: number): Point[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (thickness === 0 || length === 0) return [from, to];
  const reach = thickness / length / 2;
  const beside = ([x, y]: Point, side: number): Point => [
    x - side * reach * (to[1] - from[1]),
    y + side * reach * (to[0] - from[0]),
  ];
  return [beside(from, 1), beside(to, 1), beside(to, -1), beside(from, -1), beside(from, 1)];
}
