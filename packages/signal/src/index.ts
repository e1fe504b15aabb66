export { complexBuffer } from './complex';
export type { ComplexBuffer } from './complex';
export { SPEED_OF_LIGHT } from './frame';
export type {
  Frame,
  FrequencyResponse,
  ImpulseResponse,
  Measurement,
  OdometryStep,
  RangeSet,
} from './frame';
