import type { Kit } from '../kit';
import { parseByLine } from '../text/by-line';

const TOPIC = /dwm\/node\/([0-9a-f]{4})\/uplink\/location/i;
const FRAME_NUMBER = /"superFrameNumber"\s*:\s*(\d{1,9})\s*[,}]/;
const COORDINATES = ['x', 'y', 'z'].map(
  (name) => new RegExp(String.raw`"${name}"\s*:\s*(-?\d{1,6}(?:\.\d+)?(?:e-\d+)?)\s*[,}]`, 'i'),
);

/** The MQTT messages of a PANS gateway, as `mosquitto_sub` prints them, on one line or several. */
export const dwm1001Gateway: Kit = {
  id: 'dwm1001-gateway',
  name: 'DWM1001 gateway (MQTT)',
  interval: 0.1,
  advice:
    "A gateway gives positions only, and no ranges. Plug in the tag, and log the output of its shell's `lec` or `les`.",
  createParser(output) {
    let tag: string | undefined;
    let coordinates: (number | undefined)[] = [];
    return parseByLine(output, (text, line) => {
      const topic = TOPIC.exec(text);
      if (topic) [tag, coordinates] = [topic[1], []];
      const found = COORDINATES.map((pattern) => pattern.exec(`${text},`)?.[1]);
      coordinates = found.map((value, n) => (value ? Number(value) : coordinates[n]));
      const round = FRAME_NUMBER.exec(`${text},`)?.[1];
      if (round === undefined) {
        if (!topic && !/^["{}]/.test(text)) line.skip('chatter');
        return;
      }
      const [x, y, z] = coordinates;
      const isFixed = x !== undefined && y !== undefined && z !== undefined;
      line.emit({ round: Number(round), tag, position: isFixed ? [x, y, z] : undefined });
      [tag, coordinates] = [undefined, []];
    });
  },
};
