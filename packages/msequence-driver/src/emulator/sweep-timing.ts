/**
 * A sub-sampling receiver takes one value every `subsampling` chips, so a sweep over the code lasts
 * that many periods and visits the chips out of order. This gives, for each chip, how far into a
 * sweep it is taken, from 0 up to 1. `subsampling` is a power of two, so no chip is left out.
 */
export function sweepPhases(chips: number, subsampling: number): Float64Array {
  const phases = new Float64Array(chips);
  for (let turn = 0; turn < chips; turn++) phases[(turn * subsampling) % chips] = turn / chips;
  return phases;
}

/**
 * How often a chip has been taken when `elapsed` sweeps of a frame have passed. Each of the
 * hardware's averages takes `hardwareAverages` sweeps, and is followed by one of rest.
 */
export function conversionsBy(elapsed: number, phase: number, hardwareAverages: number): number {
  const visits = Math.max(0, Math.ceil(elapsed - phase));
  return visits - Math.floor(visits / (hardwareAverages + 1));
}
