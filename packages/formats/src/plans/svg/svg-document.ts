import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { FormatError } from '../../format-error';
import { checkLimit } from '../../limits';
import { respellerFor } from '../code-page';
import { PLAN_LIMITS } from '../plan-limits';
import type { Attributes } from './svg-lengths';

/** In characters: where the declaration and the DOCTYPE are looked for. */
const PROLOGUE = 2 ** 16;

export interface SvgDocument {
  readonly root: XmlElement;
  /** All of them, in the order of the file. */
  readonly elements: readonly XmlElement[];
  /** The element that `#id` or `url(#id)` means. */
  linked(link: string): XmlElement | undefined;
  /** Without the prefix that the file gives to SVG's own elements. */
  nameOf(element: XmlElement): string;
  /** A name as the user sees it. */
  spell(stored: string): string;
  refuse(element: XmlElement, cause: string): never;
}

export function parseSvg(text: string, file: string): SvgDocument {
  const root = parseRoot(text, file);
  const prefix = root.name.slice(0, -'svg'.length);
  const elements: XmlElement[] = [];
  const byId = new Map<string | undefined, XmlElement>();
  const pending = [root];
  for (let element; (element = pending.pop());) {
    elements.push(element);
    const { id } = element.attributes;
    if (id && !byId.has(id)) byId.set(id, element);
    for (const child of childElements(element).reverse()) pending.push(child);
  }
  return {
    root,
    elements,
    linked: (link) => byId.get(/^(?:url\(\s*["']?)?#([^"')]+)/.exec(link.trim())?.[1].trim()),
    nameOf: ({ name }) =>
      prefix && name.startsWith(prefix) ? name.slice(prefix.length) : name.replace(/^svg:/, ''),
    spell: respellerFor(/^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(text.slice(0, PROLOGUE))?.[1]),
    refuse(element, cause) {
      const line = text.slice(0, element.start).split('\n').length;
      throw new FormatError(file, cause, `line ${line}, <${element.name}>`);
    },
  };
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

/** An attribute of another namespace, such as `xlink:href`, whatever prefix the file gives it. */
export function prefixed(attributes: Attributes, name: string): string | undefined {
  return attributes[Object.keys(attributes).find((key) => key.endsWith(`:${name}`)) ?? ''];
}

function parseRoot(text: string, file: string): XmlElement {
  // Illustrator keeps styles in entities of the DOCTYPE. They are expanded once, not within each other.
  const declared = text
    .slice(0, PROLOGUE)
    .matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')/g);
  const entities = new Map([...declared].map(([, name, a, b]) => [`&${name};`, a ?? b]));
  let expanded = 0;
  const resolveUndefinedEntity = (entity: string): string | undefined => {
    const value = entities.get(entity);
    checkLimit(
      file,
      (expanded += value?.length ?? 0),
      PLAN_LIMITS.fileBytes,
      'characters of entities',
    );
    if (value?.includes('<'))
      throw new FormatError(file, `the entity ${entity} holds elements, which are not read`);
    return value;
  };

  let root: XmlElement | null;
  try {
    root = parseXml(text, {
      ignoreUndefinedEntities: true,
      includeOffsets: true,
      resolveUndefinedEntity,
    }).root;
  } catch (error) {
    if (error instanceof RangeError) throw new FormatError(file, 'it nests too deeply');
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split(' (line')[0];
    throw new FormatError(file, `the XML is damaged or cut off: ${cause}`, `line ${error.line}`);
  }
  if (root && /(^|:)svg$/.test(root.name)) return root;
  throw new FormatError(file, 'it is XML, but not an SVG drawing');
}
