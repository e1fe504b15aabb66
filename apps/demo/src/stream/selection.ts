import { matchIds } from '@mint-uwb/formats';
import type { Measurement, RangeDifference } from '@mint-uwb/signal';
import { isMeasured, type Complaints, type Report } from './report';

/** A message lists no more ids than this. */
const MOST_LISTED = 8;
/** A bound on the names that are remembered, since each garbled one is new. */
const MOST_NAMES = 512;

function listIds(ids: Iterable<string>): string {
  const all = [...ids].map((id) => `"${id.slice(0, 40)}"`);
  return all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
}

export interface TagChoice {
  /** The report under the tag that it belongs to, or nothing if that tag is not followed. */
  choose(report: Report): Report[];
  /** Why nothing was kept, if the wanted tag is the reason. */
  absence(): string | undefined;
}

/** Follows every tag. Odometry with no tag is the first tag's. */
export function createEveryTag(complaints: Complaints): TagChoice {
  let first: Pick<Report, 'tag'> | undefined;
  let hasSeveral = false;
  return {
    choose(report) {
      if (isMeasured(report)) {
        first ??= { tag: report.tag };
        hasSeveral ||= report.tag !== first.tag;
      }
      if (isMeasured(report) || report.tag !== undefined || first?.tag === undefined)
        return [report];
      if (hasSeveral && report.odometry.length > 0) {
        complaints.warn(
          `odometry with no "tag" is taken as that of the first tag, ${listIds([first.tag])}`,
        );
      }
      return [{ ...report, ...first }];
    },
    absence: () => undefined,
  };
}

/** Follows the wanted tag, or else the first that is measured. Lines with no tag are that tag's. */
export function createOneTag(wanted: string | undefined, complaints: Complaints): TagChoice {
  const others = new Set<string>();
  let chosen: string | undefined;
  return {
    choose(report) {
      const { tag = chosen } = report;
      if (tag === undefined || tag === chosen) return [{ ...report, tag }];
      const fits = wanted === undefined ? isMeasured(report) : matchIds([wanted], [tag])[0] === 0;
      if (chosen === undefined && fits) {
        chosen = tag;
        return [report];
      }
      if (others.size <= MOST_LISTED) others.add(tag);
      if (wanted === undefined && chosen !== undefined) {
        complaints.warn(
          `it has several tags, and classic tracks only the first, "${chosen}"; choose one with --tag`,
        );
      }
      return wanted === undefined && chosen === undefined ? [{ ...report, tag: undefined }] : [];
    },
    absence: () =>
      wanted !== undefined && chosen === undefined && others.size > 0
        ? `it has no tag "${wanted}", only ${listIds(others)}`
        : undefined,
  };
}

/** Keeps what concerns the anchors with these `ids`, and gives it those ids. */
export type AnchorChoice = (
  report: Report,
  ids: readonly string[],
  isKit: boolean,
) => { measurements: Measurement[]; differences: RangeDifference[] };

/**
 * Matches names as a file's are matched, by all that have come so far. But whoever writes JSON
 * lines chooses the names, so there `a4` is not `A4`.
 */
export function createAnchorChoice(complaints: Complaints): AnchorChoice {
  const names = new Set<string>();
  let matched = { key: '', ids: new Map<string, string | undefined>() };
  return ({ measurements, differences }, ids, isKit) => {
    if (names.size > MOST_NAMES) names.clear();
    for (const { anchor } of measurements) names.add(anchor);
    for (const anchor of differences.flatMap(({ anchors }) => anchors)) names.add(anchor);
    const key = JSON.stringify([[...names], ids]);
    if (key !== matched.key) {
      const indices = matchIds([...names], ids);
      matched = { key, ids: new Map([...names].map((name, n) => [name, ids[indices[n]]])) };
    }
    const idOf = (name: string): string | undefined => {
      const id = matched.ids.get(name);
      const isMiscased = !isKit && id !== name && id?.toLowerCase() === name.toLowerCase();
      if (id !== undefined && !isMiscased) return id;
      const hint = isMiscased ? `did you mean "${id}"?` : `it has ${listIds(ids)}`;
      complaints.warn(`left out anchor ${listIds([name])}, which the scene does not have; ${hint}`);
      return undefined;
    };
    const selected = new Map<string, Measurement>();
    for (const measurement of measurements) {
      const anchor = idOf(measurement.anchor);
      if (anchor !== undefined) selected.set(anchor, { ...measurement, anchor });
    }
    return {
      measurements: [...selected.values()],
      differences: differences.flatMap(({ anchors, difference }): RangeDifference[] => {
        const [a, b] = anchors.map(idOf);
        return a === undefined || b === undefined ? [] : [{ anchors: [a, b], difference }];
      }),
    };
  };
}
