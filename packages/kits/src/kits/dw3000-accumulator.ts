import type { Kit } from '../kit';
import { parseByLine } from '../text/by-line';
import { readHexSamples } from '../text/hex-samples';

const DIGITS_A_SAMPLE = 12;
/** Fewer could be a serial number or a column of integers. */
const FEWEST_SAMPLES = 4;
/** A part has 18 bits, and the six above them repeat its sign. That tells a dump from other hex. */
const LARGEST_PART = 2 ** 17;
/** Hex that first comes after this many lines is some other file's, such as a drawing's picture. */
const LONGEST_PREAMBLE = 100;

/** A line of hex for each read of the accumulator: three bytes of re, then three of im. */
export const dw3000Accumulator: Kit = {
  id: 'dw3000-accumulator',
  name: 'DW3000 accumulator',
  baudRate: 115_200,
  advice: 'Tracking needs the time, the anchor and the first path beside each accumulator.',
  createParser(output) {
    let preamble: number | undefined = 0;
    return parseByLine(output, (text, line) => {
      if (preamble !== undefined && ++preamble > LONGEST_PREAMBLE) return;
      const isHex = /^[0-9a-f]+$/i.test(text) || /^(?:(?:0x)?[0-9a-f]{2}(?: |$))+$/i.test(text);
      const digits = isHex ? text.replace(/0x| /gi, '') : '';
      if (digits.length < FEWEST_SAMPLES * DIGITS_A_SAMPLE) return line.skip('chatter');
      // A read starts with a dummy byte, which some dumps keep.
      const spare = digits.length % DIGITS_A_SAMPLE;
      if (spare !== 0 && spare !== 2) return line.skip('torn');
      const values = readHexSamples(digits.slice(spare), 3);
      const fits = (part: number): boolean => part >= -LARGEST_PART && part < LARGEST_PART;
      if (!values.re.every(fits) || !values.im.every(fits)) return line.skip('torn');
      preamble = undefined;
      line.emit({ accumulators: [{ values }] });
    });
  },
};
