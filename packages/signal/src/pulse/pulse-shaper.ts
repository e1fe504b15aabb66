import type { ComplexBuffer } from '../complex';
import type { FrequencyResponse, ImpulseResponse } from '../frame';
import { SignalError } from '../signal-error';
import type { Pulse } from './pulse';
import { MOST_SAMPLES, planSpectrumShaping } from './shape-spectrum';
import { planUpsampling } from './upsample';
import { pulseDuration } from './waveform';

export interface PulseShaperOptions {
  /** The fewest samples in one pulse duration of the result. The default is 3. */
  readonly samplesPerPulse?: number;
}

export interface PulseShaper {
  /**
   * A path of amplitude a at delay tau comes out as a exp(-j 2 pi fc tau) pulse(t - tau), where fc is
   * the frequency of the bin nearest to the pulse's centre.
   * A frequency response gives the delays from 0 to 1 / frequencyStep; later ones wrap round.
   * An impulse response is already shaped: it is interpolated if it is too coarse, and
   * otherwise returned as it is. No result is overwritten by a later call.
   */
  shape(response: FrequencyResponse | ImpulseResponse): ImpulseResponse;
}

/** Each anchor may have its own grid, but a stream whose grid keeps changing must not fill memory. */
const MOST_PLANS = 32;

/** Makes a shaper, which plans once for each grid that it meets. */
export function createPulseShaper(pulse: Pulse, options: PulseShaperOptions = {}): PulseShaper {
  const { samplesPerPulse = 3 } = options;
  if (!(samplesPerPulse >= 1 && samplesPerPulse < Infinity)) {
    throw new SignalError(`samplesPerPulse must be at least 1, not ${samplesPerPulse}.`);
  }
  const longestInterval = pulseDuration(pulse) / samplesPerPulse;
  const shapings = planCache<(values: ComplexBuffer) => ImpulseResponse>();
  const upsamplings = planCache<(values: ComplexBuffer) => ComplexBuffer>();

  function interpolate(response: ImpulseResponse): ImpulseResponse {
    const { values, sampleInterval } = response;
    const length = values.re.length;
    const factor = Math.ceil((sampleInterval / longestInterval) * (1 - 1e-9));
    if (!(factor > 0 && factor * length <= MOST_SAMPLES)) {
      throw new SignalError(
        `A sample interval of ${sampleInterval} s does not suit a pulse of ${pulseDuration(pulse)} s.`,
      );
    }
    if (factor === 1) return response;
    const upsample = upsamplings([length, factor], () => planUpsampling(length, factor));
    return { ...response, values: upsample(values), sampleInterval: sampleInterval / factor };
  }

  return {
    shape(response) {
      const { re, im } = response.values;
      if (re.length === 0 || re.length !== im.length) {
        throw new SignalError(
          `A response cannot have ${re.length} real and ${im.length} imaginary parts.`,
        );
      }
      if (response.kind === 'impulse-response') return interpolate(response);
      const grid = [re.length, response.startFrequency, response.frequencyStep];
      const shape = shapings(grid, () => planSpectrumShaping(pulse, response, longestInterval));
      return shape(response.values);
    },
  };
}

function planCache<Plan>(): (key: readonly number[], make: () => Plan) => Plan {
  const entries: { key: readonly number[]; plan: Plan }[] = [];
  return (key, make) => {
    const known = entries.find((entry) => entry.key.every((value, i) => value === key[i]));
    if (known) return known.plan;
    const plan = make();
    if (entries.push({ key, plan }) > MOST_PLANS) entries.shift();
    return plan;
  };
}
