import { FormatError } from '../format-error';
import { NumberColumn } from '../tables/number-column';
import { counted, quote, quoteList, suggest } from '../text/wording';
import { compareNames, idOf, matchIds } from './match-ids';
import { isMeasured, type Readings } from './readings';

/** The readings that a scene can use. */
export interface Selection {
  /** Indices of readings, in the order of the file. */
  readonly rows: Pick<NumberColumn, 'length' | 'at'>;
  /** For each of the file's names of anchors, its index among the scene's, or -1. */
  readonly anchorOf: readonly number[];
  /** For each of the file's names of tags, its index among `tags`, or -1. */
  readonly tagOf: readonly number[];
  /** One name, which is empty, where the file names no tag. */
  readonly tags: readonly string[];
}

/** Among this many readings, a tag that has only one is a name that was torn. */
const READINGS_FOR_A_TORN_TAG = 20;

/** Leaves out what belongs to other anchors than the scene's, with a warning, and to other tags. */
export function selectReadings(
  readings: Readings,
  anchors: readonly string[],
  wantedTag?: string,
): Selection {
  const anchorOf = matchIds(readings.anchors.all, anchors);
  checkStrays(readings, anchors, anchorOf);
  const isKnown = (row: number): boolean =>
    anchorOf[readings.anchor.at(row)] >= 0 && (anchorOf[readings.reference.at(row)] ?? 0) >= 0;

  const counts = readings.tags.all.map(() => 0);
  for (let row = 0; row < readings.length; row++) {
    if (isKnown(row) && isMeasured(readings, row)) counts[readings.tag.at(row)]++;
  }
  const tags = chooseTags(readings, listTags(readings, counts), wantedTag);
  const indices = new Map(tags.map((name, n) => [name, n]));
  const tagOf = readings.tags.all.map((name) => indices.get(name) ?? -1);
  if (![...anchorOf, ...tagOf].includes(-1)) {
    return { rows: { length: readings.length, at: (n) => n }, anchorOf, tagOf, tags };
  }
  const rows = new NumberColumn();
  for (let row = 0; row < readings.length; row++) {
    if (isKnown(row) && tagOf[readings.tag.at(row)] >= 0) rows.push(row);
  }
  return { rows, anchorOf, tagOf, tags };
}

/** A scene may use only some of a site's anchors. Where its own are missing too, the ids are wrong. */
function checkStrays(readings: Readings, ids: readonly string[], anchorOf: number[]): void {
  const { all, counts, places } = readings.anchors;
  const strays = all.map((_, n) => n).filter((n) => anchorOf[n] < 0);
  if (strays.length === 0) return;
  const sum = (indices: number[]): number => indices.reduce((total, n) => total + counts[n], 0);
  const count = sum(strays);
  const [first] = strays;
  const names = quoteList(strays.map((n) => all[n]));
  const reason = `the scene has no anchor ${names}; ${suggest(all[first], ids)}`;
  const isAnySilent = ids.some((_, id) => !anchorOf.includes(id));
  if (isAnySilent && 2 * count > sum([...all.keys()])) {
    throw new FormatError(readings.file, reason, places[first]);
  }
  const place = places[first] === undefined ? '' : `${places[first]}: `;
  readings.warn(`${place}left out ${counted(count, 'range')}, as ${reason}`);
}

/** The tags that have readings, by `counts`, in the order of their names. */
export function listTags(readings: Readings, counts: readonly number[]): string[] {
  const { all, places } = readings.tags;
  const heard = all.map((_, n) => n).filter((n) => counts[n] > 0);
  const hasMany = counts.some((count) => count >= READINGS_FOR_A_TORN_TAG);
  const isTorn = (n: number): boolean =>
    (hasMany && counts[n] === 1) || (all[n] === '' && heard.length > 1);
  const torn = heard.filter(isTorn);
  if (torn.length > 0) {
    const place = places[torn[0]] === undefined ? '' : `${places[torn[0]]}: `;
    const count = torn.reduce((sum, n) => sum + counts[n], 0);
    const names = quoteList(torn.map((n) => all[n]));
    readings.warn(`${place}left out ${counted(count, 'range')} of the stray tag ${names}`);
  }
  return heard
    .filter((n) => !isTorn(n))
    .map((n) => all[n])
    .sort(compareNames);
}

function chooseTags({ file }: Readings, tags: string[], wanted?: string): string[] {
  if (tags.length === 0) throw new FormatError(file, "it has no ranges to the scene's anchors");
  return wanted === undefined ? tags : [findTag(file, tags, wanted)];
}

/** The name under which a file knows a tag. */
export function findTag(file: string, tags: readonly string[], wanted: string): string {
  const tag = idOf(wanted, tags);
  if (tag !== undefined) return tag;
  const advice = tags.some((name) => name !== '') ? suggest(wanted, tags) : 'it names no tags';
  throw new FormatError(file, `there is no tag ${quote(wanted)}; ${advice}`);
}
