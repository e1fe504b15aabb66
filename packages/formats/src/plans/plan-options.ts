import type { Material, Point } from '@mint-uwb/geometry';
import type { TableOptions } from '../tables/cell-reader';

/** How to read a floor plan. Give at most one of `unit`, `paperScale` and `width`. */
export interface PlanOptions extends TableOptions {
  /** The layers that hold walls, in any letter case. By default, those that are named so. */
  readonly layers?: readonly string[];
  /** Layers, groups or classes to leave out of those, such as doors that are drawn inside a wall's group. */
  readonly exclude?: readonly string[];
  /** What a wide line gives: its two faces (the default for DXF), or its centre line (for SVG). */
  readonly wideLines?: 'faces' | 'centre';
  /** The length of one unit of the drawing: `mm`, `ft`, `5 cm`, metres as a number, or `degrees` for GeoJSON. */
  readonly unit?: string | number;
  /** For an SVG with a paper size: 100 for a drawing at 1:100. */
  readonly paperScale?: number;
  /** The true extent of the chosen walls along x, in metres. */
  readonly width?: number;
  /** The point of the drawing that becomes (0, 0), in the file's own coordinates. */
  readonly origin?: Point;
  /** The material of each layer's walls. */
  readonly materials?: Readonly<Record<string, Material>>;
}
