import type { ComplexBuffer } from '@mint-uwb/signal';
import type { FrameArray } from './frame-array';

const [FEWEST_FRAMES, MOST_FRAMES] = [8, 48];

/** Correlations of neighbours. A room's response lies between these from sample to sample. */
const UNRELATED = 0.4;
const SAME = 0.99;

/** Above this, values change smoothly from frame to frame. */
const RELATED = 0.6;

/**
 * Whether frames and samples seem to have changed places, which no shape can show. Neighbouring
 * samples of a response are alike without being equal. Neighbouring frames are unrelated if the
 * agent moves, and equal if it stands.
 */
export async function seemsSwapped(array: FrameArray): Promise<boolean> {
  if (array.frameCount < FEWEST_FRAMES) return false;
  const responses: ComplexBuffer[] = [];
  for await (const [response] of array.frames()) {
    if (responses.push(response) === MOST_FRAMES) break;
  }
  const alongSamples = correlation(responses, 0, 1);
  const alongFrames = correlation(responses, 1, 0);
  const [samples, frames] = [alongSamples, alongFrames].map(({ re, im }) => Math.hypot(re, im));
  // On a fine grid, neighbouring samples are all but equal too. Distant ones never are.
  const isConstant = correlation(responses, 0, array.sampleCount >> 1).re > SAME;
  return (samples < UNRELATED && frames > RELATED) || (isConstant && alongFrames.re < SAME);
}

/** The complex correlation coefficient of the values with those some frames and samples later. */
function correlation(
  responses: readonly ComplexBuffer[],
  frameLag: number,
  sampleLag: number,
): { re: number; im: number } {
  let [re, im, power] = [0, 0, 0];
  for (let frame = frameLag; frame < responses.length; frame++) {
    const [a, b] = [responses[frame], responses[frame - frameLag]];
    for (let n = sampleLag, m = 0; n < a.re.length; n++, m++) {
      re += a.re[n] * b.re[m] + a.im[n] * b.im[m];
      im += a.im[n] * b.re[m] - a.re[n] * b.im[m];
      power += (a.re[n] ** 2 + a.im[n] ** 2 + b.re[m] ** 2 + b.im[m] ** 2) / 2;
    }
  }
  return { re: re / power, im: im / power };
}
