export type {
  FeatureMap,
  FeatureOrigin,
  MappedAnchor,
  MappedVirtualAnchor,
  MappedWall,
} from './feature-map';
export { MATERIALS } from './floor-plan';
export type { Anchor, Covariance, FloorPlan, Material, Point, Wall } from './floor-plan';
