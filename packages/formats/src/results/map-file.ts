import type { FeatureMap } from '@mint-uwb/geometry';
import * as z from 'zod';
import type { ByteSource } from '../bytes/byte-source';
import { LIMITS } from '../limits';
import { MAP_VERSIONS } from '../plans/plan-file';
import { coordinate, entry, list, material } from '../scene/schema-parts';
import { validate } from '../scene/validate';
import { formatJson } from '../text/format-json';
import { readJson } from '../text/json';
import { quote } from '../text/wording';

/** The share by which rounding may push a correlation past 1. */
const ROUNDING = 1e-4;

const VERSION = Math.max(...MAP_VERSIONS);
const MOST_SHARED_ERRORS = 100;

const point = z.tuple([coordinate, coordinate]);
const origin = z.enum(['plan', 'discovered']);
const spread = z.number().nonnegative();
const reliability = z.number().min(0).max(1);
const covariance = z
  .tuple([spread, z.number(), spread])
  .refine(
    ([xx, xy, yy]) => xy * xy <= xx * yy * (1 + ROUNDING),
    'it is no covariance [xx, xy, yy]',
  );

const slopes = list(z.number(), MOST_SHARED_ERRORS);

const mapSchema = entry({
  version: z.literal(MAP_VERSIONS, {
    error: ({ input }) =>
      typeof input === 'number' && input > VERSION
        ? `version ${input} is newer than this program, which reads maps up to version ${VERSION}`
        : `the file needs "version": ${VERSION}`,
  }),
  anchors: list(
    entry({
      id: z.string().min(1),
      position: point,
      covariance,
      origin,
      rangeOffset: z.number().optional(),
      rangeOffsetSigma: spread.optional(),
      shared: entry({ x: slopes, y: slopes, rangeOffset: slopes.optional() }).optional(),
    }),
    LIMITS.anchors,
  ),
  virtualAnchors: list(
    entry({
      anchor: z.string().min(1),
      position: point,
      covariance,
      origin,
      reliability,
      walls: z.array(z.int().nonnegative()).max(LIMITS.nesting).optional(),
      sinr: spread.optional(),
      shared: entry({ x: slopes, y: slopes }).optional(),
    }),
    LIMITS.virtualAnchors,
  ),
  walls: list(
    entry({
      from: point,
      to: point,
      material: material.optional(),
      origin,
      offsetSigma: spread,
      angleSigma: spread,
      reliability,
      shared: entry({ offset: slopes, angle: slopes }).optional(),
    }),
    LIMITS.walls,
  ),
  rangeScale: entry({ error: z.number().gt(-1), sigma: spread, shared: slopes }).optional(),
}).superRefine(({ anchors, virtualAnchors, walls }, context) => {
  const ids = new Set(anchors.map(({ id }) => id));
  virtualAnchors.forEach((image, n) => {
    const fail = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', message, path: ['virtualAnchors', n, key] });
    if (!ids.has(image.anchor)) fail('anchor', `the map has no anchor ${quote(image.anchor)}`);
    const stray = image.walls?.find((index) => index >= walls.length);
    if (stray !== undefined) fail('walls', `the map has no wall ${stray}`);
  });
});

/** The text of a `map.json`. Numbers keep twelve digits: micrometres, even in map coordinates. */
export function formatMap({ anchors, virtualAnchors, walls, rangeScale }: FeatureMap): string {
  const text = JSON.stringify(
    { version: VERSION, anchors, virtualAnchors, walls, rangeScale },
    (_, value) => (typeof value === 'number' ? Number(value.toPrecision(12)) : value),
  );
  return formatJson(JSON.parse(text));
}

/** Reads a `map.json` back, to start a tracker from it. */
export async function readMap(source: ByteSource): Promise<FeatureMap> {
  const { anchors, virtualAnchors, walls, rangeScale } = await validate(
    await readJson(source),
    mapSchema,
  );
  return { anchors, virtualAnchors, walls, ...(rangeScale && { rangeScale }) };
}
