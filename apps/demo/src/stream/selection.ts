import { matchIds } from '@mint-uwb/formats';
import type { Measurement } from '@mint-uwb/signal';
import type { Complaints, Report } from './report';

/** A message lists no more ids than this. */
const MOST_LISTED = 8;
/** A bound on the names that are remembered, since each garbled one is new. */
const MOST_NAMES = 512;

function listIds(ids: Iterable<string>): string {
  const all = [...ids].map((id) => `"${id.slice(0, 40)}"`);
  return all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
}

export interface TagChoice {
  keeps(report: Report): boolean;
  /** Why nothing was kept, if the wanted tag is the reason. */
  absence(): string | undefined;
}

/** Follows the wanted tag, or else the first that is measured. Lines with no tag are always kept. */
export function createTagChoice(
  wanted: string | undefined,
  advice: string,
  complaints: Complaints,
): TagChoice {
  const others = new Set<string>();
  let chosen: string | undefined;
  return {
    keeps({ tag, measurements }) {
      if (tag === undefined || tag === chosen) return true;
      const fits =
        wanted === undefined ? measurements.length > 0 : matchIds([wanted], [tag])[0] === 0;
      if (chosen === undefined && fits) {
        chosen = tag;
        return true;
      }
      if (others.size <= MOST_LISTED) others.add(tag);
      if (wanted === undefined && chosen !== undefined) {
        complaints.warn(
          `it has several tags, and only the first, "${chosen}", is tracked; ${advice}`,
        );
      }
      return wanted === undefined && chosen === undefined;
    },
    absence: () =>
      wanted !== undefined && chosen === undefined && others.size > 0
        ? `it has no tag "${wanted}", only ${listIds(others)}`
        : undefined,
  };
}

/** Keeps the measurements of the anchors with these `ids`, and gives them those ids. */
export type AnchorChoice = (
  measurements: readonly Measurement[],
  ids: readonly string[],
  isKit: boolean,
) => Measurement[];

/**
 * Matches names as a file's are matched, by all that have come so far. But whoever writes JSON
 * lines chooses the names, so there `a4` is not `A4`.
 */
export function createAnchorChoice(complaints: Complaints): AnchorChoice {
  const names = new Set<string>();
  let matched = { key: '', ids: new Map<string, string | undefined>() };
  return (measurements, ids, isKit) => {
    if (names.size > MOST_NAMES) names.clear();
    for (const { anchor } of measurements) names.add(anchor);
    const key = JSON.stringify([[...names], ids]);
    if (key !== matched.key) {
      const indices = matchIds([...names], ids);
      matched = { key, ids: new Map([...names].map((name, n) => [name, ids[indices[n]]])) };
    }
    const selected = new Map<string, Measurement>();
    for (const measurement of measurements) {
      const [name, id] = [measurement.anchor, matched.ids.get(measurement.anchor)];
      const isMiscased = !isKit && id !== name && id?.toLowerCase() === name.toLowerCase();
      if (id !== undefined && !isMiscased) selected.set(id, { ...measurement, anchor: id });
      else {
        const hint = isMiscased ? `did you mean "${id}"?` : `it has ${listIds(ids)}`;
        complaints.warn(
          `left out anchor ${listIds([name])}, which the scene does not have; ${hint}`,
        );
      }
    }
    return [...selected.values()];
  };
}
