import type { Anchor, FeatureMap, FloorPlan, Material, Point, Wall } from '@mint-uwb/geometry';
import { createSheet, escapeXml, INK, type LegendItem, type Sheet } from './svg-sheet';

export interface PlanSvgOptions {
  readonly title?: string;
  /** Those with a position are marked and named. */
  readonly anchors?: readonly Anchor[];
  readonly track?: readonly Point[];
  /** The tracks of several tags. Each is named at its end. */
  readonly tags?: readonly { readonly tag: string; readonly track: readonly Point[] }[];
}

interface WallStyle {
  readonly label: string;
  readonly colour: string;
  readonly dashes?: string;
}

// Okabe and Ito's colours, which colour-blind people can tell apart.
const [BLUE, SKY, GREEN, ORANGE] = ['#0072b2', '#56b4e9', '#009e73', '#e69f00'];
const [VERMILION, PURPLE, GREY] = ['#d55e00', '#cc79a7', '#8a8a8a'];

const MATERIAL_STYLES: Readonly<Record<Material, Omit<WallStyle, 'label'>>> = {
  concrete: { colour: '#555555' },
  brick: { colour: VERMILION },
  plasterboard: { colour: PURPLE },
  glass: { colour: SKY },
  metal: { colour: BLUE },
  wood: { colour: ORANGE },
  door: { colour: ORANGE, dashes: '4 3' },
  absorber: { colour: GREY, dashes: '2 3' },
};

const TAG_COLOURS = [GREEN, ORANGE, PURPLE, SKY, GREY];
/** More names than this would hide the tracks. */
const MOST_NAMED_TAGS = 30;

/** With more walls than this, lines are drawn thin so that they stay apart. */
const CROWDED_WALLS = 200;

/** A floor plan as a picture with axes in metres, its walls coloured by material. */
export function formatPlanSvg(plan: FloorPlan, options: PlanSvgOptions = {}): string {
  const styleOf = ({ material }: Wall): WallStyle =>
    material ? { label: material, ...MATERIAL_STYLES[material] } : { label: 'wall', colour: INK };
  const sheet = createSheet(pointsOf(plan, options), options.title ?? 'Floor plan');
  const legend = [...drawWalls(sheet, plan.walls, styleOf), ...drawAgents(sheet, options)];
  return sheet.finish(legend);
}

/** A map as a picture: the plan's walls, the discovered ones, the anchors and the discovered VAs. */
export function formatMapSvg(
  map: FeatureMap,
  options: Omit<PlanSvgOptions, 'anchors'> = {},
): string {
  const images = map.virtualAnchors.filter(({ origin }) => origin === 'discovered');
  const agents = { ...options, anchors: map.anchors };
  const points = [...pointsOf(map, agents), ...images.map(({ position }) => position)];
  const sheet = createSheet(points, options.title ?? 'Map');
  const legend = drawWalls(sheet, map.walls, ({ origin }) =>
    origin === 'plan'
      ? { label: 'wall of the plan', colour: INK }
      : { label: 'discovered wall', colour: VERMILION },
  );
  const ring = (x: number, y: number, tip = ''): string =>
    `<circle cx="${x}" cy="${y}" r="4" fill="#fff" stroke="${VERMILION}" stroke-width="1.5">${tip}</circle>`;
  for (const { anchor, position, reliability } of images) {
    const tip = `<title>VA of ${escapeXml(anchor)}, reliability ${reliability.toFixed(2)}</title>`;
    sheet.add(ring(...sheet.project(position), tip));
  }
  if (images.length > 0) legend.push({ label: 'discovered VA', symbol: ring });
  return sheet.finish([...legend, ...drawAgents(sheet, agents)]);
}

function pointsOf(
  plan: FloorPlan,
  { anchors = [], track = [], tags = [] }: PlanSvgOptions,
): Point[] {
  const placed = anchors.flatMap(({ position }) => (position ? [position] : []));
  return [
    ...plan.walls.flatMap(({ from, to }) => [from, to]),
    ...placed,
    ...track,
    ...tags.flatMap((own) => own.track),
  ];
}

function drawWalls<Piece extends Wall>(
  sheet: Sheet,
  walls: readonly Piece[],
  styleOf: (wall: Piece) => WallStyle,
): LegendItem[] {
  const groups = new Map<string, { style: WallStyle; pieces: string[] }>();
  for (const wall of walls) {
    const style = styleOf(wall);
    const group = groups.get(style.label) ?? { style, pieces: [] };
    group.pieces.push(`M${sheet.project(wall.from)}L${sheet.project(wall.to)}`);
    groups.set(style.label, group);
  }
  return [...groups.values()].map(({ style, pieces }) => {
    sheet.add(stroke(pieces.join(''), style, walls.length > CROWDED_WALLS ? 1 : 2.5));
    return lineItem(style, 2.5);
  });
}

function drawAgents(
  sheet: Sheet,
  { anchors = [], track = [], tags = [] }: PlanSvgOptions,
): LegendItem[] {
  const legend: LegendItem[] = [];
  const style = { label: 'track', colour: GREEN };
  if (track.length > 1) legend.push(drawTrack(sheet, track, style));
  drawTags(sheet, tags);
  if (tags.length > 0) legend.push(lineItem({ ...style, label: 'track of a tag' }, 1.5));
  const triangle = (x: number, y: number): string =>
    `<path d="M${x},${y}m0,-7l6.5,11h-13z" fill="${BLUE}" stroke="#fff"/>`;
  for (const { id, position } of anchors) {
    if (!position) continue;
    const [x, y] = sheet.project(position);
    sheet.add(triangle(x, y));
    sheet.add(`<text x="${x}" y="${y}" dx="9" dy="-5" font-weight="600">${escapeXml(id)}</text>`);
  }
  if (anchors.some(({ position }) => position)) legend.push({ label: 'anchor', symbol: triangle });
  return legend;
}

function drawTrack(sheet: Sheet, track: readonly Point[], style: WallStyle): LegendItem {
  // Points that fall on one pixel add only to the size of the file.
  const pixels = track.map((point) => sheet.project(point).map(Math.round).join());
  const distinct = track.filter((_, n) => pixels[n] !== pixels[n - 1]);
  sheet.add(stroke(`M${distinct.map(sheet.project).join('L')}`, style, 1.5));
  return lineItem(style, 1.5);
}

function drawTags(sheet: Sheet, tags: NonNullable<PlanSvgOptions['tags']>): void {
  tags.forEach(({ tag, track }, n) => {
    if (track.length === 0) return;
    const colour = TAG_COLOURS[n % TAG_COLOURS.length];
    drawTrack(sheet, track, { label: tag, colour });
    const [x, y] = sheet.project(track[track.length - 1]);
    const name = escapeXml(tag);
    sheet.add(`<circle cx="${x}" cy="${y}" r="4" fill="${colour}"><title>${name}</title></circle>`);
    if (tags.length > MOST_NAMED_TAGS) return;
    sheet.add(`<text x="${x}" y="${y}" dx="7" dy="-5">${name}</text>`);
  });
}

function lineItem(style: WallStyle, width: number): LegendItem {
  return { label: style.label, symbol: (x, y) => stroke(`M${x - 9},${y}h18`, style, width) };
}

function stroke(path: string, { colour, dashes }: WallStyle, width: number): string {
  const ends = dashes ? `stroke-dasharray="${dashes}"` : 'stroke-linecap="round"';
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round" ${ends}/>`;
}
