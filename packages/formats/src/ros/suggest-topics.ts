import type { RangingSource, RosFields } from '../scene/scene';
import { FRAME_ID, guessFields, namesItsAnchors, RANGE_TYPE } from './guess-fields';
import { asName, itemsOf, parsePath, valueAt } from './messages/field-path';
import type { Message, RosRecording, Topic } from './ros-recording';

/** Topics of one type whose names differ only in their ids. */
interface Family {
  readonly kind: 'ranges' | 'tdoa';
  readonly topics: Topic[];
  /** As their names suggest. */
  readonly fields: RosFields;
}

/** A way to read ranges or differences from a recording, found with no scene at hand. */
export interface Suggestion extends Family {
  readonly settings: Pick<RangingSource, 'topic' | 'topics' | 'fields'>;
  /** Where the topics' names give them. */
  readonly anchors?: readonly string[];
}

const RADIO_WORDS = /uwb|anchor|beacon|rtls|dwm|decawave|pozyx|linktrack|tdoa|twr/i;
const OTHER_SENSORS =
  /sonar|ultraso|(\b|_)ir(\b|_|\d)|infrared|cliff|lidar|laser|alti|height|rangefinder|distance_sensor|flow|bumper/i;
const DERIVED = /filter|smooth|mean|average|truth|(\b|_)gt(\b|_)/i;

/** The likeliest first. */
export async function suggestTopics(recording: RosRecording): Promise<Suggestion[]> {
  const candidates = recording.topics.flatMap((topic) => {
    const kind = guessFields(topic, 'tdoa') ? ('tdoa' as const) : ('ranges' as const);
    const fields = guessFields(topic, kind);
    return fields ? [{ topic, kind, fields, sort: `${topic.type} ${likeness(topic)}` }] : [];
  });
  const families = new Map<string, Family>();
  for (const { topic, kind, fields, sort } of candidates) {
    const peers = candidates
      .filter((other) => other.sort === sort)
      .map((other) => other.topic.name);
    const key = `${sort} ${shapeOf(topic.name, peers)}`;
    if (!families.get(key)?.topics.push(topic))
      families.set(key, { kind, fields, topics: [topic] });
  }
  const sample = await recording.sample(candidates.map(({ topic }) => topic));
  const suggestions = [...families.values()].map((family) => ({
    ...family,
    ...settle(family, sample),
  }));
  const score = ({ topics, fields, settings }: Suggestion): number => {
    const hasSeveral = topics.length > 1 || namesItsAnchors(settings.fields ?? fields);
    const count = topics.reduce((sum, topic) => sum + topic.count, 0);
    return likeness(topics[0]) + 3 * Number(hasSeveral) + count / (count + 1);
  };
  return suggestions.sort((a, b) => score(b) - score(a));
}

/** How much a topic's name and type sound like a radio's own ranges. */
function likeness({ name, type }: Topic): number {
  const has = (words: RegExp): number => Number(words.test(`${name} ${type}`));
  return 2 * has(RADIO_WORDS) - has(DERIVED) - 4 * has(OTHER_SENSORS);
}

/** A name without its ids: the parts with a digit, or else the one in which most peers differ. */
function shapeOf(name: string, peers: readonly string[]): string {
  const numbered = (text: string): string[] =>
    text.split('/').map((part) => (/\d/.test(part) ? '*' : part));
  const [parts, others] = [numbered(name), peers.map(numbered)];
  const size = (shape: string[]): number =>
    others.filter(
      (other) =>
        other.length === shape.length &&
        shape.every((part, n) => part === '*' || part === other[n]),
    ).length;
  if (parts.includes('*') && size(parts) > 1) return parts.join('/');
  const shapes = [parts, ...parts.map((_, n) => parts.with(n, '*'))];
  return shapes.reduce((best, shape) => (size(shape) > size(best) ? shape : best)).join('/');
}

/** Decides what in the names and in the messages stands for the anchor, and what for the tag. */
function settle(
  { topics, fields }: Family,
  sample: readonly Message[],
): Pick<Suggestion, 'settings' | 'anchors'> {
  const names = topics.map(({ name }) => name.split('/'));
  const valuesAt = (n: number): string[] => [...new Set(names.map((parts) => parts[n]))];
  const varying = [...names[0].keys()].filter((n) => valuesAt(n).length > 1);
  const patternOf = (roleAt: (n: number) => string): string =>
    names[0].map((part, n) => (varying.includes(n) ? roleAt(n) : part)).join('/');
  const isAnchorWord = (n: number): boolean => /anchor|beacon/i.test(names[0][n]);

  const anchorIds = topics.map((topic) => idsIn(sample, topic, fields.anchor ?? FRAME_ID));
  const isList = fields.anchor_a !== undefined || fields.range?.includes('[]') === true;
  const hasOwnIds =
    anchorIds.some((ids) => ids.length > 1) || (fields.anchor !== undefined && areApart(anchorIds));
  if (isList || hasOwnIds) {
    const tagIds = topics.map((topic) => idsIn(sample, topic, fields.tag));
    const isOneAnchorEach = !isList && anchorIds.every((ids) => ids.length === 1);
    const tagAt =
      isOneAnchorEach || areApart(tagIds) ? undefined : varying.find((n) => !isAnchorWord(n));
    const own = namesItsAnchors(fields) ? fields : { anchor: FRAME_ID, ...fields };
    return { settings: { topic: patternOf((n) => (n === tagAt ? '{tag}' : '*')), fields: own } };
  }

  // Each topic is one link.
  const own = topics[0].type === RANGE_TYPE ? {} : { fields: { range: fields.range } };
  if (varying.length === 0) return { settings: { topics: { A1: topics[0].name }, ...own } };
  const weight = (n: number): number =>
    valuesAt(n).length +
    topics.length * (Number(isAnchorWord(n)) - Number(/tag/i.test(names[0][n])));
  const [anchorAt, tagAt] = varying.toSorted((a, b) => weight(b) - weight(a));
  const links = names.map((parts) => [parts[anchorAt], parts[tagAt]]);
  const pattern = patternOf((n) => (n === anchorAt ? '{anchor}' : n === tagAt ? '{tag}' : '*'));
  return {
    settings: { topics: pattern, ...own },
    anchors: largerSide(links) ?? valuesAt(anchorAt),
  };
}

/** The different values of a field in a topic's first messages. */
function idsIn(sample: readonly Message[], topic: Topic, field?: string): string[] {
  if (field === undefined) return [];
  const path = parsePath(field);
  const ids = sample
    .filter((message) => message.topic === topic)
    .flatMap(({ value }) => itemsOf(value, path).map((at) => asName(valueAt(value, path, at))));
  return [...new Set(ids)];
}

/** Whether each topic has ids, and none of another's. */
function areApart(idsOfTopics: readonly string[][]): boolean {
  const all = idsOfTopics.flat();
  return idsOfTopics.every((ids) => ids.length > 0) && new Set(all).size === all.length;
}

/** Where links run both ways between two groups of radios, the larger group is the anchors. */
function largerSide(links: readonly string[][]): string[] | undefined {
  const [radio] = links[0];
  const partners = new Set(links.filter(([from]) => from === radio).map(([, to]) => to));
  const isBothWays = links.some(([from]) => partners.has(from));
  if (!isBothWays || links.some(([from, to]) => partners.has(from) === partners.has(to)))
    return undefined;
  const others = [...new Set(links.flat())].filter((name) => !partners.has(name));
  return others.length >= partners.size ? others : [...partners];
}
