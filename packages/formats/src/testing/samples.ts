import { complexBuffer } from '@mint-uwb/signal';

export const FREQUENCY_GRID = {
  kind: 'frequency-response',
  startFrequency: 6e9,
  frequencyStep: 5e6,
  frameInterval: 0.1,
};

/** H(f) of paths given as [delay, amplitude]. */
export function pathsResponse(frequencies: readonly number[], paths: readonly number[][]) {
  const values = complexBuffer(frequencies.length);
  frequencies.forEach((frequency, n) => {
    for (const [delay, amplitude] of paths) {
      values.re[n] += amplitude * Math.cos(2 * Math.PI * frequency * delay);
      values.im[n] -= amplitude * Math.sin(2 * Math.PI * frequency * delay);
    }
  });
  return values;
}

/** A walk through a room of three paths, as one response of `bins` values for each frame. */
export function walkResponses(frames: number, bins: number, delayStep = 0.2e-9) {
  const frequencies = Array.from({ length: bins }, (_, n) => 6e9 + n * 5e6);
  return Array.from({ length: frames }, (_, frame) => {
    const shift = delayStep * (frame + 3 * Math.sin(frame ** 2));
    return pathsResponse(frequencies, [
      [10e-9 + shift, 1],
      [25e-9 - 0.6 * shift, 0.8],
      [45e-9 + 0.3 * shift, 0.7],
    ]);
  });
}

/** A two-port sweep whose S21 has these paths. */
export function sweepFile(frequencies: readonly number[], paths: readonly number[][]) {
  const { re, im } = pathsResponse(frequencies, paths);
  const lines = frequencies.map((frequency, n) => `${frequency} 0 0 ${re[n]} ${im[n]} 0 0 0 0\n`);
  return `# Hz S RI R 50\n${lines.join('')}`;
}

/** A DW1000 reception of 200 samples with one peak. */
export function reception(leadingEdge: number, peak: number, height = 9000) {
  const samples = Array.from({ length: 200 }, (_, n) => `${n === peak ? height : 0}, 0\r\n`);
  return `RX OK WInd(0035), HLP(${leadingEdge}), PSC(0289)\r\nAccum Len 200\r\n${samples.join('')}\r\n`;
}

export function ranging(range: number) {
  return `Anchor ToF: 8.5 ns Dist: ${range} m DistRaw: ${range - 0.1} m\r\n\r\n`;
}

export function decaRangingLog(channel: number, ...records: string[]) {
  return `File:link.log, created by DecaRanging\r\nMode: 2, Chan ${channel}, PRF 64\r\n\r\n${records.join('')}`;
}
