import type { Material } from '@mint-uwb/geometry';
import { FormatError } from '../format-error';
import type { Shape } from './drawing';
import { materialNamed, quoted, roleOf } from './layer-names';
import type { PlanOptions } from './plan-options';

export interface PlanLayer {
  /** A nested layer is a path, such as `Ground floor/Walls`. */
  readonly name: string;
  /** How many lines, curves and polygons it holds. */
  readonly shapes: number;
  /** Whether any of them became walls. */
  readonly used: boolean;
  /** Set if a viewer shows none of them. Such a layer is used only when it is asked for. */
  readonly hidden?: boolean;
}

export interface LayerChoice {
  readonly shapes: readonly Shape[];
  readonly layers: readonly PlanLayer[];
  readonly warnings: readonly string[];
}

type WhenUnnamed = 'all' | 'all-with-warning' | 'ask';

/**
 * Picks the shapes that are walls: those asked for, or else those on layers named so. If no layer
 * is, `whenUnnamed` says whether to take them all or to ask.
 */
export function chooseLayers(
  all: readonly Shape[],
  file: string,
  { layers: wanted = [], exclude = [] }: Pick<PlanOptions, 'layers' | 'exclude'>,
  whenUnnamed: WhenUnnamed,
): LayerChoice {
  for (const [setting, names] of Object.entries({ layers: wanted, exclude })) {
    const missing = names.find(
      (name) =>
        !all.some((shape) => answersTo(shape, name) || same(shape.hidden?.name ?? '/', name)),
    );
    if (missing === undefined) continue;
    const cause = `no layer "${missing}" has lines; "${setting}" (--${setting}) can name ${quoted(layersOf(all))}`;
    throw new FormatError(file, cause);
  }
  // A layer that is asked for by its full name outlives the exclusion of any other layer.
  const known = layersOf(all);
  const wholeLayers = exclude.filter((name) =>
    known.some((layer) => same(layer, name) || isWithin(layer, name)),
  );
  const isExcluded = (shape: Shape, name: string): boolean =>
    same(shape.layer, name) ||
    (answersTo(shape, name) &&
      !(wholeLayers.includes(name) && wanted.some((other) => same(shape.layer, other))));
  const left = all.filter((shape) => !exclude.some((name) => isExcluded(shape, name)));
  const { shapes, warnings } =
    wanted.length > 0 ? chooseNamed(left, wanted) : chooseByRole(left, file, whenUnnamed);

  const storeys = new Set(shapes.flatMap((shape) => shape.storey ?? []));
  if (storeys.size > 1) {
    const cause = `the walls are on ${storeys.size} storeys; choose one with "layers" (--layers) from ${quoted(layersOf(all))}`;
    throw new FormatError(file, cause);
  }
  const used = new Set(layersOf(shapes));
  const layers = countLayers(all).map((layer) => ({ ...layer, used: used.has(layer.name) }));
  return { shapes, layers, warnings };
}

function chooseNamed(
  all: readonly Shape[],
  wanted: readonly string[],
): Omit<LayerChoice, 'layers'> {
  const answering = all.filter((shape) => wanted.some((name) => answersTo(shape, name)));
  // A name shows hidden shapes if it means nothing else, and they are not hidden by something else.
  const revealing = wanted.filter(
    (name) => !answering.some((shape) => !shape.hidden && answersTo(shape, name)),
  );
  const isShown = ({ hidden, layer }: Shape): boolean =>
    !hidden || revealing.some((name) => same(hidden.name, name) || same(layer, name));
  const shown = answering.filter(isShown);
  if (shown.length === 0) return { shapes: answering, warnings: [] };
  const warnings = hiddenWarnings(
    answering.filter((shape) => !isShown(shape)),
    shown,
  );
  const taken = new Set<string | undefined>(layersOf(shown));
  const hatches = layersOf(
    all.filter(({ apartFrom, layer }) => taken.has(apartFrom) && !taken.has(layer)),
  );
  if (hatches.length > 0) {
    warnings.push(
      `left out ${quoted(hatches)}; name it in "layers" (--layers) if some walls are only hatched, or else in "exclude"`,
    );
  }
  // A wall's group may hold its doors.
  const isFitting = (layer: string): boolean =>
    layer.includes('/') &&
    roleOf(layer) === 'other' &&
    roleOf(layer.split('/').find(roleOf) ?? '') === 'wall';
  const fittings = layersOf(shown).filter(
    (layer) => isFitting(layer) && !wanted.some((name) => same(layer, name)),
  );
  if (fittings.length > 0) {
    warnings.push(`took ${quoted(fittings)} for walls too; "exclude" (--exclude) leaves it out`);
  }
  return { shapes: shown, warnings };
}

function chooseByRole(
  all: readonly Shape[],
  file: string,
  whenUnnamed: WhenUnnamed,
): Omit<LayerChoice, 'layers'> {
  if (whenUnnamed === 'all') return { shapes: all, warnings: [] };
  const isAllHidden = all.every((shape) => shape.hidden);
  const visible = isAllHidden ? all : all.filter((shape) => !shape.hidden);
  const names = layersOf(visible);
  const withRole = (role: string): string[] => names.filter((name) => roleOf(name) === role);
  const named = [withRole('wall'), withRole('foundation')].find(({ length }) => length > 0);
  const lined = layersOf(visible.filter((shape) => !shape.isHatch));
  const walls = new Set(named ?? (lined.length === 1 ? lined : names));
  const others = names.filter((name) => !walls.has(name));

  const warnings = isAllHidden
    ? ['a viewer shows nothing of it; its hidden lines were taken']
    : hiddenWarnings(
        all.filter(({ hidden, layer }) => hidden && (!named || roleOf(layer) === 'wall')),
        visible,
      );
  if (others.length > 0) {
    warnings.push(
      `took the walls from ${quoted(walls)}; "layers" (--layers) can also name ${quoted(others)}`,
    );
  } else if (!named && names.length > 1) {
    if (whenUnnamed === 'ask') {
      const cause = `say with "layers" (--layers) which layers hold the walls: ${quoted(layersOf(all))}`;
      throw new FormatError(file, cause);
    }
    warnings.push(`took every layer for walls; "layers" (--layers) chooses among ${quoted(names)}`);
  }
  return { shapes: visible.filter((shape) => walls.has(shape.layer)), warnings };
}

/** Names what is hidden as a whole. A stray hidden shape of a layer in view needs no word. */
function hiddenWarnings(leftOut: readonly Shape[], shown: readonly Shape[]): string[] {
  const inView = new Set(layersOf(shown));
  const byState = new Map<string, Set<string>>();
  for (const { name, state } of leftOut.flatMap(({ hidden }) => hidden ?? [])) {
    if (inView.has(name)) continue;
    byState.set(state, (byState.get(state) ?? new Set<string>()).add(name));
  }
  return [...byState].map(
    ([state, names]) =>
      `left out what is ${state}: ${quoted(names)}; "layers" (--layers) can name it`,
  );
}

export function countLayers(shapes: readonly Shape[]): Omit<PlanLayer, 'used'>[] {
  const counts = new Map<string, number>();
  for (const { layer } of shapes) counts.set(layer, (counts.get(layer) ?? 0) + 1);
  const shown = new Set(layersOf(shapes.filter((shape) => !shape.hidden)));
  return [...counts].map(([name, count]) => ({
    name,
    shapes: count,
    ...(!shown.has(name) && { hidden: true }),
  }));
}

/** Gives each shape the material that was asked for, or its own, or the one that its layer is named for. */
export function materialChooser(
  shapes: readonly Shape[],
  file: string,
  materials: PlanOptions['materials'] = {},
): (shape: Shape) => Material | undefined {
  const asked = Object.entries(materials);
  const stray = asked.find(([name]) => !shapes.some((shape) => answersTo(shape, name)));
  if (stray) {
    throw new FormatError(
      file,
      `a material is given for "${stray[0]}", which is not a chosen layer`,
    );
  }
  return (shape) =>
    asked.find(([name]) => answersTo(shape, name))?.[1] ??
    shape.material ??
    shape.layer.split('/').map(materialNamed).findLast(Boolean);
}

function layersOf(shapes: readonly Shape[]): string[] {
  return [...new Set(shapes.map((shape) => shape.layer))];
}

function answersTo({ layer, aliases = [] }: Shape, name: string): boolean {
  return same(layer, name) || isWithin(layer, name) || aliases.some((alias) => same(alias, name));
}

function isWithin(layer: string, outer: string): boolean {
  return layer[outer.length] === '/' && same(layer.slice(0, outer.length), outer);
}

function same(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
