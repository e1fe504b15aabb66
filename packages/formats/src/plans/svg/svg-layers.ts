import { roleOf } from '../layer-names';
import { prefixed } from './svg-document';
import type { Attributes } from './svg-lengths';

/** The ids that drawing programs make up, such as `g1234` and `Group_7`. */
const MADE_UP_ID = /^(g|group|svg|use|surface|XMLID)[-_ ]?[\d_-]*$/i;

/** The names that an element has from itself and from the groups around it. */
export interface Naming {
  /** The parts of its layer's name, from the outside in. */
  readonly path: readonly string[];
  /** Whether a group's label or id is among them, and not only classes. */
  readonly isLabelled: boolean;
  readonly aliases: readonly string[];
}

export const UNNAMED: Naming = { path: [], isLabelled: false, aliases: [] };

export function labelOf(attributes: Attributes): string | undefined {
  return prefixed(attributes, 'label') ?? attributes['data-name'] ?? attributes.id;
}

/** A named group is a layer within the one around it. So is a class that speaks of walls or doors. */
export function inheritNaming(
  outer: Naming,
  name: string,
  attributes: Attributes,
  spell: (name: string) => string,
): Naming {
  const label = labelOf(attributes);
  const classes = attributes.class?.split(/\s+/).filter(Boolean) ?? [];
  const isMadeUp = outer.isLabelled && label === attributes.id && MADE_UP_ID.test(label ?? '');
  const groupLabel = name === 'g' && !isMadeUp ? label : undefined;
  const telling = name === 'svg' || roleOf(groupLabel ?? '') ? undefined : classes.find(roleOf);
  const parts = [groupLabel, telling].filter((part) => part !== undefined).map(spell);
  const names = [label, attributes.id, ...classes].filter((own) => own !== undefined);
  return {
    path: [...outer.path, ...parts.filter((part) => part !== outer.path.at(-1))],
    isLabelled: outer.isLabelled || groupLabel !== undefined,
    aliases: [...outer.aliases, ...new Set([...names, ...names.map(spell)])],
  };
}
