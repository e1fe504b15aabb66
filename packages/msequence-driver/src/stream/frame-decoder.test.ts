import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createFrameDecoder } from './frame-decoder';

const CONFIGURATION = {
  order: 2,
  clock: 1e9,
  carrier: 0,
  averages: 1,
  waitCycles: 0,
  inputs: [{ i: 1 }],
  hardwareAverages: 1,
  frameInterval: 0.5,
  fullScale: [-1, 1] as const,
};

it("finds every gap, also across the overflow of the device's counter", () => {
  const gaps = fc.array(fc.integer({ min: 0, max: 2 ** 30 }), { minLength: 8 });
  fc.assert(
    fc.property(gaps, (losses) => {
      const decode = createFrameDecoder(CONFIGURATION, 1e-3);
      let sequence = -1;
      for (const lost of losses) {
        sequence += lost + 1;
        const frame = decode(Int32Array.of(0, 0, 0, sequence));
        expect(frame).toMatchObject({ sequence, lost, time: sequence / 2 });
      }
    }),
    { seed: 5 },
  );
});

it('keeps time moving forwards when the counter starts again', () => {
  const decode = createFrameDecoder(CONFIGURATION, 1e-3);
  const sequences = [0, 1, 0, 0, 2].map((counter) => decode(Int32Array.of(0, 0, 0, counter)));
  expect(sequences.map((frame) => frame.sequence)).toEqual([0, 1, 2, 3, 5]);
});
