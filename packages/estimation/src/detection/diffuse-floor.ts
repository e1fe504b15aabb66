/** The power of a complex Gaussian signal has a geometric mean of exp(-gamma) times its mean. */
const EULER_GAMMA = 0.5772156649;
/** In seconds. A walker changes the profile little in this time. */
const MEMORY = 0.3;
/** The least weight of a new frame, so that a fast sounder still follows a change. */
const LEAST_WEIGHT = 0.1;
/** A profile whose level moves by more than this power ratio at once has met a new receiver gain. */
const GAIN_JUMP = 4;
/** No receiver resolves power this far under its strongest sample: 60 dB. */
const DYNAMIC_RANGE = 1e-6;

/**
 * The power of diffuse multipath and noise over delay, in blocks of samples. It is averaged over
 * neighbouring blocks and over a few frames.
 */
export class DiffuseFloor {
  private readonly level: Float64Array;
  private readonly raw: Float64Array;
  private readonly smoothed: Float64Array;
  private least = 0;
  private known = false;

  /** `reach` is how many blocks to each side are averaged. */
  constructor(
    readonly samples: number,
    readonly blockLength: number,
    private readonly reach: number,
  ) {
    const blocks = Math.ceil(samples / blockLength);
    this.level = new Float64Array(blocks);
    this.raw = new Float64Array(blocks);
    this.smoothed = new Float64Array(blocks);
  }

  /**
   * A first estimate for each block, from a response that still holds its paths. A mean of logarithms
   * is little moved by them. The array is valid until the next call.
   */
  guess(power: Float64Array, peakPower: number): Float64Array {
    const { raw, smoothed, level, blockLength, samples } = this;
    this.least = DYNAMIC_RANGE * peakPower;
    // Neighbouring samples say the same, so four of a block are enough.
    const step = (blockLength + 3) >> 2;
    const scale = 1 / peakPower;
    for (let block = 0; block < raw.length; block++) {
      const end = Math.min(samples, (block + 1) * blockLength);
      let product = 1;
      let count = 0;
      for (let i = block * blockLength; i < end; i += step, count++) {
        product *= power[i] * scale + 0.1 * DYNAMIC_RANGE;
      }
      raw[block] = Math.log(product) / count;
    }
    this.smooth();
    let rises = 0;
    let falls = 0;
    for (let block = 0; block < raw.length; block++) {
      smoothed[block] = Math.max(this.least, peakPower * Math.exp(smoothed[block] + EULER_GAMMA));
      if (smoothed[block] > GAIN_JUMP * level[block]) rises++;
      if (GAIN_JUMP * smoothed[block] < level[block]) falls++;
    }
    if (2 * Math.max(rises, falls) > raw.length) this.known = false;
    if (this.known) {
      for (let block = 0; block < raw.length; block++) {
        smoothed[block] = Math.min(smoothed[block], level[block]);
      }
    }
    return smoothed;
  }

  /** Takes in the power that is left of a response without its specular paths. */
  update(power: Float64Array, elapsed: number): void {
    const { raw, smoothed, level, blockLength, samples } = this;
    for (let block = 0; block < raw.length; block++) {
      const first = block * blockLength;
      const end = Math.min(samples, first + blockLength);
      let sum = 0;
      for (let i = first; i < end; i++) sum += power[i];
      raw[block] = sum / (end - first);
    }
    this.smooth();
    const weight = this.known ? Math.max(LEAST_WEIGHT, 1 - Math.exp(-elapsed / MEMORY)) : 1;
    for (let block = 0; block < raw.length; block++) {
      level[block] += weight * (Math.max(this.least, smoothed[block]) - level[block]);
    }
    this.known = true;
  }

  /** The floor at a fractional sample index. */
  at(position: number): number {
    const block = Math.floor(position / this.blockLength);
    return this.level[Math.max(0, Math.min(this.level.length - 1, block))];
  }

  private smooth(): void {
    const { raw, smoothed, reach } = this;
    for (let block = 0; block < raw.length; block++) {
      const first = Math.max(0, block - reach);
      const last = Math.min(raw.length - 1, block + reach);
      let sum = 0;
      for (let other = first; other <= last; other++) sum += raw[other];
      smoothed[block] = sum / (last - first + 1);
    }
  }
}
