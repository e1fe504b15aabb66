import { createClipper, type Area, type Clipper, type Region } from '../clip';
import { MalformedShape } from '../curves';
import {
  extentOf,
  type Concealment,
  type Drawing,
  type Extent,
  type Outline,
  type Shape,
} from '../drawing';
import { parseSvg, type SvgDocument } from './svg-document';
import { pageOf } from './svg-page';
import { lookOf, paintName, type Look } from './svg-paint';
import { closed, traceShape } from './svg-shapes';
import { walkSvg, type Drawn } from './svg-walk';

/** Of the page's width and height: a white rectangle this large is the sheet itself. */
const BACKGROUND_SHARE = 0.99;

/** Reads the shapes of an SVG as a browser shows them, with the lower left corner of its page at (0, 0). */
export function readSvg(text: string, file: string): Drawing {
  const document = parseSvg(text, file);
  const page = pageOf(document.root.attributes);
  const warnings = new Set<string>();
  const drawn = walkSvg(document, page, warnings);
  const tracer = createTracer(document, createClipper(file));
  // Where one group holds everything, only the paint tells things apart.
  const isOneGroup =
    new Set(drawn.map(({ naming }) => naming.path.join('/'))).size === 1 &&
    new Set(drawn.map(({ paint }) => paintName(paint))).size > 1;

  // A drawing without any stroke comes from a script, or from a web page that styled its lines.
  const isUnstyled = drawn.every(({ paint }) => paint.stroke === 'none');

  const shapes = drawn.map((item): Shape => {
    const { path, isLabelled, aliases } = item.naming;
    const paint = paintName(item.paint);
    const layer = (isOneGroup || path.length === 0 ? [...path, paint] : path).join('/');
    const given = lookOf(item.name, item.paint, item.measure);
    const look = isUnstyled && item.name === 'line' ? { ...given, isPainted: true } : given;
    const trace = (tolerance: number): readonly Outline[] => tracer(item, look, tolerance);
    const isOpen =
      item.name === 'polyline' ||
      (item.name === 'path' && !/z["')\s]*$/i.test(item.attributes.d?.slice(-20) ?? 'z'));
    const doubts = [...item.doubts, ...look.doubts];
    if (isOpen && look.isTinted) doubts.push('filled paths were left open, as their strokes are');
    const hidden =
      item.hidden ?? concealment(item, look, () => coversPage(trace(Infinity), page.page));
    return {
      layer,
      aliases: isLabelled && !isOneGroup ? aliases : [...aliases, paint],
      hidden: hidden && { ...hidden, name: hidden.name || layer },
      doubts,
      trace,
    };
  });
  return {
    shapes,
    unit: page.unit,
    paperUnit: page.paperUnit,
    page: page.page,
    warnings: [...warnings],
  };
}

function concealment(item: Drawn, look: Look, fillsPage: () => boolean): Concealment | undefined {
  if (/hidden|collapse/.test(item.paint.visibility)) return { name: '', state: 'hidden' };
  if (!look.isPainted) return { name: '', state: 'neither filled nor stroked' };
  const mayBeSheet = look.isWhite || item.attributes.width === '100%';
  const isSheet = mayBeSheet && look.isSolid && item.name !== 'polyline' && fillsPage();
  return isSheet ? { name: '', state: "the page's background" } : undefined;
}

function coversPage(outlines: readonly Outline[], page: Extent | undefined): boolean {
  if (outlines.length !== 1 || outlines[0].points.length > 8) return false;
  const { width, height } = extentOf(outlines);
  return (
    page !== undefined &&
    width >= BACKGROUND_SHARE * page.width &&
    height >= BACKGROUND_SHARE * page.height
  );
}

function createTracer(
  document: SvgDocument,
  clip: Clipper,
): (item: Drawn, look: Look, tolerance: number) => readonly Outline[] {
  const outlinesOf = (item: Drawn, tolerance: number): Outline[] => {
    try {
      return traceShape(item, tolerance);
    } catch (error) {
      if (error instanceof MalformedShape) document.refuse(item.element, error.message);
      throw error;
    }
  };
  const areaOf = (item: Drawn, rule: 'fill-rule' | 'clip-rule', tolerance: number): Area => ({
    rings: outlinesOf(item, tolerance).map(closed),
    isEvenOdd: item.paint[rule] === 'evenodd',
  });
  // The members of a group share its clip.
  const known = new Map<readonly Drawn[], { tolerance: number; region: Region }>();
  const regionOf = (shapes: readonly Drawn[], tolerance: number): Region => {
    const earlier = known.get(shapes);
    if (earlier?.tolerance === tolerance) return earlier.region;
    const region = shapes.map((shape) => areaOf(shape, 'clip-rule', tolerance));
    known.set(shapes, { tolerance, region });
    return region;
  };

  return (item, { isSolid, strokeWidth }, tolerance) => {
    const regions = item.clips.map((shapes) => regionOf(shapes, tolerance));
    const [a, b, c, d] = item.transform;
    const isHairline = item.attributes['vector-effect'] === 'non-scaling-stroke';
    const width = isHairline ? 0 : strokeWidth * Math.sqrt(Math.abs(a * d - b * c));
    const stroked = (outlines: readonly Outline[]): readonly Outline[] =>
      clip(
        outlines.map((outline) => ({ ...outline, width })),
        regions,
      );
    if (!isSolid) return stroked(outlinesOf(item, tolerance));
    // A clipped area is bordered by the clip wherever that runs through it.
    const area = areaOf(item, 'fill-rule', tolerance);
    const borders = regions.flatMap((region) => region.flatMap(({ rings }) => rings));
    const cuts = borders.length > 0 ? clip(borders, [[area], ...regions]) : [];
    return [...stroked(area.rings), ...cuts];
  };
}
