export { createKitDecoder, detectKit } from './decoder';
export type { KitDecoder, KitDecoderOptions } from './decoder';
export type { KitAccumulator, KitAnchor, KitDifference, KitRange, KitRecord } from './record';

export { KITS } from './known-kits';
export type { Kit, KitOutput, KitParser, KitReading, SkipCause } from './kit';
export { parseByLine } from './text/by-line';
export type { LineOutput } from './text/by-line';
