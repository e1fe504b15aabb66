import { FormatError } from '../format-error';
import { idOf } from '../readings/match-ids';
import type { ReadingRequest } from '../readings/request';
import type { RosFields } from '../scene/scene';
import { quote, quoteList, suggest } from '../text/wording';
import { FRAME_ID, guessFields, namesItsAnchors, RANGE_TYPE } from './guess-fields';
import { asName, countLists, parsePath, valueAt } from './messages/field-path';
import type { RosRecording, Topic } from './ros-recording';
import { suggestTopics } from './suggest-topics';
import { findTopics, idWithin, matchTopics, type NamedTopic } from './topic-names';

/** A topic to read, with the fields that hold what its name does not say. */
export interface RangingTopic extends NamedTopic {
  readonly fields: RosFields;
}

/** The topics that a scene's entry names or, where it names none, that it can only mean. */
export async function chooseTopics(
  recording: RosRecording,
  request: ReadingRequest,
  warn: (message: string) => void,
): Promise<RangingTopic[]> {
  const named = namedTopics(recording, request) ?? (await fittingTopics(recording, request, warn));
  return named.map((item) => ({ ...item, fields: fieldsOf(recording.file, item, request) }));
}

function namedTopics(recording: RosRecording, request: ReadingRequest): NamedTopic[] | undefined {
  const { anchors, topic, topics = topic } = request;
  if (topics === undefined) return undefined;
  if (typeof topics !== 'string') {
    return Object.entries(topics).flatMap(([anchor, name]) =>
      findTopics(recording, name).map((found) => ({ ...found, anchor })),
    );
  }
  // A pattern may also fit topics of other types.
  const all = findTopics(recording, topics);
  const fitting = all.filter((item) => fits(item.topic, request));
  const found = fitting.length > 0 ? fitting : all;
  if (found[0].anchor === undefined || anchors.length === 0) return found;
  // `{anchor}` stands for an id or, failing that, for a name that holds one, such as `anchor_1`.
  const find = found.some(({ anchor = '' }) => idOf(anchor, anchors)) ? idOf : idWithin;
  const own = found.flatMap((item) => {
    const anchor = find(item.anchor ?? '', anchors);
    return anchor === undefined ? [] : [{ ...item, anchor }];
  });
  if (own.length === 0) {
    const names = quoteList([...new Set(found.map(({ anchor = '' }) => anchor))]);
    const reason = `in ${quote(topics)}, {anchor} stands for ${names}, and the scene has ${quoteList(anchors)}`;
    throw new FormatError(recording.file, reason);
  }
  // Radios that all range to each other also have topics between two anchors. Where tags only
  // share their numbers with anchors, one seems to range to itself.
  const isMesh = found.every(({ anchor, tag }) => anchor !== tag);
  const toTags = own.filter(({ tag = '' }) => idOf(tag, anchors) === undefined);
  return isMesh && toTags.length > 0 ? toTags : own;
}

async function fittingTopics(
  recording: RosRecording,
  request: ReadingRequest,
  warn: (message: string) => void,
): Promise<NamedTopic[]> {
  const { kind, anchors, fields } = request;
  const fitting = recording.topics.filter((topic) => fits(topic, request));
  const fieldsFor = (topic: Topic): RosFields => fields ?? guessFields(topic, kind) ?? {};
  // A message that has one range and no id leaves the anchor to its topic's name or its frame.
  const bare = fitting.filter((topic) => !namesItsAnchors(fieldsFor(topic)));
  const byName = matchTopics(bare, anchors);
  const byFrame = await matchFrames(recording, bare, anchors);
  if (
    byFrame.anchors.size > 0 &&
    byFrame.anchors.size >= new Set(byName.map((t) => t.anchor)).size
  ) {
    const isOneTag = byFrame.topics.length === 1 || byFrame.mentions === byFrame.anchors.size;
    if (isOneTag) return byFrame.topics.map((topic) => ({ topic }));
    if (byName.length === 0) return byFrame.topics.map((topic) => ({ topic, tag: topic.name }));
  }
  const whole = fitting.filter((topic) => !bare.includes(topic));
  if (byName.length > (whole.length > 0 ? 1 : 0)) {
    const others = bare.filter((topic) => !byName.some((item) => item.topic === topic));
    if (others.length > 0) {
      const names = quoteList(others.map(({ name }) => name));
      warn(`left out the topics ${names}; "topics" in the scene says which to read`);
    }
    return byName;
  }
  if (whole.length === 1) return [{ topic: whole[0] }];
  if (fitting.length === 1 && anchors.length === 1)
    return [{ topic: fitting[0], anchor: anchors[0] }];
  const family = (await suggestTopics(recording)).find(({ topics }) => topics.includes(whole[0]));
  if (family?.settings.topic !== undefined && family.topics.length === whole.length) {
    return findTopics(recording, family.settings.topic).filter(({ topic }) =>
      whole.includes(topic),
    );
  }

  const names = (topics: readonly Topic[]): string => quoteList(topics.map(({ name }) => name));
  const noun = kind === 'tdoa' ? 'differences' : 'ranges';
  const reason =
    whole.length > 0
      ? `the topics ${names(whole)} all seem to have ${noun}; choose with "topic"`
      : bare.length > 0
        ? `neither the names nor the frame_id of ${names(bare)} show the anchors ${quoteList(anchors)}; give "topics", from each anchor id to its topic`
        : `no topic seems to have ${noun}; give "topic" and "fields". It has ${names(recording.topics)}`;
  throw new FormatError(recording.file, reason);
}

/** The topics whose first messages have an anchor's id in their `frame_id`. */
async function matchFrames(
  recording: RosRecording,
  topics: readonly Topic[],
  ids: readonly string[],
): Promise<{ topics: Topic[]; anchors: Set<string>; mentions: number }> {
  const path = parsePath(FRAME_ID);
  const found = new Map<Topic, Set<string>>();
  for (const { topic, value } of await recording.sample(topics)) {
    const id = idWithin(asName(valueAt(value, path)), ids);
    if (id !== undefined) found.set(topic, (found.get(topic) ?? new Set<string>()).add(id));
  }
  const all = [...found.values()].flatMap((own) => [...own]);
  return { topics: [...found.keys()], anchors: new Set(all), mentions: all.length };
}

/** Whether a topic has the fields that are given, or ones that can be guessed. */
function fits(topic: Topic, { kind, fields }: ReadingRequest): boolean {
  if (!fields) return guessFields(topic, kind) !== undefined;
  return Object.values(fields).every((path) => hasField(topic, path));
}

function hasField({ leaves }: Topic, path: string): boolean {
  return leaves.some((leaf) => leaf.path === path.replace(/\[\d+\]/g, '[]'));
}

function fieldsOf(file: string, { topic, anchor }: NamedTopic, request: ReadingRequest): RosFields {
  const fail = (reason: string): FormatError =>
    new FormatError(file, reason, `topic ${quote(topic.name)}`);
  if (topic.fault !== undefined) throw fail(topic.fault);
  const paths = topic.leaves.map(({ path }) => path);
  const fields = request.fields ?? guessFields(topic, request.kind);
  if (!fields)
    throw fail(
      `say with "fields" what to read of ${quote(topic.type)}; it has ${quoteList(paths)}`,
    );
  const lists = countLists(parsePath(fields.range ?? fields.difference ?? ''));
  for (const path of Object.values(fields)) {
    if (paths.length > 0 && !hasField(topic, path)) {
      throw fail(`${quote(topic.type)} has no field ${quote(path)}; ${suggest(path, paths)}`);
    }
    if (countLists(parsePath(path)) > lists) {
      throw fail(`${quote(path)} runs over a list, and the field of the range does not`);
    }
  }
  // The scene's word on a topic's anchor outranks a guess at its fields.
  if (anchor !== undefined) return request.fields ? fields : { ...fields, anchor: undefined };
  if (namesItsAnchors(fields) || request.anchors.length === 1) return fields;
  if (topic.type === RANGE_TYPE || hasField(topic, FRAME_ID))
    return { ...fields, anchor: FRAME_ID };
  throw fail('nothing names the anchor; give it in "fields", or put {anchor} in "topics"');
}
