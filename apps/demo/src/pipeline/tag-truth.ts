import { FormatError, matchIds, type TimedPosition, type Truth } from '@mint-uwb/formats';
import type { Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import { interpolateTruth } from './score';

/** Where an antenna was. */
export interface TruePlace {
  readonly position: Point;
  readonly height?: number;
}

/** The truth of each tag of a recording. */
export interface TagTruth {
  at(frame: Pick<Frame, 'time' | 'tag'>): TruePlace | undefined;
  /** The recording's tags that the truth says nothing of. */
  readonly missing: readonly string[];
}

const MOST_NAMES = 8;

/** Gives each of a recording's `tags` its rows of the truth in `file`. Names match as ids do. */
export function matchTruth(file: string, truth: Truth, tags: readonly string[]): TagTruth {
  const rowsOf = new Map<string | undefined, TimedPosition[]>();
  for (const row of truth.positions) {
    const name = row.tag ?? truth.tag;
    if (!rowsOf.get(name)?.push(row)) rowsOf.set(name, [row]);
  }
  if (rowsOf.size === 1 && tags.length <= 1) {
    const placeAt = interpolatePlaces(truth.positions);
    return { at: ({ time }) => placeAt(time), missing: [] };
  }
  const names = [...rowsOf.keys()].filter((name) => name !== undefined);
  const matches = matchIds(tags, names);
  if (matches.every((index) => index < 0)) {
    const advice =
      names.length === 0
        ? 'add a "tag" column, or choose one with --tag'
        : tags.length === 0
          ? "keep only one tag's rows"
          : 'give them the same names';
    throw new FormatError(
      file,
      `it has ${listTags(names)}, and the recording ${listTags(tags)}; ${advice}`,
    );
  }
  const places = new Map(
    tags.map((tag, n) => {
      const rows = matches[n] < 0 ? [] : (rowsOf.get(names[matches[n]]) ?? []);
      return [tag, interpolatePlaces(rows)];
    }),
  );
  return {
    at: ({ time, tag = tags[0] }) => places.get(tag)?.(time),
    missing: tags.filter((_, n) => matches[n] < 0),
  };
}

/** As in `the tags "T1", "T2"`. */
export function listTags(tags: readonly string[]): string {
  if (tags.length === 0) return 'no tags';
  const names = tags.slice(0, MOST_NAMES).map((tag) => JSON.stringify(tag));
  const rest = tags.length > MOST_NAMES ? ` and ${tags.length - MOST_NAMES} more` : '';
  return `the ${tags.length > 1 ? 'tags' : 'tag'} ${names.join(', ')}${rest}`;
}

function interpolatePlaces(
  rows: readonly TimedPosition[],
): (time: number) => TruePlace | undefined {
  const positionAt = interpolateTruth(rows);
  const heights = rows.flatMap(({ time, height }) =>
    height === undefined ? [] : [{ time, position: [height, 0] as const }],
  );
  // A single row is a standing agent only where the truth has no other.
  const heightAt = interpolateTruth(heights.length > 1 || rows.length === 1 ? heights : []);
  return (time) => {
    const position = positionAt(time);
    return position && { position, height: heightAt(time)?.[0] };
  };
}
