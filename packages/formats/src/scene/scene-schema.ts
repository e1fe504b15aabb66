import type { Anchor } from '@mint-uwb/geometry';
import * as z from 'zod';
import { LIMITS } from '../limits';
import { quote } from '../text/wording';
import { measurementsSchema, tableKeys, topic, variable } from './measurements-schema';
import {
  eitherKey,
  entry,
  length,
  list,
  material,
  path,
  point,
  positive,
  quantity,
  version,
  wall,
} from './schema-parts';

const floorPlan = entry({
  walls: list(wall, LIMITS.walls).optional().describe('Loose segments, in any order.'),
  file: path.optional().describe('In place of walls: a DXF, SVG, GeoJSON, CSV or JSON plan.'),
  layers: z.array(z.string()).optional().describe('The layers of the file that hold walls.'),
  exclude: z.array(z.string()).optional().describe('Layers, groups or classes to leave out.'),
  wideLines: z.enum(['faces', 'centre']).optional().describe('What a wide line of the file gives.'),
  unit: z.union([z.string(), positive]).optional().describe('One unit of the file, such as "mm".'),
  paperScale: positive.optional().describe('For an SVG with a paper size: 100 for 1:100.'),
  width: quantity('length', positive).optional().describe('The true extent of the walls along x.'),
  origin: z
    .tuple([z.number(), z.number()])
    .optional()
    .describe("The point that becomes (0, 0), in the file's own coordinates."),
  decimal: tableKeys.decimal,
  columns: tableKeys.columns,
  materials: z.record(z.string(), material).optional().describe('The material of each layer.'),
})
  .check(eitherKey('walls', 'file'))
  .superRefine((plan, context) => {
    const stray = plan.walls && Object.keys(plan).find((key) => key !== 'walls' && key !== 'file');
    if (stray) context.addIssue(`"${stray}" goes with "file"; "walls" are in metres as they stand`);
  });

const anchor = entry({
  id: z
    .union([z.string().trim().min(1), z.int()])
    .transform(String)
    .describe('The name under which recordings know the anchor.'),
  position: z
    .tuple([length, length, length.optional()], {
      error: 'it must be a point, [x, y] or [x, y, z]',
    })
    .optional()
    .describe('[x, y], or [x, y, height]. Without it, the anchor is to be discovered.'),
  height: length.optional().describe('Above the floor.'),
  rangeOffset: length.optional().describe('What its radio is known to add to each range.'),
  covariance: z
    .tuple([z.number().nonnegative(), z.number(), z.number().nonnegative()])
    .optional()
    .describe('[xx, xy, yy], as locate-anchors writes it. Tracking does not use it.'),
}).transform(({ position, ...rest }, context): Anchor => {
  delete rest.covariance;
  if (!position) return rest;
  const [x, y, height = rest.height] = position;
  if (rest.height !== undefined && rest.height !== height) {
    context.addIssue(`its "position" is ${height} m high, and its "height" is ${rest.height} m`);
  }
  return { ...rest, position: [x, y], ...(height !== undefined && { height }) };
});

const anchors = list(anchor, LIMITS.anchors).superRefine((all, context) => {
  const index = all.findIndex(({ id }, n) => all.findIndex((other) => other.id === id) < n);
  if (index < 0) return;
  const message = `two anchors have the id ${quote(all[index].id)}`;
  context.addIssue({ code: 'custom', message, path: [index, 'id'] });
});

/** In seconds: a pulse of 1 MHz. A longer one was meant in nanoseconds. */
const LONGEST_PULSE = 1e-6;
const pulseTime = quantity(
  'time',
  positive.max(LONGEST_PULSE, 'it is in seconds, and far too long; write 0.5e-9 or "0.5 ns"'),
);

const pulse = entry({
  centerFrequency: quantity('frequency', z.number().nonnegative()),
  duration: pulseTime.optional().describe('Of a raised cosine: from its peak to its first zero.'),
  rollOff: z.number().min(0).max(1).optional().describe('Of a raised cosine. The default is 0.5.'),
  sampleInterval: pulseTime.optional().describe('Of a measured pulse.'),
  samples: list(z.tuple([z.number(), z.number()]), LIMITS.samplesPerResponse)
    .optional()
    .describe('A measured pulse at baseband, as [real, imaginary] pairs.'),
  file: path.optional().describe('In place of samples: an array that holds them.'),
  variable,
})
  .check(eitherKey('duration', 'sampleInterval'))
  .superRefine((given, context) => {
    if (given.sampleInterval === undefined) {
      if (given.samples ?? given.file) context.addIssue('a measured pulse has no "duration"');
    } else if ((given.samples === undefined) === (given.file === undefined)) {
      context.addIssue('a measured pulse needs either "samples" or "file"');
    }
  });

/** A scene at any stage: `readScene` also asks for anchors and measurements. */
export const sceneSchema = entry({
  $schema: z.string().optional(),
  version,
  description: z.string().optional().describe('Free text, which the program ignores.'),
  floorPlan: floorPlan.optional(),
  anchors: anchors.optional(),
  agentHeight: length
    .optional()
    .describe(
      "Of the agent's antenna above the floor. Without it, it is estimated if an anchor has a height.",
    ),
  start: point.optional().describe('Where the agent is at the first frame, to about 5 cm.'),
  startHeading: quantity('angle').optional().describe('Anticlockwise from x, for odometry.'),
  pulse: pulse.optional(),
  measurements: measurementsSchema.optional(),
  odometry: entry({ ...tableKeys, topic })
    .optional()
    .describe('A table of time, distance and turn, or a ROS recording.'),
}).meta({
  title: 'mint-uwb scene',
  description:
    'Numbers are in metres, seconds, hertz and radians; a quantity may also be text with a unit. Paths are relative to the scene file.',
});

export type SceneDocument = z.output<typeof sceneSchema>;
