import type { Complaints } from './report';

/** So many skipped lines are named, and so many other things said. A stream may run for days. */
const [MOST_SKIPS_NAMED, MOST_WARNINGS] = [10, 50];

export interface ComplaintLog extends Complaints {
  readonly skipped: number;
}

/** Passes complaints on with the name of their `source`, without flooding. */
export function createComplaintLog(source: string, say: (message: string) => void): ComplaintLog {
  const said = new Set<string>();
  let skipped = 0;
  return {
    get skipped() {
      return skipped;
    },
    skip(place, cause) {
      if (++skipped <= MOST_SKIPS_NAMED) say(`${source}, ${place} skipped: ${cause}`);
      else if (skipped === MOST_SKIPS_NAMED + 1)
        say(`${source}: more skipped lines are only counted`);
    },
    warn(message) {
      if (said.has(message) || said.size >= MOST_WARNINGS) return;
      said.add(message);
      say(`${source}: ${message}`);
    },
  };
}
