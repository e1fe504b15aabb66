import { MATERIALS, type Material } from '@mint-uwb/geometry';
import { FormatError } from '../format-error';
import type { Shape } from './drawing';
import type { PlanOptions } from './plan-options';

export interface PlanLayer {
  readonly name: string;
  /** How many lines, curves and polygons it holds. */
  readonly shapes: number;
  /** Whether any of them became walls. */
  readonly used: boolean;
}

/** "Wall" as a word of a layer's name, as in A-WALL, in the languages of common CAD templates. */
const WALL_WORD = /(?<!\p{L})(walls?|wand|wände|waende|murs?|muros?|muri|pared(es)?)(?!\p{L})/iu;
/** Layers about walls that hold something else, such as A-WALL-PATT. */
const ANNOTATION_WORD = /patt|hatch|iden|anno|text|dims?\b|tag|demo/i;
const MOST_NAMES_SHOWN = 40;

export interface LayerChoice {
  readonly shapes: readonly Shape[];
  readonly layers: readonly PlanLayer[];
  readonly warnings: readonly string[];
}

/**
 * Picks the shapes that are walls: those asked for, or else those on layers named so. If no layer
 * is, `whenUnnamed` says whether to take them all or to ask.
 */
export function chooseLayers(
  all: readonly Shape[],
  file: string,
  wanted: readonly string[] | undefined,
  whenUnnamed: 'all' | 'all-with-warning' | 'ask',
): LayerChoice {
  const names = [...new Set(all.map((shape) => shape.layer))];
  const warnings: string[] = [];
  let shapes = all;
  if (wanted?.length) {
    const missing = wanted.find((name) => !all.some((shape) => answersTo(shape, name)));
    if (missing !== undefined) {
      const cause = `no layer "${missing}" has lines; "layers" (--layers) can name ${quoted(names)}`;
      throw new FormatError(file, cause);
    }
    shapes = all.filter((shape) => wanted.some((name) => answersTo(shape, name)));
  } else if (names.length > 1 && whenUnnamed !== 'all') {
    const walls = names.filter((name) => WALL_WORD.test(name) && !ANNOTATION_WORD.test(name));
    const others = names.filter((name) => !walls.includes(name));
    if (walls.length > 0) {
      shapes = all.filter((shape) => walls.includes(shape.layer));
      if (others.length > 0) {
        warnings.push(
          `took the walls from ${quoted(walls)}; "layers" (--layers) can also name ${quoted(others)}`,
        );
      }
    } else if (whenUnnamed === 'ask') {
      const cause = `say with "layers" (--layers) which layers hold the walls: ${quoted(names)}`;
      throw new FormatError(file, cause);
    } else {
      warnings.push(
        `took every layer for walls; "layers" (--layers) chooses among ${quoted(names)}`,
      );
    }
  }

  const used = new Set(shapes.map((shape) => shape.layer));
  const storeys = new Set(shapes.flatMap((shape) => shape.storey ?? []));
  if (storeys.size > 1) {
    const cause = `the walls are on ${storeys.size} storeys; choose one with "layers" (--layers) from ${quoted(names)}`;
    throw new FormatError(file, cause);
  }
  const layers = countLayers(all).map((layer) => ({ ...layer, used: used.has(layer.name) }));
  return { shapes, layers, warnings };
}

export function countLayers(shapes: readonly Shape[]): Omit<PlanLayer, 'used'>[] {
  const counts = new Map<string, number>();
  for (const { layer } of shapes) counts.set(layer, (counts.get(layer) ?? 0) + 1);
  return [...counts].map(([name, count]) => ({ name, shapes: count }));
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
    materialNamed(shape.layer);
}

export function materialNamed(name: string): Material | undefined {
  const word = name.trim().toLowerCase();
  if (word === 'window' || word === 'windows') return 'glass';
  return MATERIALS.find((material) => word === material || word === `${material}s`);
}

function answersTo(shape: Shape, name: string): boolean {
  const same = (own: string): boolean => own.toLowerCase() === name.toLowerCase();
  return same(shape.layer) || (shape.aliases?.some(same) ?? false);
}

function quoted(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES_SHOWN).map((name) => `"${name}"`);
  const more = names.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
