import { compose, scaling, type Affine } from '../affine';
import type { Drawing } from '../drawing';
import { prefixed } from './svg-document';
import { DEFAULT_FONT_SIZE, lengthsOf, type Attributes, type Measure } from './svg-lengths';
import { parseViewBox } from './svg-transforms';

const METRES_PER_INCH = 0.0254;
/** In metres. No plotter takes a sheet this wide, so the drawing is at full size. */
const FULL_SIZE_FROM = 2;

export interface Page extends Pick<Drawing, 'page' | 'unit' | 'paperUnit'> {
  /** From the root's user units to the drawing's, with y up from the lower left corner. */
  readonly transform: Affine;
  readonly measure: Measure;
}

/** What the outermost element says of the sheet. */
export function pageOf(root: Attributes): Page {
  // Inkscape counted 90 units to the inch until 0.92. A viewBox settles the matter by itself.
  const isOldInkscape = /^0\.([0-8]\d|9[01])/.test(
    root['inkscape:version'] ?? prefixed(root, 'version') ?? '',
  );
  const inch = isOldInkscape && !parseViewBox(root) ? 90 : 96;
  const length = lengthsOf(root, { viewport: [0, 0], fontSize: DEFAULT_FONT_SIZE, inch });
  const size = [length('width') || 0, length('height') || 0];
  const [x, y, width, height] = parseViewBox(root) ?? [0, 0, size[0], size[1]];

  const ratios = [size[0] / width, size[1] / height];
  const usable = ratios.filter((ratio) => ratio > 0 && Number.isFinite(ratio));
  const fit = root.preserveAspectRatio ?? '';
  const isStretched = fit.includes('none') && usable.length === 2;
  const stretch = isStretched ? ratios[1] / ratios[0] : 1;
  const ratio = isStretched ? ratios[0] : (fit.includes('slice') ? Math.max : Math.min)(...usable);
  // Only a size in real units says how large the sheet is: pixels have differed between programs.
  const isOnPaper =
    /(mm|cm|in|pt|pc)\s*$/.test(root.width ?? root.height ?? '') && usable.length > 0;
  const paperUnit = isOnPaper ? (ratio * METRES_PER_INCH) / inch : undefined;
  return {
    transform: compose(scaling(1, stretch), [1, 0, 0, -1, -x, y + height]),
    measure: { viewport: [width, height], fontSize: DEFAULT_FONT_SIZE, inch },
    page: width > 0 && height > 0 ? { min: [0, 0], width, height: height * stretch } : undefined,
    paperUnit,
    unit: paperUnit !== undefined && paperUnit * width >= FULL_SIZE_FROM ? paperUnit : undefined,
  };
}
