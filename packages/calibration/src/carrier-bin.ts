import { complexBuffer, createFft, type ComplexBuffer } from '@mint-uwb/signal';
import { quantile } from './quantile';

/** The most bins looked at. They resolve the delay span into cells of which most hold no path. */
const MOST_NEIGHBOURS = 64;

/** With fewer bins than this, one path already fills most of the cells. */
const LEAST_NEIGHBOURS = 16;

/**
 * Plans the repair of the bin at the carrier, which the code does not excite and the converter's
 * offset spoils. With I/Q samples it lies in the middle of the band. Leaving it at zero subtracts its
 * true value from the response at every delay; most delays hold no path, so the median over delays
 * gives that value back. Unlike a mean of its two neighbours, this holds for late paths too.
 * A bin at the edge of the band is left at zero.
 */
export function planCarrierBinRepair(bin: number, bins: number): (values: ComplexBuffer) => void {
  const count = Math.min(MOST_NEIGHBOURS, 2 * bin, 2 * (bins - bin));
  if (count < LEAST_NEIGHBOURS) return () => undefined;
  const fft = createFft(count);
  const profile = complexBuffer(count);
  const hann = profile.re.map((_, k) => Math.sin((Math.PI * k) / count) ** 2);

  return (values) => {
    for (let k = 0; k < count; k++) {
      const slot = (k + count / 2) % count;
      profile.re[slot] = hann[k] * values.re[bin - count / 2 + k];
      profile.im[slot] = hann[k] * values.im[bin - count / 2 + k];
    }
    fft.inverse(profile);
    values.re[bin] = -count * quantile(profile.re, 0.5);
    values.im[bin] = -count * quantile(profile.im, 0.5);
  };
}
