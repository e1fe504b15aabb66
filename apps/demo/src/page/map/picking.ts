import { least } from 'd3-array';

/** The nearest of some things, if it is within reach. */
export function nearest<Item>(
  items: Iterable<Item>,
  distanceTo: (item: Item) => number,
  reach: number,
): Item | undefined {
  const item = least(items, distanceTo);
  return item !== undefined && distanceTo(item) <= reach ? item : undefined;
}
