// Every number that the robust tracker's behaviour depends on, each with its unit and its reason.
// A weight in nepers (Np) is a natural logarithm of odds. A "look" is one independent view of the
// channel. A noise level has a confidence and a memory in degrees of freedom, and limits on its ratio.

import type { NoiseLevelOptions, Tails } from '@mint-uwb/estimation';
import type { Material } from '@mint-uwb/geometry';

const level = (confidence: number, least: number, most: number, memory = 0): NoiseLevelOptions => ({
  confidence,
  memory,
  limits: [least ** 2, most ** 2],
});

/** A prior that holds while the data agree, and gives way when they insist: Student's t, in effect. */
export const HEAVY_TAILED = { ...level(4, 1, 30), isCautious: true };

export const MOTION = {
  startSigma: 0.05, // m. What a scene promises of its start.
  startHeadingSigma: 0.01, // rad. A heading that was set up along a wall or a mark.
  vagueSigma: 1, // m and m/s. A state that says nothing: a metre, and a brisk walk.
  longestStep: 5, // s. The velocity says nothing after a longer pause, so it counts as this long.
  accelerationDensity: 0.3, // m²/s³. A steady walk; the level reaches from creeping to a swung trolley.
  accelerationLevel: level(1, 0.1, 8, 10),
  leastVariance: 1e-8, // It keeps the process noise invertible between two frames of one time.
  manoeuvreRate: 0.15, // 1/s. Corners, starts and stops.
  manoeuvreFromRest: 1.2, // m²/s². The change of velocity in setting off.
  manoeuvreAtSpeed: 2, // Squares of the speed. That in a right-angled turn.
  fastestTurn: 2.5, // m/s. What goes faster than a runner does not turn on the spot.
  coasting: 1, // s. With nothing measured, the agent is taken to slow down over this time.
};

export const HEIGHT = {
  mountedSigma: 0.02, // m. A sounder's antenna is on a stand. If it swayed, floor echoes would pass for walls'.
  givenSigma: 0.15, // m. A chip's given height is a typical one, of an antenna somewhere inside a case.
  typical: 1.1, // m. Where a hand holds a tag: the first guess of a height that is not given,
  unknownSigma: 0.6, // m. and how far from it tags are kept.
  onePlane: 0.3, // m. Anchors within this of one height cannot tell above from below.
  clearance: 0.5, // m. The first guess stays this far from their plane.
  floorSlack: 0.3, // m. Errors can put a tag that lies on the floor this far under it.
  firstSigma: 2, // m. A tag may lie anywhere when it is switched on, until it is carried off.
  swaySigma: 0.3, // m. A hand or a drone; the level reaches up to a climb.
  swayDistance: 2, // m. The way after which it is high or low anew,
  swayTime: 100, // s. or the time: what stands mostly keeps its height.
  wanderTime: 3, // s. But it may be lifted or put down on the spot, by about its sway in this time.
  swayLevel: level(2, 0.7, 3, 20),
};

export const ODOMETRY = {
  scaleSigma: 0.01, // A wheel's radius.
  turnScaleSigma: 0.03, // The track width, or a gyroscope's gain.
  turnRateSigma: 0.005, // rad/s. A MEMS gyroscope's bias, 0.3° a second.
  curvatureSigma: 0.003, // rad/m. Wheels half a metre apart, whose radii differ by a part in 700.
  idleSpeed: 0.02, // m/s. Under this speed
  idleTurnRate: 0.02, // rad/s. and this rate, a turn may be nothing but drift.
  idleShareSigma: 0.1, // Mostly it is. The prior is heavy-tailed, for a robot that creeps round a bend.
  leverArmSigma: 0.3, // m. How far the antenna is ahead of the point that the agent turns about.
  slipPerMetre: 0.015 ** 2, // m²/m. Wheels on an uneven floor.
  slipPerSecond: 0.005 ** 2, // m²/s. A vehicle that reports no motion may still rock or be nudged.
  headingPerMetre: 0.002 ** 2, // rad²/m. One wheel slips more than the other.
  headingPerRadian: 0.01 ** 2, // rad²/rad. Wheels scrub in a turn.
  headingPerSecond: 0.001 ** 2, // rad²/s. A gyroscope's random walk.
  noiseLevel: level(5, 0.1, 10, 200), // Of slip and of heading: from a fibre gyroscope to bare wheels.
  unseenAcceleration: 1, // m/s². How wrong it can be to carry odometry on past its last step.
  speedSigma: 0.1, // m/s. How well one step gives the velocity.
  shortestStep: 1e-3, // s. A shorter step gives no speed.
  stale: 1.2, // s. Older odometry says nothing about the present.
  alignmentWalk: 0.5, // m. The least walk that gives a first heading,
  alignmentSigmas: 10, // which must also be this many sigmas of the position.
  alignmentSigma: 0.3, // rad. How good that heading is.
};

export const HYPOTHESES = {
  whileTracking: 5, // How many are kept: a best one, its manoeuvres and a challenger.
  whileSearching: 32, // Enough for the symmetries of a room.
  depth: 14, // Np. One that is this far behind never comes back.
  same: 3, // Squared sigmas. Hypotheses this close are merged.
  distinct: 0.3, // m. Further apart than this, and than their errors, they are different answers.
  distinctSigmas: 9, // Squared sigmas.
  sameView: 0.25, // m. Hypotheses this close see the same paths.
  fitTolerance: 0.1, // Share of the best fit. The map's errors can do as much, so a search ignores it,
  tieBreak: 0.05, // but for this share, which keeps the better of two near twins ahead.
  handicap: 1.5, // Np a frame. Without it, a mirror image that fits as well would take over by luck.
  leadMemory: 2, // s. In a search, a lead that no new frame backs up fades over this time.
  searchRate: 5, // Looks a second. A search must end even if the agent stands.
  wallCrossing: -3, // Np. A plan's wall is evidence, not a law: doors are missing from plans.
  vaguest: 30, // m. A position gets no vaguer, however long nothing is heard.
};

export const BIRTHS = {
  first: 150, // Births beyond the meetings of first paths, when a search begins,
  more: 12, // and in each interval of it.
  interval: 0.099, // s. Just under a frame at 10 Hz.
  checkInterval: 1, // s. How often a healthy track is checked against the meetings of first paths.
  odds: -11, // Np against a best hypothesis that fits,
  oddsWhenFailing: -3, // and against one that does not.
  modes: 2, // The modes that one birth may leave.
  patch: 0.22, // m. A birth stands for a patch of this radius, over which ranges are nearly linear.
  slack: 0.5, // m. How far a radio's offset can put the agent outside the first path's circle.
  mostAnchors: 4, // The nearest anchors give the best meetings.
  freshness: 0.5, // s. A range this old still serves, for radios that poll one anchor at a time.
};

export const STATUS = {
  shortMemory: 0.3, // s. Of how well the best hypothesis fits lately,
  longMemory: 5, // s. and of how well it usually does.
  suspect: 0.3, // Share of the usual fit. Two such frames start a search,
  failing: 0.15, // and under this share the track is no longer confirmed.
  leastFit: 0.3, // Np a link. Clutter fits about this well by chance.
  patience: 0.7, // s. A track that nothing confirms for this long is lost.
  probation: 0.25, // s. A new answer must lead for this long,
  probationFrames: 3, // and for this many frames, before it is believed.
  sure: 0.02, // The probability of another answer under which a search ends,
  trusted: 0.1, // under which the map learns,
  unsure: 0.3, // and over which a track is not confirmed.
  jump: 0.4, // m. An answer further off than this,
  topSpeed: 3, // m/s. and than a run allows, is another answer.
  mirrorSigmas: 2.5, // An agent this near the anchors' line may have crossed it or turned back.
  crossingSpeed: 0.1, // m/s. One that comes to it this fast is taken to go on,
  crossingSlack: 2, // unless it takes this many times as long as that would.
  collinear: 0.05, // m. Anchors this near one line have no side.
};

export const WINDOW = {
  keyframeLooks: 0.7, // A frame is a keyframe once this much of a look has built up,
  longestGap: 0.5, // s. or after this long.
  mostKeyframes: 600, // While features are looked for. These two bound the time of a fit.
  mostFactors: 7000,
  cut: 0.3, // The share of a full window that is marginalised.
  shortestInterval: 8, // Keyframes between fits: few while the map is young and poorly linearised,
  longestInterval: 150, // and many once it is not,
  intervalShare: 0.25, // but no fewer than this share of the window,
  intervalGrowth: 1.5, // or this many times the keyframes since the map changed.
  settled: 80, // Keyframes without a new feature, after which one iteration is enough.
  routineIterations: 2,
  thoroughIterations: 6, // For a fit that takes in a new feature.
  memory: 60, // s. Errors of place repeat with each lap, so what a short window learnt of radios fades.
  shortInterval: 1, // s. Between fits when no feature is looked for: how soon noise levels follow.
  parametersPerKeyframe: 6, // A fit's last stage is cubic in the parameters, so many of them make it rarer.
};

export const SMOOTHER = {
  rounds: 3, // Times that all frames are matched anew against the fitted track and map.
  iterations: 8,
  tolerance: 0.002, // m.
  mapShift: 0.03, // m. How far the map may have moved since a frame was tracked.
  retraceSpeed: 1.5, // m/s. How far a frame is looked for from the one after it.
  retraceManoeuvre: 0.2, // m²/s². None was looked for in such a frame, so each is allowed a little.
  retraceFit: 1, // Np a link. A frame that fits this well, going backwards, joins the track.
};

/** The errors of a ranging chip. Such chips are sold with ±10 cm; the levels learn each kit's own. */
export const RANGING = {
  commonOffsetSigma: 0.12, // m. The antenna delay that a kit's radios share. Its prior is heavy-tailed.
  tagOffsetSigma: 0.08, // m. How several tags differ. Its prior is heavy-tailed.
  ownOffsetSigma: 0.05, // m. How the radios of one kit differ.
  ownOffsetLevel: { ...level(4, 0.5, 6), isCautious: true },
  fineSurvey: 0.04, // m. An anchor's error under this is lost in its own offset.
  scaleSigma: 0.01, // The bias that follows the received power, as a slope across a room.
  scaleLevel: { ...level(0.5, 1, 10), isCautious: true }, // Other radios than UWB can be per cents off.
  driftSigma: 0.08, // m. Antenna patterns and near reflections: an error of place and attitude,
  driftDistance: 0.5, // m. which is new after this much of the way,
  driftTime: 10, // s. or, as the tag turns and people move, after this long.
  driftLevel: level(2, 1, 10, 2000), // Of a kit. It is never less: residuals miss its slow part.
  linkDriftLevel: level(6, 1, 10, 300), // Of one link, which may be blocked for a while.
  noiseSigma: 0.1, // m. White noise, unless `rangeSigma` is larger. It covers what the model lacks too:
  noiseLevel: level(10, 0.7, 10, 500), // trusted to under 7 cm, jitter passes for knowledge of offsets.
  linkNoiseLevel: level(20, 0.7, 10, 100),
  tails: [8, 3] as Tails, // A blocked path (NLOS) is late, and hardly anything makes one early.
  wallDelay: 0.15, // m. What a planned wall adds to a range,
  wallDelaySigma: 0.1, // m. how little that is known at first,
  wallDriftSigma: 0.15, // m. and how much it varies with the angle.
  detection: 0.95, // The share of ranges that are no gross error.
  outlierDensity: 0.01, // 1/m. The rest, spread over some metres.
  lateShare: 0.15, // The share of ranges that something unplanned blocks,
  lateDelay: 0.3, // m. and the mean and sigma of their delay.
  settling: 1, // s. A new track's forecasts, of its height above all, are too poor to stay linearised at.
  linearWithin: 0.5, // m. A forecast this near the answer is good enough to linearise at.
  centreTime: 10, // s. Longer than the track's jitter and the links' drift.
  forgotten: 0.01, // An error whose correlation has fallen to this leaves the estimate.
};

export const TDOA = {
  tails: [4, 4] as Tails, // Either anchor may be the blocked one.
  starts: 12, // Places among and round the anchors from which a birth is sought,
  reach: 1.5, // out to this many times their spread.
  iterations: 12, // Of each such search, whose
  damping: 0.7, // prior is this share as wide after each.
  births: 3, // The best ones are born.
};

export const TAGS = {
  longestSilence: 60, // s. A tag that is silent for this long is dropped. Resting tags report more often.
};

export const PEAKS = {
  threshold: 3, // Power over the floor. Diffuse multipath passes it every other metre, glass half the time.
  offsetSigma: 0.015, // m. The delay of a sounder that was calibrated.
  offsetLevel: { ...level(4, 1, 4), isCautious: true }, // A larger offset is for an audit to find.
  rangeSigma: 0.05, // m. An unlabelled range of which nothing is said.
  tails: [5, 5] as Tails, // Overlap and diffraction throw a peak either way.
  decorrelation: 0.8, // Wavelengths. Diffuse multipath is new again after this far,
  longestWavelength: 0.3, // m. which a baseband pulse does not stretch,
  channelMemory: 2, // s. or, for a standing agent, after this long.
  efficiency: 1.5, // The CRLB of a range is for an ideal estimator on a known floor. This is the allowance.
  leastSigma: 0.02, // Pulse lengths. What distortion by antennas and walls leaves of the strongest path.
  typicalSigma: 0.2, // Pulse lengths. A peak near the threshold.
  specularClutter: 0.25, // Peaks a metre from furniture, floor and ceiling,
  clutterTail: 0.8, // and the exponent of the tail of their powers.
  earlyClutter: 1, // Peaks a metre more of them just behind the direct path,
  earlyLength: 2.5, // m. fading over this far.
  anyLevelDensity: 0.2, // 1/Np. The amplitude of a path of which nothing is known: flat over 45 dB.
  faintDetection: 0.5, // How often a path as strong as the threshold is detected.
  diffuseSinr: 11, // Among some hundred delays, diffuse multipath hardly ever peaks higher over its floor.
  noiseRatio: 30, // Power over the lowest floor. Among some hundred delays, noise hardly ever peaks higher.
  significant: Math.log(4), // Np. A path within 12 dB of the strongest is no noise.
  falseRanges: 2, // A frame's false ranges among unlabelled ones at first,
  leastFalseRanges: 0.3, // at least,
  clutterMemory: 30, // and the frames over which that is learnt.
  rangeSpan: 10, // m. What they spread over at first,
  spanDecay: 1e-4, // and the share of the longest range that each new one forgets.
  chipSigma: 1 / 3, // Pulse lengths. A DW1000's peaks, whose pulse is not quite the assumed one.
  chipDirect: 1.5, // Pulse lengths. Peaks this near its own range are the direct path.
  ringingLevel: 0.7, // It rings after a strong path, with lobes of this share of the amplitude
  ringingLength: 2.5, // m. that fade over this far.
  foreseen: 0.04, // m. An agent this near its forecast has the paths that were predicted there.
};

export const PATHS = {
  shadowDelay: 0.04, // m. A direct path mostly bends round a heavy wall, with little delay,
  shadowSigma: 0.15, // m. but may be this much later for each.
  wallLoss: 1, // Np. What it takes of its amplitude.
  delayShare: 0.5, // How much a light wall's delay varies with its make and the angle.
  detour: 0.5, // m. A first path that is this much too long is a reflection.
  clearSinr: 25, // A line of sight stands at least this far above its floor.
  nearField: 0.3, // m. Closer than this, the amplitude does not grow.
  levelSigma: 0.25, // Np. How an amplitude changes from frame to frame,
  newLevelSigma: 0.6, // Np. and how little that of a new path is known.
  floorVariance: 0.1, // Np². How the floor under a path changes.
  anyLevelShare: 0.1, // The share of amplitudes that shadows and overlaps throw anywhere.
  freeStrength: -1, // Np. The reflection coefficient that a free VA starts with.
  overtaken: 0.01, // The chance that the direct path comes after a strong peak
  sureSinr: 4, // with at least this SINR.
  falseShare: 0.15, // Of unexplained ranges, the false ones. Only those can precede the direct path.
  merging: 0.7, // Pulse lengths. Two paths this close make one peak,
  pulling: 1.3, // and this close they still pull at each other,
  pull: [0.1, 0.35], // by the gap plus the first of these, and at most by the second.
  leastDetection: 0.05, // Even an unlikely path may be the one that overlaps.
  gate: 5, // Sigmas.
  leastProbability: 0.3, // A less likely match is not worth a factor.
};

export const LEARNING = {
  presenceByOrder: [0.92, 0.75, 0.55, 0.3], // How often a path is there, until experience says otherwise,
  doubtfulPresence: 0.3, // and one that a wall may block or not reach.
  presenceLimits: [0.04, 0.96], // Someone may always step in, and no path is given up for good.
  memory: 12, // Looks. About a metre of walking, over which a reflection keeps its strength.
  residualMemory: 48, // Looks. A variance needs more of them than a mean.
  residualLimit: 3, // Sigmas. One outlier says nothing of a variance.
  gainMemory: 20, // Looks. Of a receiver's gain,
  strengthMemory: 30, // and of a wall's strength.
  gainSteps: [-0.5, 1], // Np. A person in the way must not drag the gain down at once.
  mostEvidence: 150, // Np. It saturates, so that what stops showing is doubted in bounded time.
  evidenceALook: 3, // Np. No single frame proves a path.
  witness: 10, // Np. An anchor that never detected a wall may just have something in its way.
  detected: 0.7, // The probability from which a path counts as detected.
  missWeight: 0.5, // A miss counts less against a wall than a hit for it: a shadow explains it too.
};

export const WALLS = {
  /** Rough amplitude reflection coefficients. They are only where the learning starts. */
  reflectivity: {
    metal: 0.8,
    concrete: 0.4,
    brick: 0.35,
    glass: 0.4,
    plasterboard: 0.3,
    wood: 0.3,
    door: 0.3,
    absorber: 0.01,
  } satisfies Record<Material, number>,
  /** In metres and nepers a face: (refractive index - 1) × thickness at a slant, and about a decibel or two. */
  light: {
    plasterboard: { delay: 0.012, loss: 0.15 },
    wood: { delay: 0.02, loss: 0.3 },
    door: { delay: 0.025, loss: 0.3 },
  } as Partial<Record<Material, { delay: number; loss: number }>>,
  mostLoss: 1, // Np. A reflection that loses more on its way drowns in diffuse multipath.
  unknownReflectivity: 0.4,
  fresnelWidth: 0.6, // m. The first Fresnel zone of an indoor path. A shorter wall reflects in proportion.
  shortestReflector: 0.18, // m. A few wavelengths: a shorter wall scatters, and its image is no use.
  largestAngleSigma: 0.03, // rad. Even a short wall is drawn with the right direction to about this.
  sharedVariance: 0.6, // The share of a planned wall's variance that its side of the room has in common.
  directions: 60, // Walls are parallel if they round to the same one of so many.
  sideDepth: 0.45, // m. Window recesses, door frames and skirting in one side of a room.
  planLevel: level(3, 0.4, 20), // How good a plan is, is learnt from how far its walls must move.
  clearance: 0.12, // m. A leg stops this short of its wall, which may stand behind its planned line.
  reachAlone: 2.5, // m. How far past its seen ends a discovered wall is listened for,
  reachInChain: 1, // m. and how far with a second reflection.
  vagueEnd: 0.25, // m. Its ends are this vague, and block nothing.
  bin: 0.2, // m. The steps of its extent.
  binEvidence: 1.5, // Looks. A bin is wall once it was detected this much more than missed,
  binSaturation: 12, // Looks. and is forgotten in bounded time.
  longestBridge: 2, // m. Two stretches are one wall across a gap that nothing speaks against,
  doorwayBins: 3, // and one bad bin is a passing shadow, but a doorway takes this many.
};

export const MAPS = {
  sharedErrors: 12, // The principal errors that a map keeps: its shift, turn, stretch and offsets.
  leastOwnShare: 1e-4, // Of a variance. Rounding must not leave a feature without an error of its own.
  sameWall: 0.3, // m. A saved wall whose ends are this near a planned wall's is that wall.
  sameLine: 0.005, // m. Saved pieces this near one line are one wall.
  savedEvidence: 60, // Np. A saved VA was confirmed once, and starts well on the way.
  freeEvidence: 45, // Np. What lists a free VA,
  predictedEvidence: 12, // Np. and one that walls predict.
  vaguest: 0.4, // m. A vaguer free VA is not listed.
};

export const INTEGRITY = {
  samples: 5, // Frames of an audit.
  spacing: 0.3, // s. Between them, but for the first audit, which must be quick.
  firstPause: 2, // s. Between audits at first,
  pauseGrowth: 4, // growing by this factor
  longestPause: 30, // s. up to this,
  lostHaste: 4, // and this many times shorter while a track is lost.
  budget: 60, // Frames scored in one frame of tracking: some tens of milliseconds.
  trialCost: 30, // What setting up a rival scene counts as.
  leastWalls: 3, // Fewer walls give too few reflections to judge a scene by,
  leastChips: 4, // and fewer direct ranges leave nothing over once position and offset are fitted.
  suspectFit: 0.35, // The share of an anchor's strong paths that shadows and furniture can hide.
  forecastSpread: 0.1, // How far the paths found in an audit stray from their forecast by chance: one sigma.
  worsening: 0.15, // After a fruitless search, this much more is needed for another.
  goodFit: 0.3, // A better scene that misses less than this ends the search.
  fairFit: 0.55, // One that misses more than this is never believed.
  goodChipFit: 0.1, // Of direct ranges, a rival must miss hardly any.
  hopelessFit: 0.8, // If every anchor misses this much, the scene is in doubt.
  chipMiss: 0.45, // m. A direct range that is further off counts as missing.
  margin: 3, // Np a link. What a rival must gain: the best of some hundred gains this by chance,
  marginShare: 0.25, // and at least this share of the scene's own score.
  chipMargin: 5, // Np a frame. What one more range that fits is worth.
  goodShare: 0.7, // A rival that fits well needs only this share of the margin.
  tie: 1, // Np a frame. A rarer mistake must beat a commoner one by this.
  leastPaths: 2.5, // Strong paths a link. A plan that predicts fewer, as from outside it, lacks the rest.
  heightReach: 1.5, // m. How far another height is looked for.
  startSpeed: 0.7, // m/s. A sigma of the speed at which the agent leaves its start.
  mostSwapped: 8, // Anchors among which pairs are tried.
  offsetReach: 3, // m. A forgotten cable, either way,
  pitch: 0.1, // m. in steps within which peaks still match,
  chipPitch: 0.25, // m. or a chip's ranges do.
  farthest: 30, // m. How far the nearest anchor may be.
  anchorReach: 1.05, // m. How far an anchor or the plan is looked for,
  gridPitch: 0.15, // m. and in what steps.
  contenders: 4, // The best steps are refined.
  leastShift: 0.15, // m. A smaller one is left to the estimate.
  usualOffset: 0.12, // m. Offsets up to this are no mistake in a sounder,
  usualChipOffset: 0.6, // m. or in a chip,
  usualHeight: 0.3, // m. nor is a height's error.
  grossChipOffset: 0.8, // m. A chip's smaller one may be a tag on the floor, and is left to the estimate.
  leastSpread: 1, // m. Ranges that differ by this come from two places.
  sigmas: 2, // An estimate must pass those by this many of its sigmas.
  mostCorrections: 4, // A scene that needs more is past guessing.
  repeats: 4, // A range that repeats exactly this often is stale,
  stuckWay: 0.7, // m. and its anchor stuck once the distance has changed by this.
  mostMixed: 4, // Tags whose rows are told to take turns,
  returns: 12, // once a link has jumped back this often in a row.
  absurd: 10, // m. A range that is off by this, and by the distance itself, is nonsense
  absurdCount: 20, // if that happens this often in a row.
};

export const DISCOVERY = {
  ripeScore: 4, // Np. What a track in range needs before it is given a position,
  ripeWalk: 0.25, // m. with this much of a walk.
  pause: 0.25, // m. The walk between two looks at a track,
  pauseShare: 0.1, // which grows by this share of its length.
  clutterPause: 2, // m. That for a track that turned out to be furniture or an echo.
  scanLength: 2, // m. How far back a scan of bearings goes.
  choreInterval: 3, // Keyframes between two looks at free VAs and walls. It grows while they are idle,
  longestChoreInterval: 25, // up to this.
  patience: 20, // After each so many fruitless tracks, the search rests a keyframe longer,
  longestRest: 3, // up to this.
  headStart: 35, // Np. The most evidence that a new VA brings. The rest it must earn by predicting.
  foundSigma: 3, // m. A found place is left to its ranges: its prior only keeps the fit finite.
  foundWall: { offsetSigma: 2, angleSigma: 0.5 }, // m and rad. The same for a found wall.
  gate: 11, // Squared sigmas.
};

export const RANGE_TRACKS = {
  detection: 0.55, // How often a real path is detected, be it faint or clear.
  giveUp: -2.5, // Np. A track ends under this score,
  decline: 7, // Np. or this far under its best.
  hidden: 0.6, // The likelihood ratio of a track under a peak that the map explains.
  slack: 0.1, // m. Peaks' variances differ, and the gate is that of the first.
  most: 60, // It bounds the work of a frame.
};

export const SEGMENTS = {
  clearDetection: 0.85, // How often a VA in clear view is detected.
  switching: 0.006, // A keyframe's chance that it changes between hidden, faint and clear.
  mostRatio: 30, // No single frame proves a VA: the most that one can multiply the odds by.
  modelVariance: 0.008 ** 2, // m². What a range is allowed beyond the errors of peak and position.
  widestSigma: 0.25, // Pulse lengths. The vaguest peak.
  claimed: 0.9, // A peak that the map explains this surely may hide another.
  rounds: 3, // Of matching and fitting.
  echoHeights: [0.6, 8], // m. Twice the way from an antenna to a floor or a ceiling.
  mostEchoes: 3, // Floor, ceiling, and one to spare for a beam or a table top.
  sameEcho: 1.15, // Squared heights within this ratio are one.
  echoGate: 2.5, // Sigmas,
  echoSlack: 0.015, // m. and what an echo's own range is allowed on top.
};

export const COMPARISON = {
  bearings: 96, // At 2 m of walk, a step between two changes a range by about its sigma.
  scannedPoints: 30, // Of a segment, at most.
  promising: 4, // Np. A bearing that scores less is not followed up,
  hopeless: 0.03, // and one is given up as soon as its odds fall under this.
  contenders: 3, // The bearings that are followed up.
  sameTwin: 0.1, // Share of the way to the mirror image. A contender this near it stands for it.
  leastScore: 30, // Np against clutter. What a new VA must have,
  leastMatches: 14, // from this many peaks.
  margin: 8, // Np. It must beat its mirror image and any echo by this,
  marginShare: 0.06, // plus this share of its score.
  scattererMargin: 4, // Np. A scatterer this much better than the image is believed.
  furnitureOdds: 40, // Np. Furniture is loud near an antenna, so an image there must beat it by this,
  furnitureReach: 2.5, // m. which fades over this far.
  vaguestBearing: 0.05, // rad. A vaguer one is too far from linear for the filter.
  leastBend: 2.5, // Sigmas of the position. The walk must leave its line to tell left from right.
  nearestImage: 0.3, // m. An image this near its anchor is the direct path.
  parentEvidence: 15, // Np. A VA with this much can have echoes.
  proposalScore: 14, // Np. Far less than a blind search needs, because only one place is tried.
  proposalSlack: 0.05, // m. What a proposal may be off by beyond its sigma,
  proposalSigmas: 2.5, // and by how many sigmas.
  cornerSigmas: 1.5, // The same for a corner, which is half as far off as its VA.
  vaguestProposal: 0.5, // m. Also how far past a planned wall's end a corner may be.
};

export const PRUNING = {
  cell: 0.5, // m. A free VA is expected again within a cell in which it was detected
  established: 4, // this often.
  mostAbsences: 30, // Looks. It is removed when its misses there pile up to this,
  hitWeight: 4, // where a hit takes this many of them back.
  mostFree: 16, // Free VAs of an anchor, and discovered walls. They bound the work of a frame.
  mostWalls: 60,
  lastingEvidence: 70, // Np. A VA that never got this far goes when the window has forgotten it:
  forgotten: 5, // when it has fewer matches than this.
  growth: 1.4, // A free VA is compared again when its hits have grown by this factor,
  longestTruce: 500, // or by this number,
  leastMatches: 10, // if the window has this many.
  samePlace: 0.25, // m. Free VAs this close are one.
};

export const WALL_BUILDING = {
  sameImage: 7, // Squared sigmas. Two VAs that are wrongly made one bend the whole map, so the gate is tight,
  imageSlack: 0.06, // m. and what the covariances do not know of.
  nearImage: 0.5, // m. Chains further off than this, and than the next, are not tried.
  nearSigmas: 4,
  reach: 4, // m. How far past its seen ends a wall can be the cause of a path,
  plannedReach: 0.1, // m. a planned one can,
  blockingReach: 1, // m. and one can stand in a path's way.
  mostly: 0.7, // The share of a VA's detections for which a chain of walls must make its path.
  loneEvidence: 70, // Np. One anchor's word makes a wall after this much,
  loneSigma: 0.2, // m. with a VA this sure.
  secondWitness: 30, // Np. With this much from a second anchor, a wall is beyond doubt.
  leastLoss: 0.25, // Np. A wall that reflects takes this much from a path that goes through it.
  samples: 16, // The detections that a test looks at.
};

export const ANCHOR_FINDING = {
  leastRanges: 14, // Two coordinates and an offset, with enough left over to show a wrong place.
  growth: 1.12, // An anchor is looked for again when its ranges have grown by this factor.
  iterations: 20, // Of each trial fit, which may have to bend the whole way so far.
  margin: 12, // Np. The better side of the way must win by this.
  vaguestBearing: 0.1, // rad. A vaguer one is too far from linear for the filter.
  sigma: 100, // m. An anchor may be anywhere in range.
};
