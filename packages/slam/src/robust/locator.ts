import { GaussianState } from '@mint-uwb/estimation';
import type { RangeCue } from '@mint-uwb/estimation';
import { distance } from '@mint-uwb/geometry';
import type { Point } from '@mint-uwb/geometry';
import { SPEED_OF_LIGHT } from '@mint-uwb/signal';
import type { TrackerSetup } from '../tracker';
import type { Barriers } from './hypotheses/barriers';
import { positionOf, varianceOf } from './hypotheses/hypothesis';
import { HypothesisBank } from './hypotheses/hypothesis-bank';
import { Seeder } from './hypotheses/seeds';
import type { Seed } from './hypotheses/seeds';
import { TrackHealth } from './hypotheses/track-health';
import { Agility } from './motion/agility';
import { VAGUE_VARIANCES } from './motion/motion-model';
import type { MotionModel } from './motion/motion-model';
import type { Stride } from './motion/odometer';
import { associate } from './sensing/association';
import type { Outcome } from './sensing/association';
import type { Expect, Expectation } from './sensing/expectation';
import type { Link } from './sensing/link';

/** In metres and radians: how good a given start is. */
const START_SIGMA = 0.05;
const START_HEADING_SIGMA = 0.01;
/** Seeds beyond the meetings of first paths: when a search begins, and in each tenth of a second of it. */
const FIRST_SEEDS = 150;
const MORE_SEEDS = 12;
const SEEDING_INTERVAL = 0.099;
/** In seconds: how often a healthy track is checked against the meetings of first paths. */
const CHECK_INTERVAL = 1;
/** The log-odds of a seed against a leader that fits, and against one that does not. */
const SEED_ODDS = -11;
const SEED_ODDS_WHEN_FAILING = -3;
/** In seconds: even for a standing agent, the channel is new again after this long. */
const CHANNEL_MEMORY = 2;
/** In wavelengths: diffuse multipath is new again after this far. */
const DECORRELATION = 0.8;
/** In metres, and in metres a second: an answer further off than these allow is another answer. */
const JUMP = 0.4;
const TOP_SPEED = 3;
/** In metres. A leader that ends this near its forecast hears the paths that were expected there. */
const FORESEEN = 0.04;

/** The state that a run begins with, and its variances. */
export function startState({
  start = [0, 0],
  startHeading,
}: TrackerSetup): [mean: number[], variances: number[]] {
  const headingVariance =
    startHeading === undefined ? VAGUE_VARIANCES[4] : START_HEADING_SIGMA ** 2;
  return [
    [...start, 0, 0, startHeading ?? 0],
    [START_SIGMA ** 2, START_SIGMA ** 2, ...VAGUE_VARIANCES.slice(2, 4), headingVariance],
  ];
}

/** Decides where the agent is in the map as it stands, and whether that can be trusted. */
export class Locator {
  readonly bank: HypothesisBank;
  readonly health: TrackHealth;
  readonly agility = new Agility();
  /** From 0 to 1: how much of an independent look at the channel the last frame was. */
  novelty = 1;
  private readonly seeder = new Seeder();
  private readonly decorrelation: number;
  private sinceSeeding = 0;
  private hasSwept = false;
  /** The paths that were expected where the last leader was heading. */
  private forecast?: { position: Point; variance: number; expectations: Expectation[] };

  constructor(
    setup: TrackerSetup,
    model: MotionModel,
    barriers: Barriers,
    private readonly expect: Expect,
  ) {
    this.bank = new HypothesisBank(model, barriers);
    this.health = new TrackHealth(setup.start ? 'tracking' : 'searching');
    if (setup.start)
      this.bank.start(new GaussianState(...startState(setup)), setup.startHeading !== undefined);
    this.decorrelation =
      DECORRELATION * Math.min(0.3, SPEED_OF_LIGHT / (setup.pulse?.centerFrequency ?? 1));
  }

  /** Whether the leader is sure enough for the map to learn from. */
  get isConfident(): boolean {
    return this.health.status === 'tracking' && !this.health.isFailing && this.bank.doubt() < 0.1;
  }

  step(links: readonly Link[], elapsed: number, stride?: Stride): void {
    const { bank, health } = this;
    const before = bank.leader;
    const speed = before ? Math.hypot(before.state.mean[2], before.state.mean[3]) : Infinity;
    const isRanging = links.every(({ resolution }) => resolution === 0);
    this.novelty =
      isRanging || elapsed === 0
        ? 1
        : Math.min(1, (speed / this.decorrelation + 1 / CHANNEL_MEMORY) * elapsed);
    const isSearching = health.status !== 'tracking';
    this.forecast = undefined;
    bank.step({
      motion: { elapsed, agility: this.agility.value, stride },
      cuesAt: (position, variance): RangeCue[] => {
        const expectations = this.expect(links, position, variance);
        this.forecast ??= { position, variance, expectations };
        return expectations.filter(({ masked }) => !masked);
      },
      weight:
        isSearching || health.isSuspect
          ? Math.max(this.novelty, Math.min(1, 5 * elapsed))
          : this.novelty,
      seeds: this.seedsFor(links, elapsed),
      seedLogWeight: health.isFailing ? SEED_ODDS_WHEN_FAILING : SEED_ODDS,
      isSearching,
    });
    const { leader } = bank;
    if (!leader) return;
    const reach = JUMP + TOP_SPEED * elapsed + (before ? 3 * Math.sqrt(varianceOf(before)) : 0);
    const isReckoned = stride !== undefined && leader.hasHeading;
    const hasJumped =
      before !== undefined &&
      (leader.lineage !== before.lineage || !isReckoned) &&
      distance(positionOf(before), positionOf(leader)) > reach;
    const heard = links.filter(({ radio }) => radio.place).length;
    health.judge({
      elapsed,
      fit: bank.wasInformed ? leader.fit / heard : undefined,
      doubt: bank.doubt(),
      hasJumped,
      isReckoned,
    });
    if (bank.wasInformed && !isReckoned && health.status === 'tracking')
      this.agility.observe(...leader.correction, elapsed);
  }

  /** Matches the last frame's paths at the leader's position. */
  match(links: readonly Link[]): Outcome[] {
    const { bank, forecast } = this;
    if (!bank.leader) return [];
    const position = positionOf(bank.leader);
    const variance = varianceOf(bank.leader);
    const isForeseen =
      forecast &&
      distance(forecast.position, position) < Math.min(FORESEEN, Math.sqrt(forecast.variance));
    return associate(
      links,
      isForeseen ? forecast.expectations : this.expect(links, position, variance),
      position,
      variance,
    );
  }

  private seedsFor(links: readonly Link[], elapsed: number): Seed[] {
    const { health } = this;
    this.sinceSeeding += elapsed;
    const needsSweep = !this.bank.leader || (health.isFailing && !this.hasSwept);
    const isUneasy = health.status !== 'tracking' || health.isSuspect || health.isFailing;
    if (!isUneasy) this.hasSwept = false;
    if (!needsSweep && this.sinceSeeding < (isUneasy ? SEEDING_INTERVAL : CHECK_INTERVAL))
      return [];
    const seeds = this.seeder.propose(links, needsSweep ? FIRST_SEEDS : isUneasy ? MORE_SEEDS : 0);
    if (links.length > 0) this.sinceSeeding = 0;
    this.hasSwept ||= needsSweep && seeds.length > 0;
    return seeds;
  }
}
