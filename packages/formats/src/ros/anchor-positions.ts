import type { RosFields } from '../scene/scene';
import { guessPosition } from './guess-fields';
import { asName, asNumber, itemsOf, parsePath, valueAt } from './messages/field-path';
import type { RosRecording, Topic } from './ros-recording';
import type { NamedTopic } from './topic-names';

/** The digits that a float32 has. */
const DIGITS = 7;

/**
 * The positions that messages give for their anchors: beside the ranges, or else on a topic that
 * lists the anchors. One that changes is no anchor's.
 */
export async function readAnchorPositions(
  recording: RosRecording,
  ranging: readonly NamedTopic[],
  { anchor }: RosFields,
): Promise<Map<string, number[]>> {
  const beside = await readBesideIds(recording, ranging, anchor);
  if (beside.size > 0) return beside;
  for (const topic of recording.topics.filter(({ name }) => /anchor|beacon/i.test(name))) {
    const id = topic.leaves.find(({ path }) => /^\w+\[\]\.(id|address|name)$/.test(path))?.path;
    // The id of a marker only counts the markers.
    if (topic.type.startsWith('visualization_msgs/')) continue;
    const listed = await readBesideIds(recording, [{ topic }], id);
    if (listed.size > 0) return listed;
  }
  return beside;
}

async function readBesideIds(
  recording: RosRecording,
  named: readonly NamedTopic[],
  idPath: string | undefined,
): Promise<Map<string, number[]>> {
  const topics: Topic[] = named.map(({ topic }) => topic);
  const start = idPath === undefined ? undefined : guessPosition(topics[0].leaves, idPath);
  const positions = new Map<string, number[]>();
  if (idPath === undefined || start === undefined) return positions;
  const axes = [...'xyz'].map((axis) => parsePath(start + axis));
  const [id, moving] = [parsePath(idPath), new Set<string>()];
  await recording.read(topics, ({ topic, value }) => {
    for (const indices of itemsOf(value, id)) {
      const name =
        named.find((item) => item.topic === topic)?.anchor ?? asName(valueAt(value, id, indices));
      const [x, y, z] = axes.map((axis) =>
        Number(asNumber(valueAt(value, axis, indices)).toPrecision(DIGITS)),
      );
      if (Number.isNaN(x + y)) continue;
      const position = Number.isNaN(z) ? [x, y] : [x, y, z];
      if ((positions.get(name) ?? position).join() !== position.join()) moving.add(name);
      positions.set(name, position);
    }
  });
  for (const name of moving) positions.delete(name);
  return positions;
}
