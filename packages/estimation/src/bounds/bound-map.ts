import type { Anchor } from '@mint-uwb/geometry';
import { type BoundOptions, type BoundSetup, createPathModel } from './anchor-information';
import { FisherInformation } from './fisher-information';
import { type AreaOptions, type CellGrid, floorArea } from './floor-area';

export interface BoundMapOptions extends BoundOptions, AreaOptions {
  /** A place is covered if its bound is at most this, in metres. The default is 0.05. */
  readonly target?: number;
}

/** The position error bound over a floor. */
export interface BoundMap extends CellGrid {
  /** The bound at each cell's centre, in metres: infinite where there is no fix, and NaN outdoors. */
  readonly values: Float64Array;
  /** In metres. */
  readonly target: number;
  /** The share of the indoor cells whose bound meets the target. */
  readonly coverage: number;
  /** The median and the 90th percentile of the indoor cells, in metres. They may be infinite. */
  readonly median: number;
  readonly p90: number;
  /** With `unknownHeight`, the same for the height. */
  readonly height?: Omit<BoundMap, 'height'>;
}

export interface BoundMapper {
  /** The map for some anchors, by default the set-up's. Those that stand as in the last call cost nothing. */
  map(anchors?: readonly Anchor[]): BoundMap;
}

export const DEFAULT_TARGET = 0.05;

/** Maps the bound over one plan again and again, as for an anchor that is being dragged. */
export function createBoundMapper(setup: BoundSetup, options: BoundMapOptions = {}): BoundMapper {
  const { target = DEFAULT_TARGET } = options;
  const place = createPathModel(setup, options);
  const { grid, indices, centres } = floorArea(setup, options);
  const information = new FisherInformation(options);
  const mapOf = (varianceAt: (index: number) => number): BoundMap => {
    const bounds = Float64Array.from(indices, (_, i) => Math.sqrt(varianceAt(i)));
    const values = new Float64Array(grid.columns * grid.rows).fill(NaN);
    indices.forEach((cell, i) => (values[cell] = bounds[i]));

    bounds.sort();
    const quantile = (share: number): number => bounds[Math.ceil(share * bounds.length) - 1];
    const coverage = bounds.filter((bound) => bound <= target).length / bounds.length;
    return { ...grid, values, target, coverage, median: quantile(0.5), p90: quantile(0.9) };
  };
  let known = new Map<string, Float64Array>();

  return {
    map(anchors = setup.anchors) {
      const placed = anchors.flatMap(({ position, height }) => {
        if (!position) return [];
        const key = String([position, height]);
        return [
          [key, known.get(key) ?? information.field(place(position, height), centres)] as const,
        ];
      });
      known = new Map(placed);

      const sum = information.sum(
        placed.map(([, field]) => field),
        centres.length,
      );
      const horizontal = mapOf((i) => information.squaredBound(sum, i));
      if (!options.unknownHeight) return horizontal;
      return { ...horizontal, height: mapOf((i) => information.heightVariance(sum, i)) };
    },
  };
}
