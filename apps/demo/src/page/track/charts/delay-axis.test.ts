import { expect, it } from 'vitest';
import { DelayAxis } from './delay-axis';

it('zooms about a pixel, and pans and zooms no further than the response', () => {
  const axis = Object.assign(new DelayAxis(() => 400), { usualEnd: 40, extent: [-5, 100] });
  axis.zoom(4, [100, 0]);
  expect(axis.range).toEqual([7.5, 17.5]);
  axis.pan(-80);
  expect(axis.range).toEqual([9.5, 19.5]);
  axis.pan(1e4);
  expect(axis.range).toEqual([-5, 5]);
  axis.reveal(30);
  axis.zoom(1e6);
  expect(axis.range).toEqual([29.5, 30.5]);
  axis.zoom(1e-6);
  expect(axis.range).toEqual([-5, 100]);
  axis.fit();
  expect(axis.range).toEqual([0, 40]);
});
