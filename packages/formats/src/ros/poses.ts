import type { Point } from '@mint-uwb/geometry';
import type { OdometryStep } from '@mint-uwb/signal';
import { FormatError } from '../format-error';
import { checkLimit, LIMITS } from '../limits';
import { counted, quote, quoteList, suggest } from '../text/wording';
import { asName, asNumber, itemsOf, parsePath, valueAt } from './messages/field-path';
import type { Message, RosRecording, Topic } from './ros-recording';
import { chooseClock } from './stamps';
import { findTopics, soleTopic } from './topic-names';

export const ODOMETRY_TYPE = 'nav_msgs/Odometry';

/** Where messages keep a position, and the orientation that goes with it. */
const POSE_FIELDS = [
  ['pose.pose.position', 'pose.pose.orientation'],
  ['pose.position', 'pose.orientation'],
  ['transform.translation', 'transform.rotation'],
  ['transforms[].transform.translation', 'transforms[].transform.rotation'],
  ['position', 'orientation'],
  ['point', ''],
];

/** Types that keep a position in their own `x` and `y`. */
const BARE_POSITION = /^geometry_msgs\/(Point|Point32|Pose2D)$/;

/** In metres a second: faster than anything indoors, so the odometry was reset. */
const RESET_SPEED = 20;
/** In metres. A shorter step is no reset, however close together its stamps are. */
const RESET_DISTANCE = 0.5;
/** Where more of the way is sideways, the robot does not drive as `distance` and `turn` say. */
const SIDEWAYS_SHARE = 0.2;

interface Pose {
  readonly time: number;
  readonly position: Point;
  /** NaN where the message has none. */
  readonly height: number;
  /** Anticlockwise from x, in radians. NaN where the message has none. */
  readonly heading: number;
  /** The tag in the topic's name, or else empty. */
  readonly tag: string;
  /** Forwards and anticlockwise, a second. NaN where the message has none. */
  readonly speed: number;
  readonly turnRate: number;
}

function poseFields({ type, leaves }: Topic): string[] | undefined {
  if (BARE_POSITION.test(type)) return ['', ''];
  return POSE_FIELDS.find(([position]) => leaves.some(({ path }) => path === `${position}.x`));
}

/** The topics that are one body's poses. Transforms and markers have to be asked for. */
export function poseTopics({ topics }: RosRecording): Topic[] {
  const isPose = (topic: Topic): boolean => /^(geometry|nav)_msgs\//.test(topic.type);
  return topics.filter((topic) => isPose(topic) && poseFields(topic));
}

/** `name` may have `{tag}` in it. For transforms, `/tf:body` names the child frame. */
async function readPoses(
  recording: RosRecording,
  name: string,
): Promise<{ poses: Pose[]; warnings: string[] }> {
  const { file } = recording;
  const [pattern, child] = name.split(':') as [string, string?];
  const found = findTopics(recording, pattern);
  const topics = found.map(({ topic }) => topic);
  const fail = (reason: string): FormatError =>
    new FormatError(file, reason, `topic ${quote(name)}`);
  const readers = new Map(
    found.map(({ topic, tag = '' }) => {
      const fields = poseFields(topic);
      if (!fields) throw fail(topic.fault ?? `${quote(topic.type)} has no position`);
      return [topic, { tag, position: parsePath(fields[0]), orientation: parsePath(fields[1]) }];
    }),
  );
  /** Each transform of a list is a message of its own, with its own stamp. */
  const split = (message: Message): Message[] => {
    const list = parsePath('transforms[]');
    if (valueAt(message.value, ['transforms']) === undefined) return [message];
    return itemsOf(message.value, list).map((at) => ({
      ...message,
      value: valueAt(message.value, list, at),
    }));
  };
  const clock = chooseClock((await recording.sample(topics)).flatMap(split));
  const poses: Pose[] = [];
  const children = new Set<string>();
  let gaps = 0;
  await recording.read(topics, (whole) => {
    const reader = readers.get(whole.topic);
    if (!reader) return;
    const skipped = reader.position[0] === 'transforms' ? 2 : 0;
    for (const message of split(whole)) {
      const number = (...path: Parameters<typeof valueAt>[1]): number =>
        asNumber(valueAt(message.value, path));
      if (skipped > 0) {
        const frame = asName(valueAt(message.value, ['child_frame_id']));
        children.add(frame);
        if (child !== undefined && frame !== child) continue;
      }
      const [x, y] = ['x', 'y'].map((axis) => number(...reader.position.slice(skipped), axis));
      if (Number.isNaN(x + y)) {
        gaps++;
        continue;
      }
      const [i, j, k, w] = [...'xyzw'].map((part) =>
        number(...reader.orientation.slice(skipped), part),
      );
      checkLimit(file, poses.length + 1, LIMITS.tableRows, 'poses');
      poses.push({
        time: clock.timeOf(message),
        position: [x, y],
        height: number(...reader.position.slice(skipped), 'z'),
        heading: Math.atan2(2 * (w * k + i * j), w * w + i * i - j * j - k * k),
        tag: reader.tag,
        speed: number('twist', 'twist', 'linear', 'x'),
        turnRate: number('twist', 'twist', 'angular', 'z'),
      });
    }
  });
  if (child === undefined && children.size > 1) {
    throw fail(
      `it has the frames ${quoteList([...children])}; name one, as in "${name}:${[...children][0]}"`,
    );
  }
  if (poses.length === 0) {
    throw fail(
      child && children.size > 0
        ? `it has no such frame; ${suggest(child, [...children])}`
        : 'it has no positions',
    );
  }
  const doubts = [clock.doubt, gaps > 0 && `left out ${counted(gaps, 'message')} with no position`];
  const warnings = doubts.flatMap((doubt) =>
    doubt ? `${file}: topic ${quote(name)}: ${doubt}` : [],
  );
  return {
    poses: poses.sort((a, b) => a.time - b.time),
    warnings: [...recording.warnings(), ...warnings],
  };
}

/** A true walk, from poses, transforms, points or odometry. */
export async function readRosPositions(
  recording: RosRecording,
  topic?: string,
  withHeights = false,
): Promise<{
  positions: (Pick<Pose, 'time' | 'position' | 'tag'> & { height?: number })[];
  warnings: string[];
}> {
  const name =
    topic ?? soleTopic(recording.file, poseTopics(recording), 'poses', '--truth-topic').name;
  const { poses, warnings } = await readPoses(recording, name);
  const positions = poses.map(({ time, position, height, tag }) => ({
    time,
    position,
    ...(withHeights && Number.isFinite(height) && { height }),
    tag,
  }));
  return { positions, warnings };
}

/** The steps from each pose to the next. Odometry that gives only its twist is integrated. */
export async function readRosOdometry(
  recording: RosRecording,
  topic?: string,
): Promise<{ steps: OdometryStep[]; warnings: string[] }> {
  const fitting = recording.topics.filter(({ type }) => type === ODOMETRY_TYPE);
  const name =
    topic ?? soleTopic(recording.file, fitting, ODOMETRY_TYPE, '"topic" in "odometry"').name;
  const { poses, warnings } = await readPoses(recording, name);
  const [first] = poses;
  const hasPoses = poses.some(
    ({ position: [x, y], heading }) =>
      x !== first.position[0] || y !== first.position[1] || heading !== first.heading,
  );
  const steps: OdometryStep[] = [];
  let [way, sideways] = [0, 0];
  poses.slice(1).forEach((to, n) => {
    const from = poses[n];
    const duration = to.time - from.time;
    if (!hasPoses) {
      steps.push({
        time: to.time,
        distance: to.speed * duration || 0,
        turn: to.turnRate * duration || 0,
      });
      return;
    }
    const change = to.heading - from.heading;
    const turn = Math.atan2(Math.sin(change), Math.cos(change));
    const [dx, dy] = [0, 1].map((axis) => to.position[axis] - from.position[axis]);
    const length = Math.hypot(dx, dy);
    if (Number.isNaN(turn) || length > Math.max(RESET_DISTANCE, RESET_SPEED * duration)) return;
    // The chord of an arc points along the heading at its middle.
    const [cos, sin] = [Math.cos(from.heading + turn / 2), Math.sin(from.heading + turn / 2)];
    steps.push({ time: to.time, distance: dx * cos + dy * sin, turn });
    way += length;
    sideways += Math.abs(dy * cos - dx * sin);
  });
  const place = `topic ${quote(name)}`;
  if (steps.length === 0) {
    throw new FormatError(
      recording.file,
      'odometry needs at least two poses with their orientation',
      place,
    );
  }
  const lost = poses.length - 1 - steps.length;
  const doubts = [
    lost > 0 && `left out ${counted(lost, 'step')} in which the pose jumps`,
    sideways > SIDEWAYS_SHARE * way &&
      `${Math.round((100 * sideways) / way)} % of the way is sideways, and only the part along x is used`,
  ];
  return {
    steps,
    warnings: [
      ...warnings,
      ...doubts.flatMap((doubt) => (doubt ? `${recording.file}: ${place}: ${doubt}` : [])),
    ],
  };
}
