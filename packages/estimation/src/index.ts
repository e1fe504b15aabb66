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
