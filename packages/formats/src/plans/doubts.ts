import { extentOf, type Extent, type Outline, type Shape } from './drawing';
import { quoted } from './layer-names';

/** In metres. The centre of a thinner stroke is within what `--map refine` corrects. */
const WIDE_STROKE = 0.05;
/** In metres: lines that begin further above one another may be on two storeys. */
const LOWEST_STOREY = 2.2;
/** Of the page's size: how far a line may pass its edge and still be seen. */
const PAGE_MARGIN = 0.01;
const MOST_LAYERS_SHOWN = 5;

export const DASHED =
  'dashed lines were taken for walls, though they may mark what is overhead or gone';

/** Counts like remarks, so that each is made once, with the layers that it is about. */
export class Remarks {
  private readonly found = new Map<string, { count: number; layers: Set<string> }>();

  add(remark: string, layer: string): void {
    const entry = this.found.get(remark) ?? { count: 0, layers: new Set() };
    this.found.set(remark, { count: entry.count + 1, layers: entry.layers.add(layer) });
  }

  /** The count and the layers go before any advice, which follows a semicolon. */
  warnings(): string[] {
    return [...this.found].map(([remark, { count, layers }]) =>
      remark.replace(/(?=; )|$/, () => ` (${count} on ${quoted(layers, MOST_LAYERS_SHOWN)})`),
    );
  }
}

interface Reading {
  /** Metres in one unit of the drawing. */
  readonly unit: number;
  readonly page?: Extent;
  /** Whether wide lines are taken by their centre, without the user's saying so. */
  readonly ignoresWidths: boolean;
}

/** Where the walls may differ from what the drawing means. */
export function doubtsAbout(
  shapes: readonly Shape[],
  outlines: readonly (Outline & { readonly shape: Shape })[],
  { unit, page, ignoresWidths }: Reading,
): string[] {
  const remarks = new Remarks();
  for (const { doubts = [], layer } of shapes)
    for (const doubt of doubts) remarks.add(doubt, layer);

  const metres = (length: number): number => Number((length * unit).toPrecision(3));
  const widest = outlines.reduce((most, { width = 0 }) => Math.max(most, width), 0);
  const wide = `strokes up to ${metres(widest)} m wide were taken by their centre lines; if that is the walls' thickness, set "wideLines" (--wide-lines) to "faces"`;
  let [lowest, highest] = [Infinity, -Infinity];
  for (const outline of outlines) {
    const { width = 0, elevation, shape } = outline;
    if (ignoresWidths && width * unit >= WIDE_STROKE) remarks.add(wide, shape.layer);
    if (page && leavesPage(outline, page)) {
      remarks.add('lines beyond the page were taken, though a browser cuts them off', shape.layer);
    }
    lowest = Math.min(lowest, elevation ?? lowest);
    highest = Math.max(highest, elevation ?? highest);
  }

  const warnings = remarks.warnings();
  if ((highest - lowest) * unit > LOWEST_STOREY) {
    warnings.push(
      `lines at heights from ${metres(lowest)} to ${metres(highest)} m were laid over one another; if they are storeys, export one alone`,
    );
  }
  return warnings;
}

export function displacementWarnings(displaced: readonly (readonly [string, string])[]): string[] {
  if (displaced.length === 0) return [];
  const [inner, outer] = [0, 1].map((side) =>
    quoted(new Set(displaced.map((pair) => pair[side])), MOST_LAYERS_SHOWN),
  );
  return [
    `lines were dropped (${displaced.length} on ${inner}) because ${outer} lies outside them as the wall's face; if it is not, leave it out with "exclude" (--exclude)`,
  ];
}

function leavesPage(outline: Outline, page: Extent): boolean {
  const { min, width, height } = extentOf([outline]);
  const margin = PAGE_MARGIN * Math.max(page.width, page.height);
  const [x, y] = [min[0] - page.min[0], min[1] - page.min[1]];
  return Math.max(-x, -y, x + width - page.width, y + height - page.height) > margin;
}
