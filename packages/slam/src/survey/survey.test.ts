import { distance, mirror } from '@mint-uwb/geometry';
import type { FeatureMap } from '@mint-uwb/geometry';
import { EXAMPLE_SCENES } from '@mint-uwb/simulation';
import { describe, expect, it } from 'vitest';
import { createTracker } from '../create-tracker';
import { errorQuantile, record } from '../testing/runs';
import { createSurvey } from './survey';

const room = EXAMPLE_SCENES['l-room'];
const building = { seed: 3, planError: 0.025, anchorError: 0.02 };
const { setup, frames, truth, channel } = record(room, { ...building, speed: 0.8 });

const survey = createSurvey(setup);
const planned = survey.map();
frames.forEach((frame, i) => survey.add(frame, truth[i].position));
const surveyed = survey.map();

/** The mean error of the first-order VAs that the survey heard. */
function meanError({ virtualAnchors }: FeatureMap) {
  const { anchors, floorPlan } = channel.building;
  const errors = virtualAnchors.flatMap(({ anchor, walls = [], position }, i) => {
    if (walls.length !== 1 || surveyed.virtualAnchors[i].reliability < 0.5) return [];
    const source = anchors.find(({ id }) => id === anchor)!.position;
    return [distance(position, mirror(source, floorPlan.walls[walls[0]]))];
  });
  expect(errors.length).toBeGreaterThan(5);
  return errors.reduce((a, b) => a + b) / errors.length;
}

describe('createSurvey', () => {
  it('moves anchors and VAs to where they really are', () => {
    expect(meanError(surveyed)).toBeLessThan(meanError(planned) / 2);
    surveyed.anchors.forEach(({ position }, i) => {
      expect(distance(position, channel.building.anchors[i].position)).toBeLessThan(0.005);
    });
  });

  it('finds single reflections steadier than double ones', () => {
    const median = (order: number) => {
      const sinrs = surveyed.virtualAnchors.flatMap(({ walls, sinr }) =>
        walls?.length === order ? (sinr ?? []) : [],
      );
      return sinrs.sort((a, b) => a - b)[sinrs.length >> 1];
    };
    expect(median(1)).toBeGreaterThan(median(2));
  });

  it('leaves a VA that it did not hear where the plan has it', () => {
    const unheard = (_: unknown, i: number) => surveyed.virtualAnchors[i].reliability < 0.5;
    const placesOf = (map: FeatureMap) =>
      map.virtualAnchors.filter(unheard).map(({ position }) => position);
    expect(placesOf(surveyed).length).toBeGreaterThan(0);
    expect(placesOf(surveyed)).toEqual(placesOf(planned));
  });

  it('gives the same map each time', () => {
    expect(survey.map()).toEqual(surveyed);
  });

  it('gives a map with which another walk is tracked better', () => {
    const walk = record({ ...room, waypoints: room.waypoints.slice(5, 9).reverse() }, building);
    const errorWith = (initialMap?: FeatureMap) => {
      const tracker = createTracker(walk.setup, { method: 'classic', initialMap });
      return errorQuantile(
        walk.frames.map((frame) => tracker.step(frame)),
        walk.truth,
      );
    };
    expect(errorWith(surveyed)).toBeLessThan(0.7 * errorWith());
  });

  it('refuses a position that is not finite', () => {
    expect(() => createSurvey(setup).add(frames[0], [NaN, 1])).toThrow(/the position at 0 s/);
  });
});
