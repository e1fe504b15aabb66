import type { Point } from '@mint-uwb/geometry';

export interface LegendItem {
  readonly label: string;
  /** Its mark, centred on a pixel. */
  symbol(x: number, y: number): string;
}

/** A picture of a floor in the making, with a title, a grid and axes in metres. */
export interface Sheet {
  /** From metres to pixels. */
  project(point: Point): [x: number, y: number];
  add(element: string): void;
  /** The text of the SVG file. */
  finish(legend: readonly LegendItem[]): string;
}

export const INK = '#1a1a1a';

// In pixels.
const LONGER_SIDE = 880;
const NARROWEST = 480;
const MARGIN = { left: 72, top: 44, right: 28, bottom: 52 };
const TICK_SPACING = 80;
const LEGEND = { rowHeight: 22, symbolWidth: 46, letterWidth: 7 };

/** The free border around the points, as a share of their extent. */
const PADDING = 0.04;

export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** A sheet on which all of `points` fit, with one scale on both axes. */
export function createSheet(points: readonly Point[], title: string): Sheet {
  const [xs, ys] = [0, 1].map((axis) => extent(points, axis));
  const size = Math.max(xs[1] - xs[0], ys[1] - ys[0], 1);
  const padding = PADDING * size;
  const scale = LONGER_SIDE / (size + 2 * padding);
  const width = Math.max(NARROWEST, Math.round((xs[1] - xs[0] + 2 * padding) * scale));
  const height = Math.round((ys[1] - ys[0] + 2 * padding) * scale);
  const left = (xs[0] + xs[1] - width / scale) / 2;
  const top = ys[1] + padding;
  const bottomEdge = MARGIN.top + height;

  const project = ([x, y]: Point): [number, number] => [
    Number((MARGIN.left + (x - left) * scale).toFixed(2)),
    Number((MARGIN.top + (top - y) * scale).toFixed(2)),
  ];
  const step = roundStep(TICK_SPACING / scale);
  const gridLine = (path: string): string => `<path d="${path}" stroke="#e4e4e4"/>`;
  const elements = [
    ...ticks(left, left + width / scale, step).flatMap((value) => {
      const [x] = project([value, 0]);
      const label = `<text x="${x}" y="${bottomEdge + 18}" text-anchor="middle">${value}</text>`;
      return [gridLine(`M${x},${MARGIN.top}v${height}`), label];
    }),
    ...ticks(top - height / scale, top, step).flatMap((value) => {
      const [, y] = project([0, value]);
      const label = `<text x="${MARGIN.left - 8}" y="${y}" dy="4" text-anchor="end">${value}</text>`;
      return [gridLine(`M${MARGIN.left},${y}h${width}`), label];
    }),
    `<rect x="${MARGIN.left}" y="${MARGIN.top}" width="${width}" height="${height}" fill="none" stroke="#999"/>`,
    `<text x="${MARGIN.left + width / 2}" y="${bottomEdge + 38}" text-anchor="middle">x (m)</text>`,
    `<text transform="translate(16,${MARGIN.top + height / 2}) rotate(-90)" text-anchor="middle">y (m)</text>`,
    `<text x="${MARGIN.left}" y="28" font-size="16" font-weight="600">${escapeXml(title)}</text>`,
  ];

  return {
    project,
    add: (element) => void elements.push(element),
    finish(legend) {
      const key = layOutLegend(legend, width, bottomEdge + MARGIN.bottom + LEGEND.rowHeight / 2);
      const [w, h] = [MARGIN.left + width + MARGIN.right, key.bottom];
      return [
        `<svg xmlns="http://www.w3.org/2000/svg" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}" role="img" font-family="sans-serif" font-size="13" fill="${INK}">`,
        `<title>${escapeXml(title)}</title>`,
        `<rect width="${w}" height="${h}" fill="#fff"/>`,
        ...elements,
        ...key.elements,
        '</svg>\n',
      ].join('\n');
    },
  };
}

function layOutLegend(
  legend: readonly LegendItem[],
  width: number,
  firstRow: number,
): { elements: string[]; bottom: number } {
  let [offset, y] = [0, firstRow];
  const elements = legend.map(({ label, symbol }) => {
    const itemWidth = LEGEND.symbolWidth + LEGEND.letterWidth * label.length;
    if (offset + itemWidth > width) [offset, y] = [0, y + LEGEND.rowHeight];
    const x = MARGIN.left + offset;
    offset += itemWidth;
    return `${symbol(x + 10, y)}<text x="${x + 26}" y="${y + 4}">${escapeXml(label)}</text>`;
  });
  return { elements, bottom: y + LEGEND.rowHeight };
}

function extent(points: readonly Point[], axis: number): [number, number] {
  const values = points.map((point) => point[axis]).filter(Number.isFinite);
  if (values.length === 0) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The first of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

function ticks(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, n) =>
    Number(((first + n) * step).toPrecision(12)),
  );
}
