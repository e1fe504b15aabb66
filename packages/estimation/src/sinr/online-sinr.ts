import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { momentSinr, powerAtOneMetre } from './moment-sinr';

export interface SinrWindowOptions {
  /** The window's ends must be this far apart, in metres, or its samples are too alike. Default 0.9. */
  readonly minDistance?: number;
  /** Beyond this many metres the channel is no longer the same. Default 1. */
  readonly maxDistance?: number;
  /** The fewest amplitudes that give an estimate. Default 15. */
  readonly minSamples?: number;
  /** Amplitudes from places closer than this, in metres, repeat each other, and only the first counts. Default 0.01. */
  readonly minSpacing?: number;
}

/** Table 3.2 of Lafer's thesis, which has no `minSpacing`. */
export const SINR_WINDOW_DEFAULTS: Required<SinrWindowOptions> = {
  minDistance: 0.9,
  maxDistance: 1,
  minSamples: 15,
  minSpacing: 0.01,
};

/** An agent that circles on the spot never leaves the window. This bounds its memory. */
const MOST_PLACES = 256;

interface History {
  /** The numbers of the places at which the path was heard, ascending. */
  readonly places: number[];
  readonly powers: number[];
}

/** Estimates the SINRs of paths over the last metre or so of a walk. A `Key` names a path. */
export class OnlineSinr<Key> {
  private readonly options: Required<SinrWindowOptions>;
  private readonly histories = new Map<Key, History>();
  private readonly window: Point[] = [];
  /** The number of the window's first place, counted over the whole walk. */
  private firstPlace = 0;

  constructor({
    minDistance = SINR_WINDOW_DEFAULTS.minDistance,
    maxDistance = SINR_WINDOW_DEFAULTS.maxDistance,
    minSamples = SINR_WINDOW_DEFAULTS.minSamples,
    minSpacing = SINR_WINDOW_DEFAULTS.minSpacing,
  }: SinrWindowOptions = {}) {
    this.options = { minDistance, maxDistance, minSamples, minSpacing };
  }

  /** Call once a frame, before `add` and `estimate`. */
  moveTo(position: Point): void {
    const { window, options } = this;
    const last = window.at(-1);
    if (last && distance(last, position) < options.minSpacing) return;
    window.push(position);
    let start = window.length - 1;
    const earliest = Math.max(0, window.length - MOST_PLACES);
    while (start > earliest && distance(window[start - 1], position) <= options.maxDistance)
      start--;
    window.splice(0, start);
    this.firstPlace += start;
  }

  /** Notes a path's magnitude and length here. Leave out paths that overlap another. */
  add(key: Key, amplitude: number, range: number): void {
    const place = this.firstPlace + this.window.length - 1;
    const history = this.recent(key) ?? { places: [], powers: [] };
    this.histories.set(key, history);
    if (history.places.at(-1) === place) return;
    history.places.push(place);
    history.powers.push(powerAtOneMetre(amplitude, range));
  }

  /** A power ratio, or `undefined` while the window is too short or holds too few amplitudes. */
  estimate(key: Key): number | undefined {
    const { window, options } = this;
    const history = this.recent(key);
    if (!history || history.powers.length < options.minSamples) return undefined;
    if (distance(window[0], window[window.length - 1]) < options.minDistance) return undefined;
    return momentSinr(history.powers);
  }

  /** Frees the memory of a path that is gone for good. */
  forget(key: Key): void {
    this.histories.delete(key);
  }

  private recent(key: Key): History | undefined {
    const history = this.histories.get(key);
    while (history && history.places[0] < this.firstPlace) {
      history.places.shift();
      history.powers.shift();
    }
    return history;
  }
}
