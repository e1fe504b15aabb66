import type { ComplexBuffer } from '../complex';
import { SignalError } from '../signal-error';
import { measuredWaveform } from './measured-waveform';
import type { Pulse, Waveform } from './pulse';
import { raisedCosineWaveform } from './raised-cosine';

/** Analysing a measured pulse takes milliseconds, and callers ask about it in every frame. */
const analysed = /* @__PURE__ */ new WeakMap<Pulse, Waveform>();

export function waveformOf(pulse: Pulse): Waveform {
  if (!Number.isFinite(pulse.centerFrequency)) {
    throw new SignalError(`A pulse's centre frequency cannot be ${pulse.centerFrequency}.`);
  }
  if (!('samples' in pulse)) return raisedCosineWaveform(pulse);
  const waveform = analysed.get(pulse) ?? measuredWaveform(pulse);
  analysed.set(pulse, waveform);
  return waveform;
}

/**
 * In seconds. For a measured pulse it is the inverse of the spectrum's width at half amplitude,
 * as it is for a raised cosine.
 */
export function pulseDuration(pulse: Pulse): number {
  return waveformOf(pulse).duration;
}

/** The root-mean-square width of the energy spectrum at baseband, in hertz. It limits ranging. */
export function effectiveBandwidth(pulse: Pulse): number {
  return waveformOf(pulse).effectiveBandwidth;
}

/** The pulse at baseband with a peak of 1, at offsets from that peak in seconds. */
export function samplePulse(pulse: Pulse, offsets: Float64Array): ComplexBuffer {
  return waveformOf(pulse).sample(offsets);
}

/** The Fourier transform of `samplePulse`, in seconds, at offsets from the centre in hertz. */
export function pulseSpectrum(pulse: Pulse, offsets: Float64Array): ComplexBuffer {
  return waveformOf(pulse).spectrum(offsets);
}
