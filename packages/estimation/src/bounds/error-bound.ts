import type { Covariance, Point } from '@mint-uwb/geometry';
import {
  type BoundOptions,
  type BoundPath,
  type BoundSetup,
  covarianceOf,
  createPathModel,
  informationOf,
  squaredBound,
} from './anchor-information';

/**
 * The Cramér-Rao bound on the position from one frame, with diffuse multipath and path overlap. It
 * is local: it assumes that every path is matched with its own VA, and knows of no mirror ambiguity.
 */
export interface ErrorBound {
  /** The least root-mean-square error, in metres. Infinite where the paths do not fix both directions. */
  at(point: Point): number;
  /** The least covariance, where the bound is finite. */
  covariance(point: Point): Covariance | undefined;
  /** The paths that the bound rests on, each with its anchor's id. */
  paths(point: Point): (BoundPath & { readonly anchor: string })[];
}

export function createErrorBound(setup: BoundSetup, options: BoundOptions = {}): ErrorBound {
  const place = createPathModel(setup, options);
  const links = setup.anchors.flatMap(({ id, position, height }) =>
    position ? [{ anchor: id, pathsAt: place(position, height) }] : [],
  );
  const paths: ErrorBound['paths'] = (point) =>
    links.flatMap(({ anchor, pathsAt }) => pathsAt(point).map((path) => ({ anchor, ...path })));
  return {
    at: (point) => Math.sqrt(squaredBound(...informationOf(paths(point), point))),
    covariance: (point) => covarianceOf(informationOf(paths(point), point)),
    paths,
  };
}

/** The bound at one point, in metres. For many points, `createErrorBound` traces the plan only once. */
export function positionErrorBound(
  setup: BoundSetup,
  point: Point,
  options?: BoundOptions,
): number {
  return createErrorBound(setup, options).at(point);
}
