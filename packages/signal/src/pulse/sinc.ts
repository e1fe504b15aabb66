import type { ComplexBuffer } from '../complex';

/** Samples each side of a point. This many give 1e-4 for a signal that fills 3/4 of the band. */
const KERNEL_REACH = 12;

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The band-limited signal through the samples, at a fractional index. It is zero far outside them. */
export function interpolate(samples: ComplexBuffer, index: number): { re: number; im: number } {
  const first = Math.max(0, Math.ceil(index - KERNEL_REACH));
  const last = Math.min(samples.re.length - 1, Math.floor(index + KERNEL_REACH));
  let re = 0;
  let im = 0;
  for (let n = first; n <= last; n++) {
    const cosine = Math.cos((Math.PI * (index - n)) / KERNEL_REACH);
    const blackman = 0.34 + 0.5 * cosine + 0.16 * cosine * cosine;
    const weight = sinc(index - n) * blackman;
    re += weight * samples.re[n];
    im += weight * samples.im[n];
  }
  return { re, im };
}

/** The fractional index of the greatest magnitude within one sample of `near`. */
export function refinePeak(samples: ComplexBuffer, near: number): number {
  const power = (index: number): number => {
    const { re, im } = interpolate(samples, index);
    return re * re + im * im;
  };
  let peak = near;
  for (let step = 0.5; step > 1e-6; step /= 2) {
    const uphill = power(peak + step) > power(peak - step) ? peak + step : peak - step;
    if (power(uphill) > power(peak)) peak = uphill;
  }
  return peak;
}
