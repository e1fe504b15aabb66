import type { Anchor, FloorPlan, Material, Point, Wall } from '@mint-uwb/geometry';
import type { RaisedCosinePulse } from '@mint-uwb/signal';
import { DEFAULT_PULSE } from '../channel/settings';
import type { SimulationScene } from '../simulate';

/** A scene with nothing left out. Its waypoints form a loop. */
export interface ExampleScene extends SimulationScene {
  readonly title: string;
  readonly floorPlan: FloorPlan;
  readonly anchors: readonly (Anchor & { readonly position: Point })[];
  readonly agentHeight: number;
  readonly pulse: RaisedCosinePulse;
  readonly waypoints: readonly Point[];
}

export type ExampleName = 'l-room' | 'seminar-room';

/** A corner, and the material of the wall from it to the next. */
type Corner = readonly [x: number, y: number, material: Material];

function closedOutline(corners: readonly Corner[]): Wall[] {
  return corners.map(([x, y, material], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    return { from: [x, y], to: [nextX, nextY], material };
  });
}

/** A round pillar throws its reflection too wide to be heard, so it only blocks. */
function roundPillar([x, y]: Point, radius: number): Wall[] {
  const sides = 12;
  const toMillimetre = (value: number): number => Math.round(value * 1000) / 1000;
  return closedOutline(
    Array.from({ length: sides }, (_, side) => {
      const angle = (2 * Math.PI * side) / sides;
      const [dx, dy] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      return [toMillimetre(x + dx), toMillimetre(y + dy), 'absorber'];
    }),
  );
}

function lRoom(): ExampleScene {
  const walls = closedOutline([
    [0, 0, 'concrete'],
    [9, 0, 'glass'],
    [9, 4, 'brick'],
    [4.5, 4, 'brick'],
    [4.5, 7.5, 'concrete'],
    [0, 7.5, 'concrete'],
  ]);
  return {
    title: 'L room',
    floorPlan: { walls },
    anchors: [
      { id: 'A1', position: [1.2, 5.9], height: 1.3 },
      { id: 'A2', position: [6.9, 1.1], height: 1.3 },
    ],
    agentHeight: 1.3,
    pulse: DEFAULT_PULSE,
    waypoints: [
      [7.9, 2.9],
      [5.2, 2.5],
      [3.3, 3.4],
      [3.5, 6.4],
      [2.2, 6.5],
      [1, 4.2],
      [1.3, 1.2],
      [4.4, 1],
      [6.2, 1.9],
      [8, 1.8],
      [7.9, 2.9],
    ],
  };
}

/**
 * The main walls lie on the lines of Table 4.4 of M. Lafer, "Real-time Multipath-Assisted Indoor
 * Tracking and Feature Detection" (TU Graz, 2014), which also gives the anchors. The table has no
 * extents: those of the windows, the door and the niche are made up.
 */
function seminarRoom(): ExampleScene {
  const walls = closedOutline([
    [0, 0, 'concrete'],
    [5.775, 0, 'concrete'],
    // The east side has a window and a door.
    [5.775, 2, 'concrete'],
    [5.952, 2, 'glass'],
    [5.952, 4.5, 'concrete'],
    [5.775, 4.5, 'concrete'],
    [5.775, 6, 'concrete'],
    [5.924, 6, 'door'],
    [5.924, 7.2, 'concrete'],
    [5.775, 7.2, 'concrete'],
    // The north side has a niche behind a partition, and a board.
    [5.775, 8.674, 'concrete'],
    [4.5, 8.674, 'plasterboard'],
    [4.5, 7.3, 'plasterboard'],
    [4.3, 7.3, 'plasterboard'],
    [4.3, 8.547, 'concrete'],
    // The west side has two recesses, each with two panes.
    [0, 8.547, 'concrete'],
    [0, 7.5, 'concrete'],
    [-0.308, 7.5, 'glass'],
    [-0.308, 6.45, 'metal'],
    [-0.303, 6.45, 'glass'],
    [-0.303, 5.4, 'concrete'],
    [0, 5.4, 'concrete'],
    [0, 4, 'concrete'],
    [-0.305, 4, 'glass'],
    [-0.305, 2.4, 'metal'],
    [-0.309, 2.4, 'glass'],
    [-0.309, 1.3, 'concrete'],
    [0, 1.3, 'concrete'],
  ]);
  return {
    title: 'Seminar room',
    floorPlan: { walls: [...walls, ...roundPillar([0.395, 4.883], 0.15)] },
    anchors: [
      { id: 'A1', position: [0.5, 7], height: 1.3 },
      { id: 'A2', position: [5.2, 2.3], height: 1.3 },
    ],
    agentHeight: 1.3,
    pulse: DEFAULT_PULSE,
    waypoints: [
      [1.5, 1.2],
      [4, 1.1],
      [4.4, 3.6],
      [4.8, 6.2],
      [3.2, 6.4],
      [3, 7.6],
      [1.6, 7.3],
      [1.2, 5],
      [2.8, 3.9],
      [1.1, 2.7],
      [1.5, 1.2],
    ],
  };
}

export const EXAMPLE_SCENES: Readonly<Record<ExampleName, ExampleScene>> = {
  'l-room': /* @__PURE__ */ lRoom(),
  'seminar-room': /* @__PURE__ */ seminarRoom(),
};
