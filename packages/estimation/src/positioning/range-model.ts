/** How a radio measures the way to an anchor or a VA at (x, y). */
export interface RangeModel {
  readonly x: number;
  readonly y: number;
  /** The square of the difference of the antennas' heights. */
  readonly heightSquared: number;
  readonly scale: number;
  readonly offset: number;
}

/** The range equation:  r = scale × sqrt(|p - a|² + h²) + offset. */
export function predictRange(model: RangeModel, x: number, y: number): number {
  const length = Math.sqrt((x - model.x) ** 2 + (y - model.y) ** 2 + model.heightSquared);
  return model.scale * length + model.offset;
}

/** The length in space that a range stands for. The range's slope by p is scale × (p - a) / length. */
export function pathLength({ scale, offset }: RangeModel, range: number): number {
  return (range - offset) / scale || Number.EPSILON;
}
