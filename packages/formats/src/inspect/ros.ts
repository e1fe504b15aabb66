import type { ByteSource } from '../bytes/byte-source';
import { FormatError } from '../format-error';
import { Readings } from '../readings/readings';
import { readAnchorPositions } from '../ros/anchor-positions';
import { ODOMETRY_TYPE, poseTopics } from '../ros/poses';
import { readUnchecked, unitInName } from '../ros/ranges';
import { openRosRecording, type RosRecording, type Topic } from '../ros/ros-recording';
import { suggestTopics, type Suggestion } from '../ros/suggest-topics';
import { findTopics } from '../ros/topic-names';
import { toSi, unitScale } from '../text/units';
import { quote, quoteList } from '../text/wording';
import type { Inspection } from './inspection';
import { describeReadings } from './readings';

/** In metres: the longest usual range. Values that are mostly larger have a smaller unit. */
const LONGEST_USUAL_RANGE = { m: 100, cm: 10 };

/** So many values show the usual size of all. */
const SAMPLED_VALUES = 10_000;

/** Lists the topics, and reads those that seem to hold ranges. */
export async function inspectRos(
  source: ByteSource,
  path: string,
  definitions: readonly ByteSource[],
): Promise<Inspection> {
  const recording = await openRosRecording(source, definitions);
  const { topics } = recording;
  const file = path.replace(/\/metadata\.yaml$/, '');
  const keys = {
    file,
    ...(definitions.length > 0 && { definitions: definitions.map(({ name }) => name) }),
  };
  const suggestions = await suggestTopics(recording);
  let found: Omit<Inspection, 'format'> | undefined;
  const faults: string[] = [];
  while (!found && suggestions.length > 0) {
    const [suggestion] = suggestions.splice(0, 1);
    try {
      found = await describeSuggestion(recording, suggestion, keys);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.push(`${error.message}; so ${quote(suggestion.topics[0].name)} is not suggested`);
    }
  }
  const names = (some: readonly Topic[]): string => quoteList(some.map(({ name }) => name));
  const odometry = topics.filter(({ type }) => type === ODOMETRY_TYPE);
  const [poses, unknown] = [
    poseTopics(recording),
    topics.filter(({ fault }) => fault?.includes('.msg')),
  ];
  const notes = [
    ...(found?.notes ?? [
      'No topic seems to have ranges. If one has, name its "topic" and "fields" in the scene.',
    ]),
    suggestions.length > 0 &&
      `Ranges may also be on ${names(suggestions.flatMap((other) => other.topics))}.`,
    unknown.length > 0 &&
      `The recording does not define the messages of ${names(unknown)}. To read them, give their .msg files with --definitions.`,
    odometry.length > 0 &&
      `For odometry, add "odometry": ${JSON.stringify({ file, topic: odometry[0].name })} and "startHeading".`,
    poses.length > 0 &&
      `For a truth, give "track" --truth ${file} ${poses.length > 1 ? `--truth-topic with one of ${names(poses)}` : `--truth-topic ${poses[0].name}`}`,
  ];
  return {
    ...found,
    format: recording.format,
    facts: { messages: topics.reduce((sum, { count }) => sum + count, 0), ...found?.facts },
    topics: topics.map(({ name, type, count }) => ({ topic: name, type, messages: count })),
    notes: notes.filter((note) => note !== false),
    warnings: [...new Set([...recording.warnings(), ...faults, ...(found?.warnings ?? [])])],
  };
}

/** Nothing where the topics turn out to hold no value. */
async function describeSuggestion(
  recording: RosRecording,
  { kind, settings, anchors = [], fields, topics }: Suggestion,
  keys: object,
): Promise<Omit<Inspection, 'format'> | undefined> {
  const raw = await readUnchecked(recording, { kind, anchors, ...settings });
  const usual = usualSize(raw);
  if (usual === undefined) return undefined;
  const isNamed = unitInName(fields.range ?? fields.difference ?? '') !== undefined;
  const unit =
    isNamed || usual <= LONGEST_USUAL_RANGE.m
      ? undefined
      : usual <= 100 * LONGEST_USUAL_RANGE.cm
        ? 'cm'
        : 'mm';
  const readings = toTagsOnly(raw, unitScale(unit ?? 'm', 'length') ?? 1);

  const name = settings.topic ?? settings.topics;
  const named =
    typeof name === 'string'
      ? findTopics(recording, name).filter(({ topic }) => topics.includes(topic))
      : [];
  const positions =
    named.length > 0 ? await readAnchorPositions(recording, named, fields) : undefined;
  const described = describeReadings(
    readings,
    { ...keys, ...settings, ...(unit && { unit }) },
    { positions },
  );
  const guess = `The values are about ${Math.round(usual)}, so "unit" is guessed to be ${quote(unit ?? '')}: check that.`;
  return { ...described, notes: [...(unit ? [guess] : []), ...described.notes] };
}

/** The median size of the values, if there are any. */
function usualSize({ value, length }: Readings): number | undefined {
  const step = Math.ceil(length / SAMPLED_VALUES);
  const sizes: number[] = [];
  for (let n = 0; n < length; n += step) if (value.at(n)) sizes.push(Math.abs(value.at(n)));
  return sizes.sort((a, b) => a - b)[sizes.length >> 1];
}

/** In metres, and without the ranges from one tag to another, which would make anchors of them. */
function toTagsOnly(raw: Readings, scale: number): Readings {
  const tags = new Set(raw.tags.all);
  // A tag may just share its number with an anchor. Then it seems to range to itself.
  let areApart = raw.anchors.all.some((name) => !tags.has(name));
  for (let n = 0; areApart && n < raw.length; n++) {
    areApart = raw.tags.all[raw.tag.at(n)] !== raw.anchors.all[raw.anchor.at(n)];
  }
  const readings = new Readings(raw.file);
  for (let n = 0; n < raw.length; n++) {
    const reading = raw.at(n);
    if (!areApart || !tags.has(reading.anchor))
      readings.add({ ...reading, value: toSi(reading.value, scale) });
  }
  readings.warnings.push(...raw.warnings);
  return readings;
}
