import type { ComplexBuffer } from '@mint-uwb/signal';
import { frameInterval, type DeviceLayout, type DeviceSettings } from '../stream/device';
import { requireCount, requireSetting } from '../stream/settings';
import { pathResponse } from './channel';
import { createConverter, FULL_SCALE, MOST_CONVERSIONS, VOLTS_PER_STEP } from './converter';
import { createFrontEnd, product, type PortTraits } from './front-end';
import type { EmulatorSetup } from './options';
import type { Random } from './random';
import { conversionsBy, sweepPhases } from './sweep-timing';

/** Clock cycles a conversion, as in Ilmsens's units. */
const SUBSAMPLING = 512;

/**
 * `antennas`: ready to measure. `matched`: a load on the transmit port, for the crosstalk (A.4.1).
 * `through`: the transmit cable joined to that of one port, counted from 0 (A.4.2).
 */
export type Cabling = 'antennas' | 'matched' | { readonly through: number };

/** What stays the same until the device is restarted. */
export interface EmulatedUnit {
  readonly ports: readonly PortTraits[];
  /** Where the code starts, as a fraction of its period. */
  readonly codePhase: number;
}

export interface Sampler {
  readonly layout: DeviceLayout;
  /** In seconds. */
  readonly frameInterval: number;
  /** The data set of that number, as the device would send it. */
  measure(counter: number, cabling: Cabling): Int32Array;
}

export function createSampler(
  settings: DeviceSettings,
  setup: EmulatorSetup,
  unit: EmulatedUnit,
  random: Random,
): Sampler {
  const { hardwareAverages, snapshots, ports } = setup;
  const mostAverages = Math.floor(MOST_CONVERSIONS / hardwareAverages);
  requireCount('the number of averages', settings.averages, 1, mostAverages);
  const slots = 2 ** settings.order;
  const chips = slots - 1;
  const parts = settings.carrier > 0 ? (['re', 'im'] as const) : (['re'] as const);
  const layout: DeviceLayout = {
    receivers: ports * parts.length,
    subsampling: SUBSAMPLING,
    hardwareAverages,
    voltsPerStep: VOLTS_PER_STEP,
    fullScale: [-FULL_SCALE, FULL_SCALE],
  };
  const interval = frameInterval(settings, layout);
  const sweeps = settings.averages * (hardwareAverages + 1);
  const sweepDuration = (SUBSAMPLING * chips) / settings.clock;
  const phases = sweepPhases(chips, SUBSAMPLING);
  const convert = createConverter(setup.noise, random);
  const frontEnd = createFrontEnd(settings, {
    ports: unit.ports,
    amplitude: setup.amplitude,
    codeDelay: Math.floor(unit.codePhase * chips),
  });
  const { grid } = frontEnd;
  const antennas = pathResponse([{ delay: setup.antennaDelay, amplitude: 1 }], grid);
  const connector = pathResponse([{ delay: setup.connectorDelay, amplitude: 1 }], grid);

  function link(port: number, time: number, cabling: Cabling): ComplexBuffer | undefined {
    if (cabling === 'matched') return undefined;
    if (cabling !== 'antennas') return cabling.through === port ? connector : undefined;
    const air = setup.channel(port, time, grid);
    requireSetting(
      [air.re, air.im].every((part) => part.length === grid.bins && part.every(Number.isFinite)),
      `the channel of port ${port} must give ${grid.bins} finite values`,
    );
    return product(air, antennas);
  }

  /** Adds the conversions that fall between two moments of a frame, given in sweeps. */
  function accumulate(sums: Int32Array, volts: Float64Array, from: number, to: number): void {
    for (let chip = 0; chip < chips; chip++) {
      const count =
        conversionsBy(to, phases[chip], hardwareAverages) -
        conversionsBy(from, phases[chip], hardwareAverages);
      sums[chip] += convert(volts[chip], count);
    }
  }

  return {
    layout,
    frameInterval: interval,
    measure(counter, cabling) {
      const dataSet = new Int32Array(layout.receivers * slots);
      for (let snapshot = 0; snapshot < snapshots; snapshot++) {
        const from = (sweeps * snapshot) / snapshots;
        const to = (sweeps * (snapshot + 1)) / snapshots;
        const time = counter * interval + from * sweepDuration;
        for (let port = 0; port < ports; port++) {
          const period = frontEnd.receive(port, link(port, time, cabling));
          parts.forEach((part, index) => {
            const receiver = port * parts.length + index;
            accumulate(dataSet.subarray(receiver * slots), period[part], from, to);
          });
        }
      }
      dataSet[chips] = counter;
      return dataSet;
    },
  };
}
