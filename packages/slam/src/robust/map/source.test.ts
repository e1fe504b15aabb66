import { distance, mirror } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { facadesOf } from './facades';
import { Parameter } from './parameter';
import { Radio } from './radio';
import { Source } from './source';
import { Surface } from './surface';

const point = fc
  .tuple(fc.integer({ min: -800, max: 800 }), fc.integer({ min: -800, max: 800 }))
  .map(([x, y]): Point => [x / 100, y / 100]);
const wall = fc
  .record({ from: point, to: point })
  .filter(({ from, to }) => distance(from, to) > 0.5);

it('is the mirror image of its anchor, and its row is the numerical Jacobian of its range', () => {
  fc.assert(
    fc.property(point, point, fc.array(wall, { maxLength: 3 }), (anchor, agent, walls) => {
      const radio = new Radio('A', 0.64);
      radio.place = [new Parameter(anchor[0], 1), new Parameter(anchor[1], 1)];
      [radio.offset, radio.scale] = [new Parameter(0.2, 1), new Parameter(0.03, 1)];
      const facades = facadesOf(walls, 1, true);
      const surfaces = walls.map(
        (one, i) =>
          new Surface('', 'plan', one, {
            offsetSigma: 1,
            angleSigma: 1,
            adjustable: true,
            facade: facades[i],
          }),
      );
      const source = new Source('', radio, radio.place, surfaces);
      expect(distance(source.position, walls.reduce(mirror, anchor))).toBeLessThan(1e-9);

      const parameters = [...new Set(source.parameters)];
      parameters.forEach((parameter, i) =>
        Object.assign(parameter, { column: 5 + i, value: parameter.value + 0.01 * i }),
      );
      source.locate().linearise(...agent);
      for (const parameter of parameters) {
        const slope = source.coefficients.reduce(
          (sum, value, i) => sum + (source.columns[i] === parameter.column ? value : 0),
          0,
        );
        const [above, below] = [1e-6, -2e-6, 1e-6].map((step) => {
          parameter.value += step;
          return source.locate().rangeFrom(...agent);
        });
        expect(slope).toBeCloseTo((above - below) / 2e-6, 4);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
