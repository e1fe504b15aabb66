import { CssTypes, parse, type CssAtRuleAST, type CssRuleAST } from '@adobe/css-tools';
import { XmlElement } from '@rgrove/parse-xml';
import { compile, type Options } from 'css-select';
import { parse as parseSelector, SelectorType, type Selector } from 'css-what';
import { PLAN_LIMITS } from '../plan-limits';
import { childElements, type SvgDocument } from './svg-document';
import type { Attributes } from './svg-lengths';

/** The properties that decide whether, and where, a shape is seen. */
const PROPERTY =
  /^(display|visibility|opacity|color|overflow|font-size|(fill|stroke|clip|transform)(-\w+)?|mask|vector-effect|translate|rotate|scale|d|[cr]?[xy]|r|width|height)$/;
/** Far above what drawing programs write. Matching a longer one may take very long. */
const LONGEST_SELECTOR = 16;

/** Counts the elements that matching looks at, since a selector may backtrack without end. */
type Spend = (element: XmlElement, count: number) => void;

interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
}

interface Rule {
  readonly matches: (element: XmlElement) => boolean;
  readonly specificity: number;
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

/** Gives an element's attributes, overridden by its style sheets and its `style` as CSS cascades them. */
export function createCascade(
  document: SvgDocument,
  warnings: Set<string>,
): (element: XmlElement) => Attributes {
  const known = new Map<XmlElement, Attributes>();
  let comparisons = 0;
  const spend: Spend = (element, count) => {
    if ((comparisons += count) <= PLAN_LIMITS.comparisons) return;
    document.refuse(element, 'the style sheets take too long to apply; save it with inline styles');
  };
  const rules = readRules(document, spend, warnings);
  return (element) => {
    const earlier = known.get(element);
    if (earlier) return earlier;
    const { id, class: classes = '', style } = element.attributes;
    const keys = ['', `#${id}`, ...classes.split(/\s+/).map((name) => `.${name}`)];
    const candidates = keys.flatMap((key) => rules.get(key) ?? []);
    spend(element, candidates.length);
    const declarations = candidates
      .filter((rule) => rule.matches(element))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order)
      .flatMap((rule) => rule.declarations)
      .concat(style ? inlineDeclarations(style) : []);
    const merged = { ...element.attributes };
    for (const { property, value } of declarations) merged[property] = value;
    for (const { property, value, isImportant } of declarations)
      if (isImportant) merged[property] = value;
    known.set(element, merged);
    return merged;
  };
}

/** Rules are filed under an id or a class that their subject must have, or else under ''. */
function readRules(
  document: SvgDocument,
  spend: Spend,
  warnings: Set<string>,
): Map<string, Rule[]> {
  const filed = new Map<string, Rule[]>();
  const options = { xmlMode: true, adapter: adapterFor(document, spend) };
  let order = 0;
  const passOver = (what: string): void =>
    void warnings.add(`${what} is not applied, so lines that it hides or moves may be misread`);

  const addRule = (rule: CssRuleAST): void => {
    const declarations = rule.declarations.flatMap((entry) =>
      entry.type === CssTypes.declaration ? declarationOf(entry.property, entry.value) : [],
    );
    for (const text of declarations.length > 0 ? rule.selectors : []) {
      // Nothing is hovered or focused in a file, and pseudo-elements draw no shapes.
      if (/::|:(hover|focus|active|target|before|after)/.test(text)) continue;
      try {
        const [selector] = parseSelector(text);
        if (selector.length > LONGEST_SELECTOR) throw new RangeError(text);
        const key = keyOf(selector);
        const list = filed.get(key) ?? [];
        list.push({
          specificity: specificityOf(selector),
          matches: compile(text, options),
          order: order++,
          declarations,
        });
        filed.set(key, list);
      } catch {
        passOver('a style rule with an unknown selector');
      }
    }
  };
  const addAll = (rules: readonly (CssAtRuleAST | { type: CssTypes.declaration })[]): void => {
    for (const rule of rules) {
      if (rule.type === CssTypes.rule) addRule(rule);
      else if (rule.type === CssTypes.import) passOver('a style sheet outside the file');
      else if (rule.type === CssTypes.media && /^(screen|all)$/.test(rule.media))
        addAll(rule.rules);
      else if (rule.type === CssTypes.media && /^print$|color-scheme/.test(rule.media)) continue;
      else if ('rules' in rule) passOver(`a style sheet's @${rule.type} rule`);
    }
  };

  for (const element of document.elements) {
    if (document.nameOf(element) !== 'style') continue;
    try {
      const { stylesheet } = parse(element.text, { silent: true });
      if (stylesheet.parsingErrors?.length) passOver('a damaged part of a style sheet');
      addAll(stylesheet.rules);
    } catch {
      passOver('a damaged part of a style sheet');
    }
  }
  const prologue = document.root.document?.children ?? [];
  if (prologue.some((node) => 'name' in node && node.name === 'xml-stylesheet')) {
    passOver('a style sheet outside the file');
  }
  return filed;
}

function inlineDeclarations(style: string): Declaration[] {
  return style.split(';').flatMap((entry) => {
    const colon = entry.indexOf(':');
    return colon < 0 ? [] : declarationOf(entry.slice(0, colon), entry.slice(colon + 1));
  });
}

function declarationOf(name: string, text: string): Declaration[] {
  const property = name.trim().toLowerCase();
  const [value, flag] = text.split('!');
  return PROPERTY.test(property)
    ? [{ property, value: value.trim(), isImportant: flag !== undefined }]
    : [];
}

function shorthandOf(token: Selector): string | undefined {
  if (token.type !== SelectorType.Attribute || token.ignoreCase !== 'quirks') return undefined;
  return `${token.name === 'id' ? '#' : '.'}${token.value}`;
}

function keyOf(selector: readonly Selector[]): string {
  return shorthandOf(selector[selector.length - 1]) ?? '';
}

/** Ids count before classes, attributes and pseudo-classes, and those before names of elements. */
function specificityOf(selector: readonly Selector[]): number {
  const weightOf = (token: Selector): number => {
    if (token.type === SelectorType.Tag) return 1;
    if (token.type === SelectorType.Attribute)
      return shorthandOf(token)?.startsWith('#') ? 1e6 : 1e3;
    if (token.type !== SelectorType.Pseudo || token.name === 'where') return 0;
    return Array.isArray(token.data) ? Math.max(...token.data.map(specificityOf)) : 1e3;
  };
  return selector.reduce((sum, token) => sum + weightOf(token), 0);
}

function adapterFor(
  { nameOf }: SvgDocument,
  spend: Spend,
): Options<XmlElement, XmlElement>['adapter'] {
  const children = new Map<XmlElement, XmlElement[]>();
  const getChildren = (element: XmlElement): XmlElement[] => {
    if (!children.has(element)) children.set(element, childElements(element));
    return children.get(element) ?? [];
  };
  const getParent = ({ parent }: XmlElement): XmlElement | null =>
    parent instanceof XmlElement ? parent : null;
  return {
    isTag: (node): node is XmlElement => node instanceof XmlElement,
    getName(element) {
      spend(element, 1);
      return nameOf(element);
    },
    getAttributeValue: ({ attributes }, name) => attributes[name],
    hasAttrib: ({ attributes }, name) => name in attributes,
    getText: ({ text }) => text,
    getChildren,
    getParent(element) {
      spend(element, 1);
      return getParent(element);
    },
    getSiblings(element) {
      const parent = getParent(element);
      const siblings = parent ? getChildren(parent) : [element];
      spend(element, siblings.length);
      return siblings;
    },
    removeSubsets: (elements) => elements,
  };
}
