import { FormatError } from '../format-error';
import { idOf } from '../readings/match-ids';
import { quote, quoteList, suggest } from '../text/wording';
import type { RosRecording, Topic } from './ros-recording';

/** A topic, with the radios that its name stands for. */
export interface NamedTopic {
  readonly topic: Topic;
  readonly anchor?: string;
  readonly tag?: string;
}

/** The topics that fit a name, in which `{anchor}`, `{tag}` and `*` stand for anything but a slash. */
export function findTopics({ file, topics }: RosRecording, pattern: string): NamedTopic[] {
  const parts = pattern.replace(/^\//, '').split(/\{(anchor|tag)\}/);
  const keys = parts.filter((_, n) => n % 2 === 1);
  const source = parts.map((part, n) => (n % 2 === 1 ? '([^/]+?)' : part.replace(/\W/g, '\\$&')));
  const shape = new RegExp(`^/?${source.join('').replaceAll('\\*', '[^/]*')}$`);
  const found = topics.flatMap((topic): NamedTopic[] => {
    const values = shape.exec(topic.name)?.slice(1);
    return values ? [{ topic, ...Object.fromEntries(keys.map((key, n) => [key, values[n]])) }] : [];
  });
  if (found.length > 0) return found;
  const advice = suggest(
    pattern,
    topics.map(({ name }) => name),
  );
  throw new FormatError(file, `there is no message on a topic ${quote(pattern)}; ${advice}`);
}

/** The one topic that can be meant. `setting` says how to name one. */
export function soleTopic(
  file: string,
  fitting: readonly Topic[],
  what: string,
  setting: string,
): Topic {
  if (fitting.length === 1) return fitting[0];
  const names = quoteList(fitting.map(({ name }) => name));
  const reason = fitting.length === 0 ? `no topic has ${what}` : `${names} all have ${what}`;
  throw new FormatError(file, `${reason}; name one with ${setting}`);
}

/** The id that a text is or holds, as `anchor_1_link` does. */
export function idWithin(text: string, ids: readonly string[]): string | undefined {
  return idOf(text, ids) ?? findMentions(text, ids)[0]?.id;
}

/** A place in a name where an id stands. */
interface Mention {
  readonly id: string;
  /** The name with `{anchor}` in that place. */
  readonly pattern: string;
}

/** Longer than any id in a topic's name. */
const MOST_WORDS = 12;

/** Where a name mentions ids, as whole words or numbers. The longest mention comes first. */
function findMentions(name: string, ids: readonly string[]): Mention[] {
  const words = [...name.matchAll(/[a-z]+|\d+/gi)];
  const mentions = words.flatMap(({ index: start }, n) =>
    words.slice(n, n + MOST_WORDS).flatMap((last): Mention[] => {
      const end = last.index + last[0].length;
      const id = idOf(name.slice(start, end), ids);
      return id === undefined
        ? []
        : [{ id, pattern: `${name.slice(0, start)}{anchor}${name.slice(end)}` }];
    }),
  );
  return mentions.sort((a, b) => a.pattern.length - b.pattern.length);
}

/**
 * Matches topics to anchors by a part of their names. Of several parts, it takes the one by which
 * most anchors are found. Where that leaves each anchor several topics, their other part is the tag.
 */
export function matchTopics(topics: readonly Topic[], ids: readonly string[]): NamedTopic[] {
  const mentions = topics.map(({ name }) => findMentions(name, ids));
  const idsOfPattern = new Map<string, Set<string>>();
  for (const { id, pattern } of mentions.flat()) {
    idsOfPattern.set(pattern, (idsOfPattern.get(pattern) ?? new Set<string>()).add(id));
  }
  const reach = ({ pattern }: Mention): number => idsOfPattern.get(pattern)?.size ?? 0;
  const found = topics.flatMap((topic, n) => {
    const [best] = mentions[n].toSorted((a, b) => reach(b) - reach(a));
    return best ? [{ topic, ...best }] : [];
  });
  if (new Set(found.map(({ id }) => id)).size === found.length) {
    return found.map(({ topic, id }) => ({ topic, anchor: id }));
  }

  // Each way of putting `{tag}` for one more part of the names, with the topics that it covers.
  const groups = new Map<string, NamedTopic[]>();
  for (const { topic, id, pattern } of found) {
    const parts = pattern.split(/(\/|\{anchor\})/);
    parts.forEach((part, n) => {
      const tag = part.replace(/^[_-]+|[_-]+$/g, '');
      if (n % 2 === 1 || tag === '' || idOf(tag, ids) !== undefined) return;
      const key = parts.with(n, '{tag}').join('');
      groups.set(key, [...(groups.get(key) ?? []), { topic, anchor: id, tag }]);
    });
  }
  const [largest = []] = [...groups.values()].sort((a, b) => b.length - a.length);
  const hasTags = new Set(largest.map(({ tag }) => tag)).size > 1;
  return hasTags ? largest : largest.map(({ topic, anchor }) => ({ topic, anchor }));
}
