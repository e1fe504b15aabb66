import { FormatError } from '../format-error';
import { Readings } from '../readings/readings';
import type { ReadingRequest } from '../readings/request';
import type { RosFields } from '../scene/scene';
import { checkSize } from '../tables/range-size';
import { toSi, unitScale } from '../text/units';
import { quote } from '../text/wording';
import { chooseTopics, type RangingTopic } from './choose-topics';
import { FRAME_ID } from './guess-fields';
import {
  asName,
  asNumber,
  itemsOf,
  parsePath,
  valueAt,
  type FieldPath,
} from './messages/field-path';
import type { Message, RosRecording } from './ros-recording';
import { chooseClock } from './stamps';
import { idWithin } from './topic-names';

/** Reads ranges, or their differences, from messages of any type. */
export async function readRosRanges(
  recording: RosRecording,
  request: ReadingRequest,
): Promise<Readings> {
  const readings = await readUnchecked(recording, request);
  const noun = request.kind === 'tdoa' ? 'difference' : 'range';
  const advice = 'give their "unit" in the scene: "mm", "cm" or "m"';
  checkSize(readings, noun, request.unit !== undefined, advice);
  return readings;
}

/** The same, whatever the size of the values. */
export async function readUnchecked(
  recording: RosRecording,
  request: ReadingRequest,
): Promise<Readings> {
  const readings = new Readings(recording.file);
  const chosen = await chooseTopics(recording, request, (message) => readings.warn(message));
  const topics = chosen.map(({ topic }) => topic);
  const twice = topics.find((topic, n) => topics.indexOf(topic) < n);
  if (twice)
    throw new FormatError(recording.file, `"topics" gives ${quote(twice.name)} for two anchors`);
  const clock = chooseClock(await recording.sample(topics), request.clock);
  if (clock.doubt) readings.warn(`${clock.doubt}; "clock" in the scene says which to use`);
  const readers = new Map(
    chosen.map((item) => [item.topic, createReader(item, request, readings)]),
  );
  await recording.read(topics, (message) =>
    readers.get(message.topic)?.(message, clock.timeOf(message)),
  );
  readings.warnings.unshift(...recording.warnings());
  return readings;
}

/** The unit that a field's name ends in, as in `distance_mm`. */
export function unitInName(path: string): string | undefined {
  return /(?:_|(?<=[a-z])(?=[A-Z]))([cm]m)(?:\[\d*\])?$/i.exec(path)?.[1].toLowerCase();
}

function createReader(
  { topic, fields, ...named }: RangingTopic,
  { anchors, unit }: ReadingRequest,
  readings: Readings,
): (message: Message, time: number) => void {
  const valuePath = fields.range ?? fields.difference ?? '';
  const scale = unitScale(unit ?? unitInName(valuePath) ?? 'm', 'length') ?? 1;
  const paths: Partial<Record<keyof RosFields, FieldPath>> = Object.fromEntries(
    Object.entries(fields).flatMap(([key, path]) =>
      path === undefined ? [] : [[key, parsePath(path)]],
    ),
  );
  const [anchorPath, valueSteps] = [paths.anchor ?? paths.anchor_b, parsePath(valuePath)];
  const place = (): string => `topic ${quote(topic.name)}`;
  const frames = new Map<string, string>();
  const resolve = (name: string): string => {
    if (fields.anchor !== FRAME_ID) return name;
    if (!frames.has(name)) frames.set(name, idWithin(name, anchors) ?? name);
    return frames.get(name) ?? name;
  };

  return ({ value: message }, time) => {
    for (const indices of itemsOf(message, valueSteps)) {
      const nameAt = (path?: FieldPath): string | undefined =>
        path && asName(valueAt(message, path, indices));
      const isValid = !paths.valid || Boolean(valueAt(message, paths.valid, indices));
      const value = isValid ? toSi(asNumber(valueAt(message, valueSteps, indices)), scale) : NaN;
      const reference = nameAt(paths.anchor_a);
      const anchor = resolve(
        nameAt(anchorPath) ?? named.anchor ?? String(indices.at(-1) ?? anchors[0]),
      );
      // A list has room for more anchors than there are, and fills the rest with zeros.
      const isUnusedSlot = indices.length > 0 && reference === undefined && !(value > 0);
      if (isUnusedSlot || anchor === reference) continue;
      readings.add({ time, tag: named.tag ?? nameAt(paths.tag), anchor, reference, value }, place);
    }
  };
}
