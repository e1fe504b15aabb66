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
  const bins = last - first + 1;
  const { frequencyStep } = system.spectrum;
  const startFrequency = system.spectrum.startFrequency + first * frequencyStep;
  const { re: gainRe, im: gainIm } = inverseOf(system, channel.extraDelay);
  const crosstalk = analyser.spectrum(channel.crosstalk).values;
  const [leakRe, leakIm] = [crosstalk.re.slice(first), crosstalk.im.slice(first)];
  const repairCarrierBin = planCarrierBinRepair(system.carrierBin - first, bins);

  return (samples) => {
    const { re: receivedRe, im: receivedIm } = analyser.spectrum(samples).values;
    const values = complexBuffer(bins);
    const { re: outRe, im: outIm } = values;
    for (let k = 0; k < bins; k++) {
      const re = receivedRe[first + k] - leakRe[k];
      const im = receivedIm[first + k] - leakIm[k];
      outRe[k] = re * gainRe[k] - im * gainIm[k];
      outIm[k] = re * gainIm[k] + im * gainRe[k];
    }
    repairCarrierBin(values);
    return { kind: 'frequency-response', values, startFrequency, frequencyStep };
  };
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
