import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { FormatError } from '../../format-error';
import { LIMITS } from '../../limits';
import { compose, translation, type Affine } from '../affine';
import type { Drawing, Outline, Shape } from '../drawing';
import { PLAN_LIMITS } from '../plan-limits';
import { isShape, traceShape, userLength, type Attributes } from './svg-shapes';
import { parseTransform, parseViewBox, viewportTransform, type ViewBox } from './svg-transforms';

const CONTAINERS = new Set(['g', 'a', 'switch', 'svg']);
const METRES_PER_PIXEL = 0.0254 / 96;
/** In metres. No plotter takes a sheet this wide, so the drawing is at full size. */
const FULL_SIZE_FROM = 2;

/** What an element inherits. */
interface Context {
  readonly transform: Affine;
  /** The name of the outermost named group. */
  readonly layer?: string;
  readonly aliases: readonly string[];
  readonly fill: string;
  readonly stroke: string;
  readonly depth: number;
}

/** Reads the visible shapes of an SVG, with the lower left corner of its page at (0, 0). */
export function readSvg(text: string, file: string): Drawing {
  const root = parseRoot(text, file);
  const page = pageOf(root.attributes);
  const byId = indexById(root);
  const shapes: Shape[] = [];
  const warnings = new Set<string>();
  let visits = 0;

  const refuse = (element: XmlElement, cause: string): never => {
    const line = text.slice(0, element.start).split('\n').length;
    throw new FormatError(file, cause, `line ${line}, <${element.name}>`);
  };

  const inherit = (element: XmlElement, attributes: Attributes, outer: Context): Context => {
    const own = parseTransform(attributes.transform);
    if (!own) return refuse(element, `its transform, "${attributes.transform}", cannot be read`);
    if (outer.depth >= LIMITS.nesting) {
      refuse(element, `it uses itself, or nests deeper than the limit of ${LIMITS.nesting}`);
    }
    const label = attributes['inkscape:label'] ?? attributes['data-name'] ?? attributes.id;
    const names = [label, attributes.id, ...(attributes.class?.split(/\s+/) ?? [])];
    return {
      transform: compose(outer.transform, own),
      layer: outer.layer ?? (localName(element) === 'g' ? label : undefined),
      aliases: [...outer.aliases, ...names.filter((name) => name !== undefined)],
      fill: attributes.fill ?? outer.fill,
      stroke: attributes.stroke ?? outer.stroke,
      depth: outer.depth + 1,
    };
  };

  /** `use` is the element that shows this one, if one does. */
  const visit = (element: XmlElement, outer: Context, use?: Attributes): void => {
    if (++visits > PLAN_LIMITS.shapes) {
      refuse(
        element,
        `the drawing expands to more than the limit of ${PLAN_LIMITS.shapes} elements`,
      );
    }
    const name = localName(element);
    const attributes = withStyle(element.attributes);
    if (attributes.display === 'none' || attributes.visibility === 'hidden') return;
    if (name === 'image') warnings.add('an embedded picture is not read; trace its walls as lines');
    const isViewport = name === 'svg' || (name === 'symbol' && use !== undefined);
    if (!isShape(name) && !CONTAINERS.has(name) && name !== 'use' && !isViewport) return;
    const context = inherit(element, attributes, outer);
    const within = (step: Affine): Context => ({
      ...context,
      transform: compose(context.transform, step),
    });

    if (isShape(name)) {
      const trace = (): Outline[] => {
        const traced = traceShape(name, attributes, context.transform);
        return 'problem' in traced ? refuse(element, traced.problem) : traced;
      };
      const paint = context.fill === 'none' ? `stroke ${context.stroke}` : `fill ${context.fill}`;
      shapes.push({ layer: context.layer ?? paint, aliases: context.aliases, trace });
    } else if (name === 'use') {
      const link = attributes.href ?? attributes['xlink:href'] ?? '';
      const target = byId.get(link);
      const shift = translation(userLength(attributes.x), userLength(attributes.y));
      if (target) visit(target, within(shift), attributes);
      else warnings.add(`<use> names "${link}", which is not in this file`);
    } else {
      const size = {
        width: use?.width ?? attributes.width,
        height: use?.height ?? attributes.height,
      };
      const isNested = isViewport && element !== root;
      const inner = isNested
        ? within(viewportTransform({ ...attributes, ...size }, page))
        : context;
      for (const child of childElements(element)) visit(child, inner);
    }
  };

  const yUp: Affine = [1, 0, 0, -1, -page[0], page[1] + page[3]];
  visit(root, { transform: yUp, aliases: [], fill: 'black', stroke: 'none', depth: 0 });
  const paperUnit = paperUnitOf(root.attributes, page);
  const isFullSize = paperUnit !== undefined && paperUnit * page[2] >= FULL_SIZE_FROM;
  return { shapes, unit: isFullSize ? paperUnit : undefined, paperUnit, warnings: [...warnings] };
}

function parseRoot(text: string, file: string): XmlElement {
  let root: XmlElement | null;
  try {
    root = parseXml(text, { ignoreUndefinedEntities: true, includeOffsets: true }).root;
  } catch (error) {
    if (error instanceof RangeError) throw new FormatError(file, 'it nests too deeply');
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split(' (line')[0];
    throw new FormatError(file, `the XML is damaged or cut off: ${cause}`, `line ${error.line}`);
  }
  if (root && localName(root) === 'svg') return root;
  throw new FormatError(file, 'it is XML, but not an SVG drawing');
}

function pageOf(root: Attributes): ViewBox {
  return parseViewBox(root) ?? [0, 0, userLength(root.width) || 0, userLength(root.height) || 0];
}

/** Only a size in real units says how large the sheet is: pixels have differed between programs. */
function paperUnitOf(root: Attributes, page: ViewBox): number | undefined {
  if (!/(mm|cm|in|pt|pc)\s*$/.test(root.width ?? '')) return undefined;
  const ratios = [userLength(root.width) / page[2], userLength(root.height) / page[3]];
  const usable = ratios.filter((ratio) => ratio > 0 && Number.isFinite(ratio));
  return usable.length > 0 ? Math.min(...usable) * METRES_PER_PIXEL : undefined;
}

function withStyle(attributes: Attributes): Attributes {
  const merged = { ...attributes };
  for (const declaration of attributes.style?.split(';') ?? []) {
    const [key, value] = declaration.split(':').map((part) => part.trim());
    if (['display', 'visibility', 'fill', 'stroke', 'transform'].includes(key)) merged[key] = value;
  }
  return merged;
}

function indexById(root: XmlElement): Map<string, XmlElement> {
  const byId = new Map<string, XmlElement>();
  const queue = [root];
  for (const element of queue) {
    if (element.attributes.id) byId.set(`#${element.attributes.id}`, element);
    for (const child of childElements(element)) queue.push(child);
  }
  return byId;
}

function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

function localName(element: XmlElement): string {
  return element.name.replace(/^svg:/, '');
}
