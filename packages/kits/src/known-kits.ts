import type { Kit } from './kit';
import { contikiUwb } from './kits/contiki-uwb';
import { crazyflieUsd } from './kits/crazyflie-usd';
import { dw3000Accumulator } from './kits/dw3000-accumulator';
import { dwm1001 } from './kits/dwm1001';
import { dwm1001Gateway } from './kits/dwm1001-gateway';
import { dwm3001Json } from './kits/dwm3001-json';
import { dwm3001Session } from './kits/dwm3001-session';
import { linkTrack } from './kits/linktrack';
import { makerfabsLinks } from './kits/makerfabs-links';
import { maUwb } from './kits/mauwb';
import { pozyx } from './kits/pozyx';

/** The formats that are built in. */
export const KITS: readonly Kit[] = [
  dwm1001,
  dwm1001Gateway,
  dwm3001Json,
  dwm3001Session,
  makerfabsLinks,
  maUwb,
  linkTrack,
  crazyflieUsd,
  contikiUwb,
  pozyx,
  dw3000Accumulator,
];
