import type { XmlElement } from '@rgrove/parse-xml';
import { LIMITS } from '../../limits';
import { compose, translation } from '../affine';
import type { Concealment } from '../drawing';
import { PLAN_LIMITS } from '../plan-limits';
import { childElements, prefixed, type SvgDocument } from './svg-document';
import { inheritNaming, labelOf, UNNAMED, type Naming } from './svg-layers';
import { lengthsOf, userLength, type Attributes } from './svg-lengths';
import type { Page } from './svg-page';
import { inheritPaint, INITIAL_PAINT, type Paint } from './svg-paint';
import { isShape, type PlacedShape } from './svg-shapes';
import { createCascade } from './svg-styles';
import { ownTransform, parseViewBox, viewportTransform, type ViewBox } from './svg-transforms';

const CONTAINERS = new Set(['g', 'a', 'switch', 'svg', 'use']);
const SCRIPTED = /^(script|set|animate(Transform|Motion)?)$/;

/** What an element inherits. */
interface Context extends Pick<PlacedShape, 'transform' | 'measure'> {
  readonly naming: Naming;
  readonly paint: Paint;
  readonly hidden?: Concealment;
  /** Each is the union of some shapes. */
  readonly clips: readonly (readonly Drawn[])[];
  readonly doubts: readonly string[];
  readonly depth: number;
}

/** A basic shape, with all that its groups give it. */
export interface Drawn extends Context, PlacedShape {
  readonly element: XmlElement;
}

/** Every basic shape that the document draws, in order, with clones expanded. */
export function walkSvg(document: SvgDocument, page: Page, warnings: Set<string>): Drawn[] {
  const { root, nameOf, refuse } = document;
  const styled = createCascade(document, warnings);
  let visits = 0;

  const inherit = (element: XmlElement, attributes: Attributes, outer: Context): Context => {
    const fontSize = userLength(
      attributes['font-size'] ?? '1em',
      outer.measure,
      outer.measure.fontSize,
    );
    const measure = { ...outer.measure, fontSize: fontSize || outer.measure.fontSize };
    const own = ownTransform(attributes, measure);
    if (!own) return refuse(element, `its transform, "${attributes.transform}", cannot be read`);
    if (outer.depth >= LIMITS.nesting) {
      refuse(element, `it uses itself, or nests deeper than the limit of ${LIMITS.nesting}`);
    }
    const naming = inheritNaming(outer.naming, nameOf(element), attributes, document.spell);
    const isHidden =
      attributes.display?.trim() === 'none' || parseFloat(attributes.opacity ?? '') <= 0;
    const name = labelOf(attributes) ?? attributes.class?.split(/\s+/)[0];
    const context = {
      ...outer,
      transform: compose(outer.transform, own),
      measure,
      naming,
      paint: inheritPaint(outer.paint, attributes),
      hidden:
        outer.hidden ??
        (isHidden ? { name: document.spell(name ?? ''), state: 'hidden' } : undefined),
      doubts: [...new Set([...outer.doubts, ...unapplied(attributes)])],
      depth: outer.depth + 1,
    };
    // The x and y of a clone are the last step of its transform, so they move its clip too.
    const length = lengthsOf(attributes, measure);
    const shift =
      nameOf(element) === 'use' ? [translation(length('x') ?? 0, length('y') ?? 0)] : [];
    return withClip(
      { ...context, transform: compose(context.transform, ...shift) },
      attributes['clip-path'],
    );
  };

  const withClip = (context: Context, link = 'none'): Context => {
    if (link.trim() === 'none') return context;
    const clipPath = document.linked(link);
    if (
      !clipPath ||
      nameOf(clipPath) !== 'clipPath' ||
      clipPath.attributes.clipPathUnits === 'objectBoundingBox'
    ) {
      return {
        ...context,
        doubts: [...context.doubts, 'a clip is not applied, so cut-off lines are read'],
      };
    }
    const inner = inherit(clipPath, styled(clipPath), {
      ...context,
      paint: INITIAL_PAINT,
      hidden: undefined,
    });
    const shapes: Drawn[] = [];
    for (const child of childElements(clipPath)) visit(child, inner, shapes);
    return { ...context, clips: [...inner.clips, shapes.filter(({ hidden }) => !hidden)] };
  };

  /** A nested `svg` or a `symbol` scales its content into a rectangle, and cuts off the rest. */
  const withViewport = (element: XmlElement, attributes: Attributes, context: Context): Context => {
    const { measure } = context;
    const length = lengthsOf(attributes, measure);
    const [width, height] = [
      length('width') ?? measure.viewport[0],
      length('height') ?? measure.viewport[1],
    ];
    const port: ViewBox = [length('x') ?? 0, length('y') ?? 0, width, height];
    const [, , ...viewport] = parseViewBox(attributes) ?? port;
    const d = `M${port[0]} ${port[1]}h${width}v${height}h${-width}z`;
    const isCut = !/visible|auto/.test(attributes.overflow ?? '') && width > 0 && height > 0;
    return {
      ...context,
      transform: compose(context.transform, viewportTransform(attributes, port)),
      measure: { ...measure, viewport },
      clips: isCut
        ? [...context.clips, [{ ...context, element, name: 'path', attributes: { d } }]]
        : context.clips,
    };
  };

  /** `use` is the element that shows this one, if one does. */
  const visit = (element: XmlElement, outer: Context, found: Drawn[], use?: Attributes): void => {
    if (++visits > PLAN_LIMITS.shapes) {
      refuse(
        element,
        `the drawing expands to more than the limit of ${PLAN_LIMITS.shapes} elements`,
      );
    }
    const name = nameOf(element);
    const isViewport =
      element !== root && (name === 'svg' || (name === 'symbol' && use !== undefined));
    const isForeign = name === 'image' || name === 'foreignObject';
    if (!isShape(name) && !CONTAINERS.has(name) && !isViewport && !isForeign) return;
    const attributes = styled(element);
    const context = inherit(element, attributes, outer);

    if (isShape(name)) found.push({ ...context, element, name, attributes });
    else if (isForeign) {
      const isPicture = name === 'image' || holdsPicture(element);
      if (isPicture && !context.hidden)
        warnings.add('an embedded picture is not read; trace its walls as lines');
    } else if (name === 'use') {
      const link = attributes.href ?? prefixed(attributes, 'href') ?? '';
      const target = document.linked(link);
      if (target) visit(target, context, found, attributes);
      else warnings.add(`<use> names "${link}", which is not in this file`);
    } else {
      const size = {
        width: use?.width ?? attributes.width,
        height: use?.height ?? attributes.height,
      };
      const inner = isViewport
        ? withViewport(element, { ...attributes, ...size }, context)
        : context;
      const children = childElements(element);
      const shown = name === 'switch' ? children.filter(isEligible).slice(0, 1) : children;
      for (const child of shown) visit(child, inner, found);
    }
  };

  const isEligible = (element: XmlElement): boolean => {
    const { requiredExtensions, systemLanguage = 'en' } = element.attributes;
    const isDrawable = !/^(title|desc|metadata)$/.test(nameOf(element));
    return isDrawable && requiredExtensions === undefined && /\ben\b/.test(systemLanguage);
  };

  if (document.elements.some((element) => SCRIPTED.test(nameOf(element)))) {
    warnings.add('its scripts and animations are not run; it is read as it stands before them');
  }
  const drawn: Drawn[] = [];
  const { transform, measure } = page;
  visit(
    root,
    { transform, measure, naming: UNNAMED, paint: INITIAL_PAINT, clips: [], doubts: [], depth: 0 },
    drawn,
  );
  return drawn;
}

/** What an element's style does in a browser, and not here. */
function unapplied(attributes: Attributes): string[] {
  const isSet = (key: string): boolean => (attributes[key]?.trim() ?? 'none') !== 'none';
  const doubts = [];
  if (isSet('mask')) doubts.push('a mask is not applied, so masked lines are read');
  const isAboutOwnBox =
    isSet('transform') && /fill|stroke|content/.test(attributes['transform-box'] ?? '');
  if (isAboutOwnBox || ['translate', 'rotate', 'scale'].some(isSet)) {
    doubts.push('a CSS transform is not applied in full, so lines may be misplaced');
  }
  return doubts;
}

function holdsPicture(element: XmlElement): boolean {
  const pending = [element];
  for (const next of pending) for (const child of childElements(next)) pending.push(child);
  return pending.some(({ name }) => /(^|:)(svg|img|canvas|object|embed|iframe)$/.test(name));
}
