import { type Pulse, pulseDuration, pulseSpectrum, SPEED_OF_LIGHT } from '@mint-uwb/signal';

/** Paths more than this many pulse durations apart do not disturb each other. */
const REACH = 4;
/** Table entries for each pulse duration. Reading between them errs by less than 0.1 %. */
const TABLE_DENSITY = 32;
/** The spectrum is summed at this many frequencies, which span `SPECTRUM_SPAN` / duration. */
const SPECTRUM_SAMPLES = 256;
const SPECTRUM_SPAN = 4;
/** The least term on R's diagonal. It outweighs the table's error, which could make R indefinite. */
const MIN_PRIOR = 1e-3;

/**
 * What a pulse tells of the ranges of paths that may overlap.
 *
 * Each amplitude is a nuisance parameter of known mean power and unknown phase. Eliminating them
 * from the Fisher information leaves, for the range of path k,
 *
 *   2 SINR_k (-rho''(0) - c' (R + diag(1 / SINR))^-1 c),  R_ij = rho(r_i - r_j),  c_i = rho'(r_i - r_k),
 *
 * where rho is the pulse's autocorrelation over range. A path on its own has c = 0, and so the
 * thesis's (3.28). The unknown phases leave no terms between different ranges.
 */
export class PathOverlap {
  /** The pulse's energy over its peak power, as a range in metres: c times T_s of (3.25). */
  readonly effectiveLength: number;

  private readonly reach: number;
  private readonly tableStep: number;
  private readonly correlation: Float64Array;
  private readonly slope: Float64Array;
  private readonly curvature: number;
  private factor = new Float64Array(0);
  private solved = new Float64Array(0);

  constructor(pulse: Pulse) {
    const duration = pulseDuration(pulse);
    const step = SPECTRUM_SPAN / duration / SPECTRUM_SAMPLES;
    const frequencies = Float64Array.from(
      { length: SPECTRUM_SAMPLES },
      (_, i) => (i + 0.5 - SPECTRUM_SAMPLES / 2) * step,
    );
    const { re, im } = pulseSpectrum(pulse, frequencies);
    const density = re.map((value, i) => value * value + im[i] * im[i]);
    const total = density.reduce((sum, value) => sum + value);
    const mean = (values: Float64Array, of: (value: number) => number): number =>
      values.reduce((sum, value, i) => sum + density[i] * of(value), 0) / total;
    // An offset of the band is a phase, which says nothing. A lopsided band counts by its even part.
    const centre = mean(frequencies, (frequency) => frequency);
    const wavenumbers = frequencies.map((f) => (2 * Math.PI * (f - centre)) / SPEED_OF_LIGHT);

    this.effectiveLength = SPEED_OF_LIGHT * total * step;
    this.reach = REACH * duration * SPEED_OF_LIGHT;
    this.tableStep = (duration * SPEED_OF_LIGHT) / TABLE_DENSITY;
    // A cluster can be longer than the reach, and cutting rho off inside one would make R indefinite.
    const lags = Float64Array.from(
      { length: 4 * REACH * TABLE_DENSITY },
      (_, i) => i * this.tableStep,
    );
    this.correlation = lags.map((lag) => mean(wavenumbers, (k) => Math.cos(k * lag)));
    this.slope = lags.map((lag) => mean(wavenumbers, (k) => -k * Math.sin(k * lag)));
    this.curvature = mean(wavenumbers, (k) => k * k);
  }

  /** The Fisher information on each path's range, in 1 / m². The paths must be in order of range. */
  information(paths: readonly { readonly range: number; readonly sinr: number }[]): number[] {
    const information: number[] = [];
    for (let first = 0, end = 1; first < paths.length; first = end++) {
      while (end < paths.length && paths[end].range - paths[end - 1].range < this.reach) end++;
      const cluster = paths.slice(first, end);
      this.factorise(cluster);
      for (const { range, sinr } of cluster) {
        information.push(2 * sinr * Math.max(0, this.curvature - this.explained(cluster, range)));
      }
    }
    return information;
  }

  /** Cholesky's factor L of R + diag(1 / SINR), by rows. */
  private factorise(cluster: readonly { range: number; sinr: number }[]): void {
    const size = cluster.length;
    if (this.solved.length < size) {
      this.factor = new Float64Array(size * size);
      this.solved = new Float64Array(size);
    }
    const { factor } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let rest = this.read(this.correlation, cluster[i].range - cluster[j].range);
        for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
        factor[i * size + j] =
          j < i
            ? rest / factor[j * size + j]
            : Math.sqrt(Math.max(0, rest) + Math.max(1 / cluster[i].sinr, MIN_PRIOR));
      }
    }
  }

  /** |L^-1 c|²: how much of a shift of the path at a range the amplitudes could mimic. */
  private explained(cluster: readonly { range: number }[], range: number): number {
    const { factor, solved } = this;
    const size = cluster.length;
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const lag = cluster[i].range - range;
      let rest = Math.sign(lag) * this.read(this.slope, Math.abs(lag));
      for (let k = 0; k < i; k++) rest -= factor[i * size + k] * solved[k];
      solved[i] = rest / factor[i * size + i];
      sum += solved[i] * solved[i];
    }
    return sum;
  }

  private read(table: Float64Array, lag: number): number {
    const place = lag / this.tableStep;
    const index = Math.floor(place);
    if (index + 1 >= table.length) return 0;
    return table[index] + (place - index) * (table[index + 1] - table[index]);
  }
}
