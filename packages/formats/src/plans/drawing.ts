import type { Material, Point } from '@mint-uwb/geometry';

/** Points joined by straight lines, in the drawing's units, with y up. */
export interface Outline {
  readonly points: readonly Point[];
  /** Whether some points only sample a curve, and may be thinned. */
  readonly curved?: boolean;
  /** Of the line itself, in the drawing's units. */
  readonly width?: number;
  /** The height of its lowest point, in the drawing's units, where the file has heights. */
  readonly elevation?: number;
}

/** Why a viewer does not show a shape. */
export interface Concealment {
  /** The layer or group that hides it. Asking for this name shows it. */
  readonly name: string;
  /** Completes "the layer is …". */
  readonly state: string;
}

/** One drawn thing. It is traced only if its layer is chosen, since most of a drawing is furniture. */
export interface Shape {
  /** A nested layer is a path, such as `Ground floor/Walls`. */
  readonly layer: string;
  /** Other names that choose it, such as an SVG element's id. */
  readonly aliases?: readonly string[];
  readonly storey?: string;
  readonly material?: Material;
  readonly hidden?: Concealment;
  /** A hatch of a DXF. A layer of nothing else is seldom walls, unless it is named so. */
  readonly isHatch?: boolean;
  /** The layer that it is drawn on, if it is listed apart from that layer's lines. */
  readonly apartFrom?: string;
  /** What the user is told if it is chosen. */
  readonly doubts?: readonly string[];
  /** Chords stay within `tolerance` of their curve, in the drawing's units. It may be infinite. */
  trace(tolerance: number): readonly Outline[];
}

/** What each format's reader gives, before layers are chosen and units applied. */
export interface Drawing {
  readonly shapes: readonly Shape[];
  /** Metres in one unit, if the file says. */
  readonly unit?: number;
  /** Whether the reader has converted to metres already, so that no other unit applies. */
  readonly inMetres?: boolean;
  /** Metres on paper in one unit, for a drawing with a paper size. */
  readonly paperUnit?: number;
  /** The longitude and latitude of (0, 0), in degrees, for a drawing that was projected. */
  readonly geodeticOrigin?: Point;
  /** What a browser shows of an SVG. */
  readonly page?: Extent;
  readonly warnings: readonly string[];
}

export interface Extent {
  readonly min: Point;
  readonly width: number;
  readonly height: number;
}

export function extentOf(outlines: readonly Outline[]): Extent {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { points } of outlines) {
    for (const [x, y] of points) {
      left = Math.min(left, x);
      right = Math.max(right, x);
      bottom = Math.min(bottom, y);
      top = Math.max(top, y);
    }
  }
  return { min: [left, bottom], width: right - left, height: top - bottom };
}
