export type {
  FeatureMap,
  FeatureOrigin,
  MappedAnchor,
  MappedVirtualAnchor,
  MappedWall,
  SharedErrors,
} from './feature-map';
export { MATERIALS } from './floor-plan';
export type { Anchor, Covariance, FloorPlan, Material, Point, Wall } from './floor-plan';
export { GEOMETRY_LIMITS, GeometryError } from './limits';
export { distance, distanceToWall, floorBounds, mirror, planBounds } from './points';
export type { Bounds } from './points';
export { reflectionGain } from './reflection-gain';
export { virtualAnchors } from './virtual-anchors';
export type { ReflectionOptions, VirtualAnchor } from './virtual-anchors';
export { createVisibility } from './visibility/visibility';
export type { Ray, Visibility } from './visibility/visibility';
export { groupCollinear } from './walls/collinear';
export { createWallIndex } from './walls/wall-index';
export type { Crossing, WallIndex } from './walls/wall-index';
