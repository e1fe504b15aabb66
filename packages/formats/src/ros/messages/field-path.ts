/** A name, the index of a list, or `EACH`. */
type Step = string | number | typeof EACH;
export type FieldPath = readonly Step[];

const EACH = Symbol('[]');

/** Parses such as `ranges[].id` or `data[3]`. */
export function parsePath(text: string): FieldPath {
  return Array.from(text.matchAll(/\[(\d*)\]|[^.[\]]+/g), ([name, index]) =>
    index === undefined ? name : index === '' ? EACH : Number(index),
  );
}

export function countLists(path: FieldPath): number {
  return path.filter((step) => step === EACH).length;
}

/** The value at a path, whose n-th `[]` takes the n-th of `indices`. So two lists run in step. */
export function valueAt(
  message: unknown,
  path: FieldPath,
  indices: readonly number[] = [],
): unknown {
  let [value, list] = [message, 0];
  for (const step of path) {
    if (typeof value !== 'object' || value === null) return undefined;
    value = (value as Record<string | number, unknown>)[step === EACH ? indices[list++] : step];
  }
  return value;
}

/** The indices of every item that a path's `[]` run over: one empty list if it has none. */
export function itemsOf(message: unknown, path: FieldPath): number[][] {
  let items: number[][] = [[]];
  path.forEach((step, n) => {
    if (step !== EACH) return;
    items = items.flatMap((indices) => {
      const list = valueAt(message, path.slice(0, n), indices);
      const length =
        Array.isArray(list) || ArrayBuffer.isView(list) ? (list as unknown[]).length : 0;
      return Array.from({ length }, (_, index) => [...indices, index]);
    });
  });
  return items;
}

/** NaN for what is no finite number. A time or a duration is in seconds. */
export function asNumber(value: unknown): number {
  if (typeof value === 'object' && value !== null) {
    const { sec, nsec, nanosec = nsec } = value as Record<string, unknown>;
    return typeof sec === 'number' && typeof nanosec === 'number' ? sec + nanosec / 1e9 : NaN;
  }
  const number = value === null || value === '' ? NaN : Number(value);
  return Number.isFinite(number) ? number : NaN;
}

/** An id as text. Empty for what cannot be one. */
export function asName(value: unknown): string {
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value).trim() : '';
}
