import { encodeNpyHeader, encodeNpyRows, formatScene } from '@mint-uwb/formats';
import type { FrequencyResponse } from '@mint-uwb/signal';
import { EXAMPLE_SCENES, simulate } from '@mint-uwb/simulation';

/** A name that would run a script if it were ever taken for markup. */
export const MARKUP = '<img src=x onerror=console.error(1)>';

/** Two seconds of a walk in the L room, and the files that record it. */
export function shortWalk() {
  const room = EXAMPLE_SCENES['l-room'];
  const anchors = [{ ...room.anchors[0], id: MARKUP }, room.anchors[1]];
  const walk = simulate({ ...room, anchors }, { duration: 2 });
  const frames = [...walk.frames];
  const { startFrequency, frequencyStep, bins } = walk.channel.grid;
  const responses = frames.flatMap((frame) => frame.measurements as readonly FrequencyResponse[]);
  const files = {
    'scene.json': formatScene({
      ...walk.setup,
      measurements: {
        kind: 'frequency-response',
        file: 'data/response.npy',
        startFrequency,
        frequencyStep,
        frameInterval: walk.frameInterval,
      },
    }),
    'response.npy': Buffer.concat([
      encodeNpyHeader([frames.length, anchors.length, bins], 'complex64'),
      encodeNpyRows(
        responses.map(({ values }) => values),
        'complex64',
      ),
    ]),
    'truth.csv': [
      'time,x,y',
      ...walk.truth.map(({ time, position }) => [time, ...position].join()),
    ].join('\n'),
  };
  return { ...walk, frames, files };
}
