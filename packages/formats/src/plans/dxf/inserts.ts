import type { Point } from '@mint-uwb/geometry';
import type { Region } from '../clip';
import type { DxfDocument } from './document';
import type { DxfRecord } from './records';
import { objectFrame, place, plus, within, WORLD, ZERO, type Frame, type Vector } from './space';

const MATRIX_NUMBERS = 12;

/** From a block's coordinates to those around one copy of it. */
export function placement(insert: DxfRecord, block: DxfRecord, column: number, row: number): Frame {
  const vector = (record: DxfRecord, codes: readonly number[], fallback: number): Vector => [
    record.number(codes[0], fallback),
    record.number(codes[1], fallback),
    record.number(codes[2], fallback),
  ];
  const angle = (insert.number(50, 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [x, y, z] = vector(insert, [41, 42, 43], 1);
  const steps: Frame[] = [
    objectFrame(insert),
    [[cos, sin, 0], [-sin, cos, 0], WORLD[2], vector(insert, [10, 20, 30], 0)],
    [
      [x, 0, 0],
      [0, y, 0],
      [0, 0, z],
      [column * insert.number(44, 0), row * insert.number(45, 0), 0],
    ],
    [WORLD[0], WORLD[1], WORLD[2], plus(ZERO, vector(block, [10, 20, 30], 0), -1)],
  ];
  return steps.reduce(within);
}

/** The SPATIAL_FILTER that XCLIP has put on an insert, if it is switched on. */
export function clipOf(insert: DxfRecord, { object }: DxfDocument): DxfRecord | undefined {
  const entry = (dictionary: DxfRecord | undefined, name: string): DxfRecord | undefined =>
    object(dictionary?.parts(3).find(({ values }) => values[0] === name)?.values[1]);
  const filter = entry(entry(object(insert.text(360)), 'ACAD_FILTER'), 'SPATIAL');
  return filter?.number(71, 1) ? filter : undefined;
}

/** What a clip lets through, if `frame` places the clipped block. */
export function clipRegion(filter: DxfRecord, frame: Frame): Region {
  const drawn = filter.parts(10).map((part): Point => [part.number(10), part.number(20)]);
  const [from, to] = drawn;
  const corners: Point[] =
    drawn.length === 2 ? [from, [to[0], from[1]], to, [from[0], to[1]]] : drawn;
  // Two matrices end the record. The first undoes the insert as it stood when it was clipped.
  const m = filter.numbers(40).slice(-2 * MATRIX_NUMBERS);
  const column = (k: number): Vector => [m[k], m[4 + k], m[8 + k]];
  const toBlock: Frame =
    m.length < MATRIX_NUMBERS ? WORLD : [column(0), column(1), column(2), column(3)];
  const points = [...corners, ...corners.slice(0, 1)].map((corner): Point => {
    const [x, y] = place(within(frame, toBlock), [...corner, 0]);
    return [x, y];
  });
  return [{ rings: [{ points }], isEvenOdd: true }];
}
