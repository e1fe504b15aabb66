import type { RosFields } from '../scene/scene';
import type { Leaf } from './messages/definitions';
import type { Topic } from './ros-recording';

export const RANGE_TYPE = 'sensor_msgs/Range';
export const FRAME_ID = 'header.frame_id';

/** The names that drivers give their fields, the likeliest first, in lower case and with no `_`. */
const NAMES = {
  range: [
    /^(range|distance|dist|dis)(m|cm|mm)?$/,
    /^(ranges|distances|dists|disarr|distancefromtag)(m|cm|mm)?$/,
  ],
  difference: [/^(tdoa|tdoameas|difference|distancediff|diff)$/, /^data$/],
  anchor_a: [/^(id|anchor|anchorid)[ai1]$/],
  anchor_b: [/^(id|anchor|anchorid)[bj2]$/],
  anchor: [
    /^(anchor|beacon|responder|destination|dest|to|remote|target|neighbou?r)(id|addr|address|mac|name)?s?$/,
    /^(id|address|addr|mac|macaddress|device|deviceid|nodeid|moduleid|name)e?s?$/,
  ],
  tag: [/^(tag|from|requester|initiator|source|src)(id|addr|address|mac|name)?$/],
  valid: [/^(is)?valid$|^success$/],
};

/** Packages whose ranges and distances are not a radio's. */
const OTHER_PACKAGES =
  /^(sensor|nav|nav2|geometry|visualization|diagnostic|control|moveit|gazebo)_msgs\//;

/** A bare number says what it is only by its topic's name. */
const RANGING_TOPIC = /range|ranging|dist(?!o|u|r)|twr/i;

/** The fields of a topic that hold ranges or, for `tdoa`, differences, as their names suggest. */
export function guessFields(
  { name, type, leaves }: Topic,
  kind: 'ranges' | 'tdoa',
): RosFields | undefined {
  const numbers = leaves.filter((leaf) => /int|float/.test(leaf.type));
  if (kind === 'tdoa') {
    const difference = findLeaf(numbers, NAMES.difference);
    const near = neighbours(leaves, difference ?? '');
    const [anchor_a, anchor_b] = [findLeaf(near, NAMES.anchor_a), findLeaf(near, NAMES.anchor_b)];
    if (!difference || !anchor_a || !anchor_b) return undefined;
    return defined({ anchor_a, anchor_b, difference, tag: findLeaf(near, NAMES.tag) });
  }
  if (type === RANGE_TYPE) return { range: 'range' };
  if (OTHER_PACKAGES.test(type)) return undefined;
  const isBare = RANGING_TOPIC.test(name) || (type.startsWith('std_msgs/') && /uwb/i.test(name));
  const range = findLeaf(numbers, [...NAMES.range, ...(isBare ? [/^(data|values?)$/] : [])]);
  if (!range) return undefined;
  const near = neighbours(leaves, range);
  const anchor = findLeaf(
    near.filter(({ path }) => depthOf(path) === depthOf(range)),
    NAMES.anchor,
  );
  // A list of ranges is one tag's, so an id outside the list is the tag's.
  const outer = near.filter(({ path }) => depthOf(path) < depthOf(range));
  const tag = findLeaf(near, NAMES.tag) ?? findLeaf(outer, [/^id$/]);
  return defined({ anchor, range, tag, valid: findLeaf(near, NAMES.valid) });
}

/** Whether the fields tell the anchors apart, by an id or by their places in a list. */
export function namesItsAnchors({ anchor, anchor_b, range = '' }: RosFields): boolean {
  return anchor !== undefined || anchor_b !== undefined || range.includes('[]');
}

/** The path before `.x`, `.y` and `.z` of the position that stands beside an anchor's id. */
export function guessPosition(leaves: readonly Leaf[], anchor: string): string | undefined {
  const prefix = anchor.replace(/[^.]*$/, '');
  const inList = prefix.includes('[]');
  return leaves
    .filter(({ path }) => path.startsWith(prefix) && /(^|\.)x$/.test(path))
    .map(({ path }) => path.slice(0, -1))
    .find((start) => {
      const name = start.slice(prefix.length);
      if (/^(anchor|beacon|responder)_?(pos|position|location)(\[\])?\.$/i.test(name)) return true;
      return name === '' || (inList && /^(pos|position|location|pose\.position)\.$/.test(name));
    });
}

/** The fields that have one value for each value of `path`. Those of its own lists come first. */
function neighbours(leaves: readonly Leaf[], path: string): Leaf[] {
  const listOf = (text: string): string => text.slice(0, text.lastIndexOf('[].') + 1);
  return leaves
    .filter((leaf) => leaf.path !== path && path.startsWith(listOf(leaf.path)))
    .filter((leaf) => depthOf(leaf.path) <= depthOf(path) && !/(^|\.)header\./.test(leaf.path))
    .sort((a, b) => depthOf(b.path) - depthOf(a.path));
}

function depthOf(path: string): number {
  return path.split('[]').length - 1;
}

function findLeaf(leaves: readonly Leaf[], patterns: readonly RegExp[]): string | undefined {
  const nameOf = (path: string): string => path.replace(/^.*\.|\[\]|_/g, '').toLowerCase();
  return patterns.flatMap((pattern) => leaves.filter(({ path }) => pattern.test(nameOf(path))))[0]
    ?.path;
}

function defined(fields: RosFields): RosFields {
  return Object.fromEntries(Object.entries(fields).filter(([, path]) => path !== undefined));
}
