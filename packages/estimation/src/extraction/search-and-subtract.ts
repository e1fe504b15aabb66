import { complexBuffer, SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { ComplexBuffer, ImpulseResponse } from '@mint-uwb/signal';
import type { Complex, PulseTemplate } from './pulse-template';
import { refinePeak } from './refine-peak';

/** Samples that share one remembered maximum. A subtraction then touches only two or three blocks. */
const BLOCK = 32;

export interface ExtractionOptions {
  /** The most paths to extract. Default 20. */
  readonly maxPaths?: number;
  /** Stop at a peak below this share of the response's largest magnitude. Default 0.01, or -40 dB. */
  readonly threshold?: number;
  /** A buffer of the response's length to write the residual into, which saves allocating one. */
  readonly residual?: ComplexBuffer;
}

/** A multipath component: its complex amplitude and where it lies. */
export interface ExtractedPath extends Complex {
  /** In seconds. */
  readonly delay: number;
  /** The delay in metres. */
  readonly range: number;
  /** The magnitude of the complex amplitude. */
  readonly amplitude: number;
}

export interface Extraction {
  /** In the order found, which is roughly strongest first. */
  readonly paths: ExtractedPath[];
  /** The response less the paths: diffuse multipath and noise. */
  readonly residual: ComplexBuffer;
}

/**
 * Takes the largest peak, refines its delay between samples, projects the response onto the pulse
 * there, subtracts that pulse, and repeats.
 */
export function searchAndSubtract(
  response: ImpulseResponse,
  template: PulseTemplate,
  options: ExtractionOptions = {},
): Extraction {
  const { length } = response.values.re;
  const { maxPaths = 20, threshold = 0.01, residual = complexBuffer(length) } = options;
  if (residual.re.length !== length) {
    throw new RangeError(`the residual needs ${length} samples, not ${residual.re.length}`);
  }
  if (Math.abs(response.sampleInterval / template.sampleInterval - 1) > 1e-6) {
    throw new RangeError(
      `the template is for samples ${template.sampleInterval} s apart, not ${response.sampleInterval} s`,
    );
  }
  residual.re.set(response.values.re);
  residual.im.set(response.values.im);
  const peaks = new BlockMaxima(residual);
  const paths: ExtractedPath[] = [];
  const stopPower = threshold * threshold * peaks.largestPower();

  while (paths.length < maxPaths && peaks.largestPower() > stopPower) {
    const position = refinePeak(residual, peaks.largestIndex(), template);
    const { re, im } = template.project(residual, position);
    template.add(residual, position, -re, -im);
    peaks.refresh(position - template.halfWidth, position + template.halfWidth);
    const delay = response.startDelay + position * response.sampleInterval;
    const amplitude = Math.sqrt(re * re + im * im);
    paths.push({ delay, range: delay * SPEED_OF_LIGHT, amplitude, re, im });
  }
  return { paths, residual };
}

/** Keeps track of the strongest sample of a signal that changes only locally. */
class BlockMaxima {
  private readonly powers: number[] = [];
  private readonly indices: number[] = [];
  private strongest = 0;

  constructor(private readonly signal: ComplexBuffer) {
    this.refresh(0, signal.re.length);
  }

  largestPower(): number {
    return this.powers[this.strongest] ?? 0;
  }

  largestIndex(): number {
    return this.indices[this.strongest];
  }

  /** Looks again at the samples between two positions. */
  refresh(from: number, to: number): void {
    const { re, im } = this.signal;
    const { powers, indices } = this;
    const lastBlock = Math.floor(Math.min(to, re.length - 1) / BLOCK);
    for (let block = Math.max(0, Math.floor(from / BLOCK)); block <= lastBlock; block++) {
      const end = Math.min(re.length, (block + 1) * BLOCK);
      let largest = 0;
      let index = block * BLOCK;
      for (let i = index; i < end; i++) {
        const power = re[i] * re[i] + im[i] * im[i];
        if (power > largest) {
          largest = power;
          index = i;
        }
      }
      powers[block] = largest;
      indices[block] = index;
    }
    let strongest = 0;
    for (let block = 1; block < powers.length; block++) {
      if (powers[block] > powers[strongest]) strongest = block;
    }
    this.strongest = strongest;
  }
}
