import { complexBuffer, createPeriodAnalyser } from '@mint-uwb/signal';
import type { ComplexBuffer, FrequencyResponse, Period, PeriodAnalyser } from '@mint-uwb/signal';
import { CalibrationError, type Calibration } from './calibration';
import { planCarrierBinRepair } from './carrier-bin';
import { STOP_BAND_LEVEL, systemResponse, type SystemResponse } from './system-response';

export interface Calibrator {
  /**
   * The channel's response with true delays, from one raw period of that channel (counted from 0).
   * It covers the frequencies at which the through held signal, and has the gain 1 of the through.
   */
  apply(channel: number, samples: Period): FrequencyResponse;
}

/**
 * Plans H = (received - crosstalk) / (through - crosstalk) for each channel. The code is in both
 * parts of that quotient, so it cancels with its unknown delay: the division is the correlation.
 */
export function createCalibrator(calibration: Calibration): Calibrator {
  const analyser = createPeriodAnalyser(calibration);
  const channels = calibration.channels.map((_, i) => planChannel(calibration, i, analyser));
  return {
    apply(channel, samples) {
      if (!channels[channel]) {
        throw new CalibrationError(
          `The calibration has ${channels.length} channels, counted from 0, so none is ${channel}.`,
        );
      }
      return channels[channel](samples);
    },
  };
}

function planChannel(
  calibration: Calibration,
  index: number,
  analyser: PeriodAnalyser,
): (samples: Period) => FrequencyResponse {
  const channel = calibration.channels[index];
  const system = systemResponse(calibration, channel, index);
  const [first, last] = system.usable;
  const { frequencyStep } = system.spectrum;
  const startFrequency = system.spectrum.startFrequency + first * frequencyStep;
  const usablePart = (period: Period): ComplexBuffer => {
    const { re, im } = analyser.spectrum(period).values;
    return { re: re.slice(first, last + 1), im: im.slice(first, last + 1) };
  };
  const crosstalk = usablePart(channel.crosstalk);
  const inverse = inverseOf(system, channel.extraDelay);
  const repairCarrierBin = planCarrierBinRepair(system.carrierBin - first, last - first + 1);

  return (samples) => {
    const values = usablePart(samples);
    subtractAndMultiply(values, crosstalk, inverse);
    repairCarrierBin(values);
    return { kind: 'frequency-response', values, startFrequency, frequencyStep };
  };
}

/** values = (values - offset) factor, in place. */
function subtractAndMultiply(
  values: ComplexBuffer,
  offset: ComplexBuffer,
  factor: ComplexBuffer,
): void {
  const { re, im } = values;
  const { re: offsetRe, im: offsetIm } = offset;
  const { re: factorRe, im: factorIm } = factor;
  for (let k = 0; k < re.length; k++) {
    const a = re[k] - offsetRe[k];
    const b = im[k] - offsetIm[k];
    const c = factorRe[k];
    const d = factorIm[k];
    re[k] = a * c - b * d;
    im[k] = a * d + b * c;
  }
}

/**
 * exp(j 2 pi f extraDelay) conj(S) / max(|S|², floor) over the usable bins. Above the floor this is
 * the exact inverse; in a notch it falls to zero instead of amplifying noise. The limit changes no
 * phase, so it shifts no delay, and the phase ramp removes the extra delay to any fraction of a chip.
 */
function inverseOf(system: SystemResponse, extraDelay: number): ComplexBuffer {
  const { values, startFrequency, frequencyStep } = system.spectrum;
  const [first, last] = system.usable;
  const floor = Math.max(system.noise, STOP_BAND_LEVEL * system.level);
  const inverse = complexBuffer(last - first + 1);
  for (let k = first; k <= last; k++) {
    if (k === system.carrierBin) continue;
    const magnitude = Math.hypot(values.re[k], values.im[k]);
    const gain = magnitude / Math.max(magnitude ** 2, floor);
    const advance = 2 * Math.PI * (startFrequency + k * frequencyStep) * extraDelay;
    const phase = advance - Math.atan2(values.im[k], values.re[k]);
    inverse.re[k - first] = gain * Math.cos(phase);
    inverse.im[k - first] = gain * Math.sin(phase);
  }
  return inverse;
}
