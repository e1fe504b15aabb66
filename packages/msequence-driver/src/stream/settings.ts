import { SounderError, type ChannelInput, type SounderSettings } from '../sounder';
import type { DeviceSettings } from './device';

/** In hertz. No sounder is this slow, so a smaller number was meant in other units. */
const LEAST_CLOCK = 1e6;
/** Counts cross to the device as 32-bit integers. */
const LARGEST_COUNT = 2 ** 31 - 1;

export function requireSetting(condition: boolean, message: string): asserts condition {
  if (!condition) throw new SounderError('invalid-settings', message);
}

export function requireCount(
  name: string,
  value: number,
  least: number,
  most = LARGEST_COUNT,
): void {
  const range = most === LARGEST_COUNT ? `of at least ${least}` : `from ${least} to ${most}`;
  requireSetting(
    Number.isInteger(value) && value >= least && value <= most,
    `${name} must be a whole number ${range}, not ${value}`,
  );
}

/** Fills in the defaults, and refuses what no sounder can do. */
export function resolveSettings(settings: SounderSettings): DeviceSettings {
  const { order, clock, carrier = 0, averages = 1, waitCycles = 0 } = settings;
  requireCount('the order', order, 2, 16);
  requireSetting(
    Number.isFinite(clock) && clock >= LEAST_CLOCK,
    `the clock must be in hertz, such as 13.312e9, not ${clock}`,
  );
  requireSetting(
    carrier === 0 || (Number.isFinite(carrier) && carrier >= clock / 2),
    `the carrier must be 0 for baseband, or in hertz and at least half the clock, not ${carrier}`,
  );
  requireCount('the number of averages', averages, 1);
  requireCount('the number of wait cycles', waitCycles, 0);
  return { order, clock, carrier, averages, waitCycles };
}

/** The receivers of each channel, checked against those that the device has. */
export function resolveInputs(
  { inputs, carrier = 0 }: SounderSettings,
  receivers: number,
): readonly ChannelInput[] {
  const isPassband = carrier > 0;
  const resolved = inputs ?? defaultInputs(isPassband, receivers);
  requireSetting(resolved.length > 0, 'the inputs must make up at least one channel');
  const taken = new Set<number>();
  for (const { i, q } of resolved) {
    requireSetting(
      isPassband === (q !== undefined),
      isPassband
        ? `with a carrier a channel needs an I and a Q receiver, but receiver ${i} has no partner`
        : 'at baseband a channel has one receiver; I and Q need a carrier',
    );
    for (const receiver of q === undefined ? [i] : [i, Math.abs(q)]) {
      requireCount('a receiver of this sounder', receiver, 1, receivers);
      requireSetting(!taken.has(receiver), `the inputs name receiver ${receiver} twice`);
      taken.add(receiver);
    }
  }
  return resolved;
}

function defaultInputs(isPassband: boolean, receivers: number): ChannelInput[] {
  return isPassband
    ? Array.from({ length: receivers >> 1 }, (_, pair) => ({ i: 2 * pair + 1, q: 2 * pair + 2 }))
    : Array.from({ length: receivers }, (_, index) => ({ i: index + 1 }));
}
