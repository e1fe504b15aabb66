import { FactorGraph } from '@mint-uwb/estimation';
import type { PositionGuess } from '@mint-uwb/estimation';
import type { Point } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import type { TrackerSetup } from '../../tracker';
import { Links } from '../models/link';
import type { Birth, Evidence } from '../models/measurement-model';
import { MEASUREMENT_MODELS } from '../models/models';
import type { RobustSettings } from '../options';
import { loadSite } from '../site/load-site';
import { jointLikelihood } from '../tag/locator';
import { BIRTHS, INTEGRITY, MOTION } from '../tuning';

/** A set-up, and what must be done to each frame for it to hold. */
export interface Scene {
  readonly setup: TrackerSetup;
  readonly repair: (frame: Frame) => Frame;
}

/** A frame that was kept for an audit, and where the tracker had its tag. */
export interface Sample {
  readonly frame: Frame;
  readonly tracked?: Point;
}

/** The share of an anchor's strong paths that do not show, over the anchors. */
export interface Misfit {
  readonly least: number;
  readonly most: number;
  /** The most among those that miss more than the scene itself foresees, as it does of faint paths. */
  readonly unforeseen: number;
}

/** Scores a scene on a few frames, each placed on its own, in a site that has learnt nothing. */
export class Trial {
  readonly links: Links;
  private readonly evidence: Evidence[][];

  constructor(
    readonly scene: Scene,
    settings: RobustSettings,
    readonly samples: readonly Sample[],
  ) {
    const { setup, repair } = scene;
    const site = loadSite(setup, { ...settings, initialMap: undefined, map: 'refine' });
    const links = (this.links = new Links(site, { graph: new FactorGraph() }, setup.agentHeight));
    const models = MEASUREMENT_MODELS.map((create) =>
      create(links, { map: 'refine', pulse: setup.pulse }),
    );
    this.evidence = samples.map(({ frame }) =>
      models.flatMap((model) => model.read(repair(frame)) ?? []),
    );
  }

  /** The mean log-likelihood ratio of a frame at its best place. A `quick` score takes only the first and the last. */
  score(quick = false): number {
    const indices = quick ? [0, this.samples.length - 1] : [...this.samples.keys()];
    return indices.reduce((sum, k) => sum + (this.place(k)?.logWeight ?? 0), 0) / indices.length;
  }

  /** The same, with the agent held to the way that it can have come from a start. */
  scoreFrom(position: Point, time: number): number {
    const scores = this.samples.map(({ frame }, k) => {
      const variance = MOTION.startSigma ** 2 + (INTEGRITY.startSpeed * (frame.time - time)) ** 2;
      return this.place(k, [{ position, variance }])?.logWeight ?? 0;
    });
    return scores.reduce((a, b) => a + b) / scores.length;
  }

  misfit(): Misfit {
    const sums = new Map<string, [missed: number, expected: number, foreseen: number]>();
    this.evidence.forEach((parts, k) => {
      const guess = this.place(k);
      for (const part of parts) {
        const association = guess && part.associate([guess.x, guess.y], (guess.xx + guess.yy) / 2);
        for (const { anchor, expected, missed, foreseen = 0 } of association?.shortfalls?.() ??
          []) {
          const [a, b, c] = sums.get(anchor) ?? [0, 0, 0];
          sums.set(anchor, [a + missed, b + expected, c + foreseen]);
        }
      }
    });
    if (sums.size === 0) return { least: 1, most: 1, unforeseen: 1 };
    const anchors = [...sums.values()];
    const shares = anchors.map(([missed, expected]) => missed / expected || 0);
    return {
      least: Math.min(...shares),
      most: Math.max(...shares),
      unforeseen: Math.max(0, ...shares.filter((_, k) => anchors[k][0] > anchors[k][2])),
    };
  }

  private place(k: number, births = this.birthsOf(k)): PositionGuess | undefined {
    let best: PositionGuess | undefined;
    for (const { position, variance } of births) {
      const [x, y] = position;
      const [guess] =
        jointLikelihood(
          this.evidence[k],
          position,
          variance,
        )?.({ x, y, xx: variance, xy: 0, yy: variance, logWeight: 0 }) ?? [];
      if (guess && !(best && best.logWeight > guess.logWeight)) best = guess;
    }
    return best;
  }

  /** Where first paths meet. One anchor's meet nowhere, so the tracker's own answer counts too. */
  private birthsOf(k: number): Birth[] {
    const births = this.evidence[k].flatMap((part) => part.births(0));
    const { tracked } = this.samples[k];
    const isNew =
      tracked &&
      births.every(
        ({ position: [x, y] }) => Math.hypot(x - tracked[0], y - tracked[1]) > BIRTHS.patch,
      );
    return isNew ? [...births, { position: tracked, variance: BIRTHS.patch ** 2 }] : births;
  }
}
