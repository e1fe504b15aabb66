export { PulseTemplate } from './extraction/pulse-template';
export type { Complex } from './extraction/pulse-template';
export { refinePeak } from './extraction/refine-peak';
export { searchAndSubtract } from './extraction/search-and-subtract';
export type {
  ExtractedPath,
  Extraction,
  ExtractionOptions,
} from './extraction/search-and-subtract';
export { predictConstantVelocity } from './filter/constant-velocity';
export { GaussianState } from './filter/gaussian-state';
export { updateWithRanges } from './filter/range-update';
export type { RangeObservation } from './filter/range-update';
export { rangeVariance } from './sinr/range-variance';
export { momentSinr } from './sinr/moment-sinr';
export { offlineSinr } from './sinr/offline-sinr';
export type { PathSample } from './sinr/offline-sinr';
export { OnlineSinr, SINR_WINDOW_DEFAULTS } from './sinr/online-sinr';
export type { SinrWindowOptions } from './sinr/online-sinr';
export { associate } from './association/associate';
export type { Match } from './association/associate';
export { rangeBancroft } from './positioning/bancroft';
export { fitRanges, trilaterate } from './positioning/least-squares';
export type { RangeFit } from './positioning/least-squares';
export { slantRange } from './positioning/point-estimate';
export type { NoisyRange, PointEstimate, RangeFrom } from './positioning/point-estimate';
export { rlsUpdate } from './positioning/rls';
export { locateAnchors } from './positioning/self-survey/locate-anchors';
export type {
  AnchorLayout,
  LocatedAnchor,
  LocateOptions,
  ShapeAmbiguity,
} from './positioning/self-survey/locate-anchors';
export type { AnchorRange } from './positioning/self-survey/pairs';
export { errorCdf, errorQuantiles } from './metrics/error-distribution';
export type { CdfPoint } from './metrics/error-distribution';
export { ospa } from './metrics/ospa';
export type { OspaOptions } from './metrics/ospa';
export { createPathDetector } from './detection/path-detector';
export type { DetectedPath, PathDetector, PathDetectorOptions } from './detection/path-detector';
export { associationProbabilities } from './soft-association/association-probabilities';
export type { WeightedPair } from './soft-association/association-probabilities';
export { rangeErrorDensity, searchPosition } from './soft-association/position-search';
export type { PositionGuess, RangeCue, RangeOption } from './soft-association/position-search';
export type { BoundOptions, BoundPath, BoundSetup } from './bounds/anchor-information';
export { createErrorBound, positionErrorBound } from './bounds/error-bound';
export type { ErrorBound } from './bounds/error-bound';
export { createBoundMapper } from './bounds/bound-map';
export type { BoundMap, BoundMapOptions, BoundMapper } from './bounds/bound-map';
export { suggestAnchors } from './bounds/suggest-anchors';
export type { PlacementOptions } from './bounds/suggest-anchors';
export { pathLength, predictRange } from './positioning/range-model';
export type { RangeModel } from './positioning/range-model';
export { FactorGraph } from './graph/factor-graph';
export type { CovarianceOf, FitOptions } from './graph/factor-graph';
export type { Factor, Step, Tails } from './graph/factor';
export { NoiseLevel } from './graph/noise-level';
export type { NoiseLevelOptions } from './graph/noise-level';
export { Pool } from './graph/pool';
export { Parameter, Row, Variable } from './graph/variable';
export type { Conditional, ParameterOptions } from './graph/variable';
