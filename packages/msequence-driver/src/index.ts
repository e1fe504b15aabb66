export { SounderError } from './sounder';
export type {
  ChannelInput,
  Sounder,
  SounderConfiguration,
  SounderErrorKind,
  SounderFrame,
  SounderSettings,
  StreamOptions,
} from './sounder';

export { createEmulator } from './emulator/emulator';
export type { Emulator } from './emulator/emulator';
export type { EmulatorOptions, Timer } from './emulator/options';
export type { Cabling } from './emulator/sampler';
export { pathChannel } from './emulator/channel';
export type { EmulatedChannel, EmulatedPath, FrequencyGrid } from './emulator/channel';

export { parseSequenceFile } from './ilmsens/sequence-file';
