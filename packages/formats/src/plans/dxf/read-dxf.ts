import { FormatError } from '../../format-error';
import { LIMITS } from '../../limits';
import { createClipper, type Region } from '../clip';
import { MalformedShape } from '../curves';
import { DASHED, Remarks } from '../doubts';
import type { Concealment, Drawing, Outline, Shape } from '../drawing';
import { PLAN_LIMITS } from '../plan-limits';
import { readDocument, type DxfDocument, type Entity } from './document';
import { isAnnotation, isDrawnOutSideways, traceEntity, whyUnread } from './entities';
import { clipOf, clipRegion, placement } from './inserts';
import type { DxfRecord } from './records';
import { within, WORLD, type Frame } from './space';

const FROZEN = 1;
const EXTERNAL_BLOCK = 4 | 8;

interface Layer {
  readonly name: string;
  /** As a program that knows no code pages would show it. */
  readonly aliases: readonly string[];
  readonly lineType?: string;
  readonly hidden?: Concealment;
}

/** What an entity takes from the inserts around it. */
interface Context {
  readonly frame: Frame;
  readonly layer: Layer;
  readonly lineType?: string;
  /** A frozen layer hides all of a block. One that is off hides only what takes that layer. */
  readonly frozen?: Concealment;
  readonly clips: readonly Region[];
  readonly depth: number;
}

/** Reads the model space of a text DXF as it is seen from above, with its blocks expanded. */
export function readDxf(text: string, file: string): Drawing {
  const document = readDocument(text, file);
  const layerNamed = layerFinder(document);
  const clip = createClipper(file);
  const shapes: Shape[] = [];
  const unread = new Remarks();
  let visits = 0;

  const spend = (count: number): void => {
    visits += count;
    if (visits <= PLAN_LIMITS.shapes) return;
    const cause = `its blocks expand to more than the limit of ${PLAN_LIMITS.shapes} entities`;
    throw new FormatError(file, cause);
  };

  const addShape = (entity: Entity, { frame, layer, lineType, frozen, clips }: Context): void => {
    const { type, line } = entity.record;
    const trace = (tolerance: number): readonly Outline[] => {
      try {
        return clip(traceEntity(entity, frame, tolerance, document), clips);
      } catch (error) {
        if (!(error instanceof MalformedShape)) throw error;
        const cause = `a ${type} on layer "${layer.name}" is malformed: ${error.message}`;
        throw new FormatError(file, cause, `line ${line}`);
      }
    };
    const doubts = [];
    if (type !== 'HATCH' && isDashed(lineType, document)) doubts.push(DASHED);
    if (isDrawnOutSideways(entity, frame)) doubts.push('a sideways thickness is not read');
    const hidden = frozen ?? layer.hidden;
    shapes.push({
      layer: layer.name,
      aliases: layer.aliases,
      hidden,
      isHatch: type === 'HATCH',
      doubts,
      trace,
    });
  };

  const expand = (insert: DxfRecord, context: Context): void => {
    const name = document.spell(insert.text(2) ?? '');
    const block = document.block(insert.text(2) ?? '');
    const { layer, depth } = context;
    if (!block || (block.entities.length === 0 && isExternal(block.record))) {
      if (!context.frozen)
        unread.add(`block "${name}" is not in this file; bind it in`, layer.name);
      return;
    }
    if (depth >= LIMITS.nesting) {
      const cause = `it contains itself, or nests deeper than the limit of ${LIMITS.nesting}`;
      throw new FormatError(file, cause, `block "${name}"`);
    }
    const [columns, rows] = [70, 71].map((code) =>
      Math.max(1, Math.floor(insert.number(code, 1)) || 1),
    );
    spend(rows * columns * Math.max(1, block.entities.length));
    const frameOf = (column: number, row: number): Frame =>
      within(context.frame, placement(insert, block.record, column, row));
    const filter = clipOf(insert, document);
    if (filter?.has(1, 72) || filter?.has(1, 73)) {
      unread.add("a block's front and back clipping planes are not applied", layer.name);
    }
    const clips = filter ? [...context.clips, clipRegion(filter, frameOf(0, 0))] : context.clips;
    for (let copy = 0; copy < rows * columns; copy++) {
      const frame = frameOf(copy % columns, Math.floor(copy / columns));
      const inner = { ...context, frame, clips, depth: depth + 1 };
      for (const member of block.entities) visit(member, inner);
    }
  };

  const visit = (entity: Entity, outer: Context): void => {
    const { record } = entity;
    if (record.has(1, 60) || isAnnotation(entity)) return;
    // In a block, layer 0 stands for the layer of whatever inserts the block.
    const stored = record.text(8) ?? '0';
    const layer = stored === '0' ? outer.layer : layerNamed(stored);
    const own = record.text(6)?.toUpperCase() ?? 'BYLAYER';
    const lineType = own === 'BYLAYER' ? layer.lineType : own === 'BYBLOCK' ? outer.lineType : own;
    const frozen = outer.frozen ?? (layer.hidden?.state === 'frozen' ? layer.hidden : undefined);
    const context = { ...outer, layer, lineType, frozen };
    if (record.type === 'INSERT') return expand(record, context);
    const reason = whyUnread(entity);
    if (reason === undefined) addShape(entity, context);
    else if (!frozen && !layer.hidden) unread.add(reason, layer.name);
  };

  spend(document.entities.length);
  const top: Context = { frame: WORLD, layer: layerNamed('0'), clips: [], depth: 0 };
  const model = document.entities.filter(({ record }) => !record.has(1, 67));
  for (const entity of model) visit(entity, top);
  const warnings = unread.warnings();
  if (shapes.length === 0 && model.length < document.entities.length) {
    warnings.push('its sheets (paper space) are not read; move the plan to the model');
  }
  return { shapes: withHatchesApart(shapes), unit: document.unit, warnings };
}

/** Where a layer has lines, those are its walls, and its hatches fill them or tint something else. */
function withHatchesApart(shapes: readonly Shape[]): Shape[] {
  const lined = new Set(shapes.filter(({ isHatch }) => !isHatch).map(({ layer }) => layer));
  return shapes.map((shape) =>
    shape.isHatch && lined.has(shape.layer)
      ? { ...shape, layer: `${shape.layer} (hatches)`, aliases: [], apartFrom: shape.layer }
      : shape,
  );
}

/** Gives one `Layer` for all spellings of a name. A negative colour means that it is off. */
function layerFinder(document: DxfDocument): (stored: string) => Layer {
  const layers = new Map<string, Layer>();
  return (stored) => {
    const known = layers.get(stored.toUpperCase());
    if (known) return known;
    const entry = document.tableEntry('LAYER', stored);
    const name = document.spell(stored);
    const isOff = (entry?.number(62, 0) ?? 0) < 0;
    const state = entry?.has(FROZEN) ? 'frozen' : isOff ? 'switched off' : undefined;
    const layer = {
      name,
      aliases: [stored],
      lineType: entry?.text(6),
      hidden: state && { name, state },
    };
    layers.set(stored.toUpperCase(), layer);
    return layer;
  };
}

function isExternal(block: DxfRecord): boolean {
  return block.has(EXTERNAL_BLOCK) || Boolean(block.text(1));
}

/** A negative length in a line type's pattern is a gap. */
function isDashed(lineType: string | undefined, document: DxfDocument): boolean {
  if (lineType === undefined) return false;
  const pattern = document.tableEntry('LTYPE', lineType)?.numbers(49);
  return pattern?.some((length) => length < 0) ?? /dash|hidden|center|phantom|dot/i.test(lineType);
}
