/** A point of the floor, in metres. x runs right, y up, and angles count anticlockwise from x. */
export type Point = readonly [x: number, y: number];

/** The covariance of a point, in square metres. */
export type Covariance = readonly [xx: number, xy: number, yy: number];

export const MATERIALS = [
  'concrete',
  'brick',
  'plasterboard',
  'glass',
  'metal',
  'wood',
  'door',
  'absorber',
] as const;

/** An `absorber` blocks a ray and does not reflect it. */
export type Material = (typeof MATERIALS)[number];

/** A straight piece of wall, which blocks and reflects on both sides. Its direction has no meaning. */
export interface Wall {
  readonly from: Point;
  readonly to: Point;
  readonly material?: Material;
}

/** Loose walls in any order. They need not close a room. */
export interface FloorPlan {
  readonly walls: readonly Wall[];
}

/** A fixed radio. */
export interface Anchor {
  readonly id: string;
  /** Without a position, the anchor is to be discovered. */
  readonly position?: Point;
  /** Metres above the floor. Without it, the antenna is level with the agent's. */
  readonly height?: number;
  /** What its radio is known to add to each range, in metres. */
  readonly rangeOffset?: number;
}
