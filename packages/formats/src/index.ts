export { memorySource } from './bytes/byte-source';
export type { ByteSource, OpenFile } from './bytes/byte-source';
export { FormatError } from './format-error';
export { LIMITS } from './limits';

export type { TableOptions } from './tables/cell-reader';
export { readTruth } from './tables/truth';
export type { TimedPosition, Truth } from './tables/truth';

export { listPlanLayers, readFloorPlan } from './plans/read-floor-plan';
export type { ImportedPlan, PlanFormat, PlanOptions } from './plans/read-floor-plan';
export type { PlanLayer } from './plans/layers';
export { formatPlanFile } from './plans/plan-file';
