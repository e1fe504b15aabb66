import type { Covariance, FeatureMap } from '@mint-uwb/geometry';
import type { Frame } from '@mint-uwb/signal';
import { checkFrame } from '../input/check-frame';
import { checkSetup } from '../input/check-setup';
import { LinkMonitor } from '../input/link-monitor';
import { TrackerError } from '../tracker';
import type { Estimate, Fix, LinkDetail, Tracker, TrackerSetup, TrackerWarning } from '../tracker';
import { persistentError, sum } from './fit/persistent-error';
import { Barriers } from './hypotheses/barriers';
import { guessOf, positionOf } from './hypotheses/hypothesis';
import type { Hypothesis } from './hypotheses/hypothesis';
import { MirrorWatch } from './hypotheses/mirror-watch';
import { Locator } from './locator';
import type { Building } from './map/building';
import { exportMap } from './map/export-map';
import { initialBuilding } from './map/initial-building';
import { Mapper } from './mapper';
import { LONGEST_STEP, MotionModel } from './motion/motion-model';
import { Odometer, strideBetween } from './motion/odometer';
import type { OdometryPose } from './motion/odometer';
import { robustSettings } from './options';
import type { RobustOptions } from './options';

import type { Observation, Outcome } from './sensing/association';
import { expectPaths } from './sensing/expectation';
import type { Expect } from './sensing/expectation';
import { learn } from './sensing/learning';
import type { Link } from './sensing/link';
import { describeLink } from './sensing/link-details';
import { OffsetProbe } from './sensing/offset-probe';
import { Receivers } from './sensing/receivers';
import { Smoother } from './smoother';

/**
 * The default method. A frame's paths go first to the locator, whose hypotheses settle roughly where
 * the agent is, and with that which path is which. The mapper then takes the matched ranges into one
 * estimate of agent and map, and looks for new features among the rest.
 */
class RobustTracker implements Tracker {
  private readonly building: Building;
  private readonly barriers: Barriers;
  private readonly monitor: LinkMonitor;
  private readonly receivers: Receivers;
  private readonly odometer: Odometer;
  private readonly locator: Locator;
  private readonly mapper: Mapper;
  private readonly probe: OffsetProbe;
  private readonly mirrorWatch: MirrorWatch;
  private readonly smoother?: Smoother;
  /** The error that all features of a saved map share, which their own sigmas cannot express. */
  private readonly sharedError: Covariance;
  private last?: { estimate: Estimate; links: Link[]; outcomes: Outcome[]; pose?: OdometryPose };

  constructor(
    private readonly setup: TrackerSetup,
    options: RobustOptions,
  ) {
    checkSetup(setup, options);
    const settings = robustSettings(options);
    const model = new MotionModel();
    this.building = initialBuilding(setup, settings);
    if (!setup.start && this.building.radios.every(({ place }) => !place)) {
      throw new TrackerError(
        'no anchor has a position, so a start is needed to fix the coordinates',
      );
    }
    this.barriers = new Barriers(this.building.walls);
    this.monitor = new LinkMonitor(setup.anchors);
    this.receivers = new Receivers(this.building.radios, setup, settings);
    this.odometer = new Odometer(setup.startHeading !== undefined);
    this.mapper = new Mapper(setup, settings.map, this.building, model);
    this.locator = new Locator(setup, model, this.barriers, this.expect);
    this.probe = new OffsetProbe(this.expect);
    this.mirrorWatch = new MirrorWatch(this.building);
    if (settings.smoothing)
      this.smoother = new Smoother(setup, model, this.mapper.joint, this.barriers, this.expect);
    const saved =
      settings.initialMap?.anchors.map(({ covariance: [xx, , yy] }) => (xx + yy) / 2) ?? [];
    const shared = saved.length > 0 ? Math.min(...saved) : 0;
    this.sharedError = [shared, 0, shared];
  }

  step(frame: Frame): Estimate {
    const { locator, mapper, last } = this;
    const { time } = frame;
    checkFrame(frame, this.setup, last?.estimate.time);
    const { usable, warnings } = this.monitor.inspect(frame);
    const links = this.receivers.read(usable, time);
    const pose = this.odometer.advance(time, frame.odometry);
    const elapsed = Math.min(LONGEST_STEP, time - (last?.estimate.time ?? time));

    locator.step(links, elapsed, strideBetween(last?.pose, pose));
    const { leader } = locator.bank;
    const agility = locator.agility.value;
    mapper.pass(elapsed, agility, leader?.jumpVariance ?? 0, locator.novelty);
    const outcomes = locator.match(links);
    const observations = outcomes.flatMap((outcome) => outcome.observations);
    const isTrusted = leader !== undefined && locator.isConfident;
    const isProbed = isTrusted && this.probe.observe(links, positionOf(leader));
    // The first frame is a keyframe in any case, because the given start belongs to it.
    const isKeyframe = isTrusted && mapper.isDue && ((links.length > 0 && !isProbed) || !last);
    const keyframe = isKeyframe
      ? mapper.add({ time, links, observations: isProbed ? [] : observations, leader, pose })
      : undefined;
    if (keyframe && !isProbed) learn(outcomes, mapper.joint.position, keyframe.novelty);

    const fix = leader && this.fixOf(leader, observations, keyframe !== undefined);
    const estimate = this.estimateOf(time, fix, warnings);
    this.smoother?.record({
      estimate,
      links,
      pose,
      agility,
      novelty: locator.novelty,
      leader,
      isTrusted,
      observations,
      keyframe,
    });
    this.last = { estimate, links, outcomes, pose };
    if (fix && isTrusted && !leader.hasHeading) this.mirrorWatch.observe(time, fix);
    return this.mirrorWatch.qualify(estimate);
  }

  links(): LinkDetail[] {
    if (!this.last) return [];
    const { links, outcomes, estimate } = this.last;
    return links.map((link) =>
      describeLink(link, this.receivers.responseOf(link.radio), outcomes, estimate.fix?.position),
    );
  }

  map(): FeatureMap {
    return exportMap(this.building, this.mapper.joint);
  }

  smooth(): Estimate[] {
    if (!this.smoother)
      throw new TrackerError('smooth() needs a tracker made with { smoothing: true }');
    return this.smoother
      .smooth(this.sharedError)
      .map((estimate) => this.mirrorWatch.qualify(estimate));
  }

  private readonly expect: Expect = (links, position, variance) =>
    expectPaths(this.building, links, position, variance, this.mapper.joint.mapVariance);

  private fixOf(
    leader: Hypothesis,
    observations: readonly Observation[],
    isKeyframe: boolean,
  ): Fix {
    const { joint } = this.mapper;
    const { x, y, xx, xy, yy } = guessOf(leader.state);
    const terms = [
      this.locator.bank.spread(),
      persistentError(observations, [x, y]),
      this.sharedError,
    ];
    // The leader is placed relative to the map. The map's own error is in the joint estimate.
    if (!isKeyframe) terms.push([xx, xy, yy]);
    if (joint.window.length > 0) terms.push(joint.positionCovariance);
    return {
      position: [x, y],
      velocity: [leader.state.mean[2], leader.state.mean[3]],
      covariance: sum(...terms),
    };
  }

  private estimateOf(time: number, fix: Fix | undefined, warnings: TrackerWarning[]): Estimate {
    const { health } = this.locator;
    const before = this.last?.estimate;
    if (!fix) return { time, status: health.status, warnings };
    if (before?.status !== 'tracking' || health.status !== 'tracking')
      return { time, status: health.status, fix, warnings };
    return {
      time,
      status: 'tracking',
      fix: { ...fix, position: this.barriers.stop(before.fix!.position, fix.position) },
      warnings,
    };
  }
}

export function createRobustTracker(setup: TrackerSetup, options: RobustOptions = {}): Tracker {
  return new RobustTracker(setup, options);
}
