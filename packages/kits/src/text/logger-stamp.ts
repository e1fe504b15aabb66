const DAY = 86_400;

/** What ends a stamp: a bracket, the Arduino monitor's arrow, or a separator. */
const END = String.raw`(?:\]\s*|\s*-?>\s*|:\s+|[,;\s]\s*)`;
const TIME_OF_DAY = new RegExp(
  String.raw`^\[?(?:(\d{4})-(\d\d)-(\d\d)[T ])?(\d\d):(\d\d):(\d\d)[.,](\d+)(?:Z|[+-]\d\d:?\d\d)?${END}`,
);
const SECONDS = new RegExp(
  String.raw`^(?:\[\s*(\d+\.\d+)(?: +\d+\.\d+)?\]\s*|(\d{10}\.\d+)${END})`,
);

export interface StampedLine {
  /** In seconds. */
  readonly time?: number;
  readonly text: string;
}

/**
 * Takes off the time that a terminal program puts before a line: a time of day, with or without a
 * date; Unix time; or seconds in brackets. Whole seconds are too coarse to track by, so a stamp
 * must have a fraction. A time zone is ignored.
 */
export function createStampReader(): (line: string) => StampedLine {
  let lastOfDay = 0;
  let midnights = 0;
  return (line) => {
    const seconds = SECONDS.exec(line);
    if (seconds) {
      return { time: Number(seconds[1] ?? seconds[2]), text: line.slice(seconds[0].length) };
    }
    const clock = TIME_OF_DAY.exec(line);
    if (!clock) return { text: line };
    const [year, month, day, hour, minute, second] = clock.slice(1, 7).map(Number);
    const ofDay = 3600 * hour + 60 * minute + second;
    if (ofDay < lastOfDay - DAY / 2) midnights++;
    lastOfDay = ofDay;
    const midnight = clock[1] ? Date.UTC(year, month - 1, day) / 1000 : midnights * DAY;
    return { time: Number(`${midnight + ofDay}.${clock[7]}`), text: line.slice(clock[0].length) };
  };
}
