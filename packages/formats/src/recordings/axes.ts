import { formatShape, type StoredArray } from '../arrays/stored-array';
import { FormatError } from '../format-error';
import type { Axis } from '../scene/scene';
import { counted } from '../text/wording';

type Shaped = Pick<StoredArray, 'file' | 'shape' | 'isComplex'>;

/** What the scene says of an array's lengths. */
export interface ExpectedLengths {
  readonly anchors: number;
  readonly samples?: number;
}

/** The meaning of each axis of an array: the given ones or the default, checked against its shape. */
export function resolveAxes(
  array: Shaped,
  given: readonly Axis[] | undefined,
  expected: ExpectedLengths,
): Axis[] {
  const axes = given?.map((axis) => (axis === 'bins' ? 'samples' : axis)) ?? defaultAxes(array);
  const fault = faultOf(array, axes, expected);
  if (fault === undefined) return axes;
  const fitting = permutations(defaultAxes(array)).filter(
    (order) => faultOf(array, order, expected) === undefined,
  );
  const choices = fitting.slice(0, 2).map((order) => JSON.stringify(order).replaceAll(',', ', '));
  const advice = choices.length > 0 ? `; if so meant, set "axes" to ${choices.join(' or ')}` : '';
  throw new FormatError(array.file, fault + advice, `shape ${formatShape(array.shape)}`);
}

/** The length of an axis. One that the array lacks, as MATLAB drops trailing ones, has length 1. */
export function lengthOf(shape: readonly number[], axes: readonly Axis[], axis: Axis): number {
  return shape[axes.indexOf(axis)] ?? 1;
}

/** Frames, anchors and samples, less the leading ones that a smaller array lacks. */
export function defaultAxes({ shape, isComplex }: Omit<Shaped, 'file'>): Axis[] {
  const hasParts = !isComplex && shape.length >= 3 && shape.at(-1) === 2;
  const rank = shape.length - (hasParts ? 1 : 0);
  const axes: Axis[] =
    rank >= 3 ? ['frames', 'anchors', 'samples'] : rank === 2 ? ['frames', 'samples'] : ['samples'];
  return hasParts ? [...axes, 'parts'] : axes;
}

function faultOf(
  { shape, isComplex }: Shaped,
  axes: readonly Axis[],
  expected: ExpectedLengths,
): string | undefined {
  const [anchors, samples, parts] = (['anchors', 'samples', 'parts'] as const).map((axis) =>
    lengthOf(shape, axes, axis),
  );
  const reading = `read as [${axes.join(', ')}]`;
  if (new Set(axes).size < axes.length || !axes.includes('samples')) {
    return '"axes" must name the samples, and no axis twice';
  }
  if (shape.slice(axes.length).some((length) => length !== 1)) {
    return `it has more axes than [${axes.join(', ')}]`;
  }
  if (axes.includes('parts') && (isComplex || parts !== 2)) {
    return `${reading}, it must be real and have 2 parts`;
  }
  if (anchors !== expected.anchors) {
    return `${reading}, it holds ${counted(anchors, 'anchor')}, and the scene gives it ${expected.anchors}`;
  }
  if (samples < 2 || samples !== (expected.samples ?? samples)) {
    return `${reading}, a response has ${counted(samples, 'sample')}, and ${expected.samples ?? 'more'} are needed`;
  }
  return undefined;
}

function permutations(axes: readonly Axis[]): Axis[][] {
  if (axes.length <= 1) return [[...axes]];
  return axes.flatMap((first) =>
    permutations(axes.filter((axis) => axis !== first)).map((rest) => [first, ...rest]),
  );
}
