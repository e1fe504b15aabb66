import type { Material, Point, Wall } from '@mint-uwb/geometry';
import type { SimulationScene } from '@mint-uwb/simulation';

export function outline(corners: readonly Point[], material: Material = 'concrete'): Wall[] {
  return corners.map((from, i) => ({ from, to: corners[(i + 1) % corners.length], material }));
}

// prettier-ignore
/** Five walls, no two of them parallel. */
export const PENTAGON: SimulationScene = {
  floorPlan: { walls: outline([[0, 0], [7, 0.4], [8, 4], [4, 6.5], [-0.5, 4.5]]) },
  anchors: [{ id: 'A', position: [1.2, 1.1] }, { id: 'B', position: [5.9, 1.3] }],
  waypoints: [[2, 3], [4, 2.4], [6.3, 3.6], [4.2, 5.2], [1.4, 4], [3.2, 3.6]],
};

// prettier-ignore
/** A hall with a partition, behind which one anchor has no direct path. */
export const PARTITIONED: SimulationScene = {
  floorPlan: {
    walls: [...outline([[0, 0], [9, 0], [9, 5], [0, 5]]), { from: [4, 0], to: [4, 2.6], material: 'brick' }],
  },
  anchors: [{ id: 'A', position: [1.1, 1.4] }, { id: 'B', position: [6.7, 4.2] }],
  waypoints: [[2, 3], [3.4, 1], [3.5, 3.3], [4.6, 3.3], [4.6, 1], [8, 1.2], [7.5, 3]],
};

// prettier-ignore
/** The anchor stands on the room's axis, so each position has a twin that sounds the same. */
export const SYMMETRIC: SimulationScene = {
  floorPlan: { walls: outline([[0, 0], [7, 0], [7, 4], [0, 4]]) },
  anchors: [{ id: 'A', position: [1.3, 2] }],
  waypoints: [[3, 3.2], [5.5, 3], [5.8, 3.4]],
};
