import { FormatError } from '../format-error';
import type { Readings } from '../readings/readings';

/** In metres. Ultra-wideband does not reach so far, so such ranges are in another unit. */
const IMPOSSIBLE_RANGE = 1000;

/** In metres. Ranges that are mostly longer may be in centimetres. */
const DOUBTFUL_RANGE = 100;

/** In metres. Differences that are all smaller are times, in seconds. */
const SMALLEST_DIFFERENCE = 1e-5;

/** Questions values whose size suggests a unit that the file does not give. */
export function checkSize(
  readings: Readings,
  noun: 'range' | 'difference',
  hasUnit: boolean,
  advice = `give their unit in the header, as in "${noun} [mm]", "${noun} [cm]" or "${noun} [m]"`,
): void {
  let [count, doubtful, impossible, largest] = [0, 0, 0, 0];
  for (let n = 0; n < readings.length; n++) {
    const size = noun === 'range' ? readings.value.at(n) : Math.abs(readings.value.at(n));
    if (Number.isNaN(size)) continue;
    count++;
    largest = Math.max(largest, size);
    if (size > DOUBTFUL_RANGE) doubtful++;
    if (size > IMPOSSIBLE_RANGE) impossible++;
  }
  const fail = (reason: string): FormatError => new FormatError(readings.file, reason);
  if (count === 0) throw fail(`it has no ${noun}s`);
  if (noun === 'difference' && largest > 0 && largest < SMALLEST_DIFFERENCE) {
    throw fail('the differences look like seconds; multiply them by the speed of light');
  }
  if (hasUnit || doubtful <= count / 2) return;
  if (impossible > count / 2) throw fail(`most ${noun}s are over ${IMPOSSIBLE_RANGE} m; ${advice}`);
  readings.warn(`most ${noun}s are over ${DOUBTFUL_RANGE} m; ${advice}`);
}
