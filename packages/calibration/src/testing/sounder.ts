import { complexBuffer, createFft, mSequence, type SoundingBand } from '@mint-uwb/signal';

export interface Path {
  delay: number;
  amplitude: number;
}

export const PASSBAND: SoundingBand = { order: 12, clock: 6.95e9, carrier: 6.95e9 };
export const BASEBAND: SoundingBand = { order: 9, clock: 7e9, carrier: 0 };

const CABLES: Path[] = [
  { delay: 11.3e-9, amplitude: 0.8 },
  { delay: 12.1e-9, amplitude: -0.2 },
];
const LEAK: Path[] = [{ delay: 2.4e-9, amplitude: 0.1 }];

export function transfer(paths: Path[], frequency: number) {
  const sum = (part: (angle: number) => number) =>
    paths.reduce((s, p) => s + p.amplitude * part(-2 * Math.PI * frequency * p.delay), 0);
  return { re: sum(Math.cos), im: sum(Math.sin) };
}

/** A sounder with cables, an echo in them, crosstalk, a code delay, an offset and noise. */
export function testSounder(
  band: SoundingBand,
  { codeDelay = 123, noise = 0, gain = (() => 1) as (frequency: number) => number } = {},
) {
  const code = { re: mSequence(band.order), im: new Float64Array(2 ** band.order - 1) };
  const { length } = code.re;
  const fft = createFft(length);
  fft.forward(code);
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

  function receive(paths: Path[]) {
    const cabled = paths.flatMap((p) =>
      CABLES.map((c) => ({ delay: p.delay + c.delay, amplitude: p.amplitude * c.amplitude })),
    );
    const period = complexBuffer(length);
    for (let k = 0; k < length; k++) {
      const frequency = band.carrier + ((k > length / 2 ? k - length : k) * band.clock) / length;
      const [h, x] = [transfer(cabled, frequency), transfer(LEAK, frequency)];
      const [re, im] = [gain(frequency) * h.re + x.re, gain(frequency) * h.im + x.im];
      period.re[k] = re * code.re[k] - im * code.im[k];
      period.im[k] = re * code.im[k] + im * code.re[k];
    }
    fft.inverse(period);
    const offset = 0.01 * uniform();
    const [re, im] = [period.re, period.im].map((part) =>
      part.map((_, n) => part[(n + codeDelay) % length] + offset + noise * normal()),
    );
    return band.carrier === 0 ? re : { re, im };
  }

  const measurements = {
    ...band,
    through: [[receive([{ delay: 0, amplitude: 1 }])]],
    crosstalk: [[receive([])]],
  };
  return { receive, measurements };
}
