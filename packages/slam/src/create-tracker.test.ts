import { expect, it } from 'vitest';
import { createTracker } from './create-tracker';

const anchors = [
  { id: 'A', position: [0, 0] },
  { id: 'B', position: [8, 0] },
  { id: 'C', position: [0, 6] },
] as const;

function track(options: object) {
  const tracker = createTracker({ anchors }, { smoothing: true, ...options });
  const measurements = anchors.map(
    ({ id }) => ({ anchor: id, kind: 'ranges', paths: 'direct', ranges: [5] }) as const,
  );
  const estimates = [0, 0.1].map((time) => tracker.step({ time, measurements }));
  return { estimates, smoothed: tracker.smooth() };
}

it.each([
  [{ maxSpeed: 0.01 }, /"maxSpeed" is ignored: it is a setting of the classic method/],
  [{ wallSigmaa: 1 }, /"wallSigmaa" is ignored: there is no such option; .* wallSigma,/],
  [{ method: 'classic', anchorSigma: 1 }, /"anchorSigma" .* setting of the robust method/],
  [{ method: 'classic', discovery: { size: 4 } }, /"discovery.size" .* discovery.groupSize/],
])('warns once of %j, and tracks as without it', (options, message) => {
  const { estimates, smoothed } = track(options);
  const warnings = [[{ kind: 'ignored-option', message: expect.stringMatching(message) }], []];
  expect(estimates.map((estimate) => estimate.warnings)).toEqual(warnings);
  expect(smoothed.map((estimate) => estimate.warnings)).toEqual(warnings);
  const plain = track('method' in options ? { method: options.method } : {});
  expect(estimates.map(({ fix }) => fix)).toEqual(plain.estimates.map(({ fix }) => fix));
});

it.each([
  { wallSigma: 0.1, maxSpeed: undefined, map: 'fixed' },
  { method: 'classic', maxSpeed: 2, sinrWindow: { minSamples: 5 }, wallSigma: undefined },
])('has nothing to say of %j', (options) => {
  expect(track(options).estimates[0].warnings).toEqual([]);
});
