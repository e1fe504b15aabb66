import { pathLength, predictRange, Row } from '@mint-uwb/estimation';
import type { FactorGraph, Parameter, RangeModel, Variable } from '@mint-uwb/estimation';
import type { Site } from '../site/site';
import type { SiteAnchor } from '../site/site-anchor';
import type { VirtualAnchor } from '../site/virtual-anchor';
import { Height } from '../tag/height';
import type { Keyframe } from '../tag/keyframe';
import { RANGING } from '../tuning';

/** A tag's graph and its newest keyframe. */
export interface TagEstimate {
  readonly graph: FactorGraph<Keyframe>;
  readonly keyframe?: Keyframe;
}

/** A tag's links to the anchors of a site: all that a measurement model knows of the tracker. */
export class Links {
  private readonly links = new Map<string, Link>();
  private height?: Height;

  /** Without a height, the antennas are level. */
  constructor(
    readonly site: Site,
    readonly estimate: TagEstimate,
    private readonly agentHeight?: number,
  ) {}

  /** A link's first measurement says whether its radio is a ranging chip or a sounder. */
  to(id: string, isChip: boolean): Link {
    let link = this.links.get(id);
    if (!link) {
      const { site } = this;
      const anchor = site.anchors.find((other) => other.id === id)!;
      if (this.agentHeight !== undefined) this.height ??= new Height(this.agentHeight, isChip);
      const height = anchor.height === undefined ? undefined : this.height;
      link = new Link(
        anchor,
        this.estimate,
        site.offsetOf(anchor, isChip),
        isChip ? site.scale : undefined,
        height,
      );
      this.links.set(id, link);
    }
    return link;
  }
}

/** How ranges are measured between one tag and one anchor. */
export class Link {
  private readonly row = new Row();
  /** Whether a chip's anchor was placed too well for its ranges to matter, which spares two columns. */
  private readonly isSurveyed: boolean;

  constructor(
    readonly anchor: SiteAnchor,
    private readonly estimate: TagEstimate,
    readonly offset: Parameter,
    private readonly scale?: Parameter,
    readonly height?: Height,
  ) {
    const isFine = (coordinate: Parameter): boolean =>
      estimate.graph.covariance(coordinate, coordinate) < RANGING.fineSurvey ** 2;
    this.isSurveyed = scale !== undefined && anchor.place?.every(isFine) === true;
  }

  /** The range equation's terms for a VA at (x, y), with the agent at its last height unless `z` is given. */
  model(
    { x, y }: { x: number; y: number },
    z = this.height?.asOf(this.estimate.keyframe),
  ): RangeModel {
    const heightSquared = z ? (z.value - this.anchor.height!) ** 2 : 0;
    return { x, y, heightSquared, scale: 1 + (this.scale?.value ?? 0), offset: this.offset.value };
  }

  /** The range from (x, y) to a VA. Adds its slopes to a row, with those by x and y given to `agent`. */
  linearise(
    row: Row,
    source: VirtualAnchor,
    x: number,
    y: number,
    agent: readonly Variable[],
    z?: Variable,
  ): number {
    const model = this.model(source.locate(), z);
    const range = predictRange(model, x, y);
    const length = pathLength(model, range);
    const byX = (model.scale * (x - model.x)) / length;
    const byY = (model.scale * (y - model.y)) / length;
    if (!(this.isSurveyed && source.isDirect)) source.addSlopes(row, -byX, -byY);
    row.add(this.offset, 1);
    if (this.scale) row.add(this.scale, length);
    if (z) row.add(z, (model.scale * (z.value - this.anchor.height!)) / length);
    row.add(agent[0], byX);
    row.add(agent[1], byY);
    return range;
  }

  /**
   * What the map adds to the variance of that range. Much of a map's error is shared with the agent's
   * position and cancels in the range, so the lesser of the two views counts.
   */
  mapVariance(source: VirtualAnchor, x: number, y: number): number {
    const { graph, keyframe } = this.estimate;
    const row = this.row.clear();
    this.linearise(row, source, x, y, keyframe?.state ?? source.place, this.height?.asOf(keyframe));
    const withAgent = keyframe ? graph.variance(row) : Infinity;
    row.count -= 2;
    return Math.min(withAgent, graph.variance(row));
  }
}
