import type { Kit, KitParser, KitReading, SkipCause } from './kit';
import type { KitRecord } from './record';
import { createRoundClock, USUAL_INTERVAL } from './round-clock';

/** In metres: far beyond any of these radios, so a longer range is a garbled one. */
const LONGEST_RANGE = 10_000;

const SKIPPED: Record<Exclude<SkipCause, 'chatter'>, (records: string) => string> = {
  torn: (records) => `skipped the damaged part of ${records}`,
  checksum: (records) => `skipped ${records} with a wrong checksum`,
};

/** A stream read as one kit's. */
export interface KitStream {
  readonly kit: Kit;
  readonly parser: KitParser;
  /** Those that nobody has taken yet. */
  readonly records: KitRecord[];
  readonly skipped: Record<SkipCause, number>;
  warnings(): string[];
}

/** Makes whole records of a parser's readings, and keeps count of what it skips. */
export function openKitStream(kit: Kit, interval = kit.interval ?? USUAL_INTERVAL): KitStream {
  const records: KitRecord[] = [];
  const skipped = { torn: 0, checksum: 0, chatter: 0 };
  const firstPlaces = new Map<SkipCause, string>();
  const remarks = new Set<string>();
  const countedTime = createRoundClock(interval);

  function skip(cause: SkipCause, place: string): void {
    if (skipped[cause]++ === 0) firstPlaces.set(cause, place);
  }

  function emit(reading: KitReading, place: string): void {
    const { time, clock = 'kit', round, tag, position } = reading;
    const { ranges = [], differences = [], accumulators = [], anchors = [] } = reading;
    const sound = {
      ranges: ranges.filter(({ range }) => isLength(range)),
      differences: differences.filter(({ difference }) => isLength(difference)),
    };
    if (sound.ranges.length < ranges.length || sound.differences.length < differences.length) {
      skip('torn', place);
    }
    records.push({
      ...(time === undefined
        ? { time: countedTime(tag, round), clock: 'counted' }
        : { time, clock }),
      place,
      ...(tag !== undefined && { tag }),
      // Kits fill an unused slot with zero, and give negative ranges when the radios touch.
      ranges: sound.ranges.filter(({ range }) => range > 0),
      differences: sound.differences,
      accumulators,
      anchors,
      ...(position && { position }),
    });
  }

  function warnings(): string[] {
    const causes = (['torn', 'checksum'] as const).filter((cause) => skipped[cause] > 0);
    const messages = causes.map((cause) => {
      const [count, place] = [skipped[cause], firstPlaces.get(cause)];
      return count === 1
        ? `${SKIPPED[cause]('1 record')}, at ${place}`
        : `${SKIPPED[cause](`${count} records`)}, the first at ${place}`;
    });
    return [...messages, ...remarks];
  }

  const parser = kit.createParser({ emit, skip, warn: (message) => remarks.add(message) });
  return { kit, parser, records, skipped, warnings };
}

function isLength(value: number): boolean {
  return Math.abs(value) <= LONGEST_RANGE;
}
