import type { RosClock } from '../scene/scene';
import { asNumber, valueAt } from './messages/field-path';
import type { Message, Topic } from './ros-recording';

export interface MessageClock {
  timeOf(message: Message): number;
  /** Why the stamps are not used, if there are some. */
  readonly doubt?: string;
}

const STAMP = ['header', 'stamp'];

/** In seconds: the year 2001. An earlier time counts from a device's or a simulation's start. */
const FIRST_DATE = 1e9;

/** In seconds. Topics whose stamps lag the recorder by more different amounts have no common clock. */
const LARGEST_SKEW = 1;

/** A message's time is its header's stamp, where `sample` shows those to be sound, or its log time. */
export function chooseClock(sample: readonly Message[], clock?: RosClock): MessageClock {
  const doubt = clock === undefined ? doubtStamps(sample) : undefined;
  if (doubt !== undefined || clock === 'recorder') {
    return {
      timeOf: ({ logTime }) => logTime,
      doubt: doubt && `the headers' stamps ${doubt}, so the recorder's times were used`,
    };
  }
  return { timeOf: (message) => stampOf(message) || message.logTime };
}

function stampOf({ value }: Message): number {
  return asNumber(valueAt(value, STAMP));
}

function doubtStamps(sample: readonly Message[]): string | undefined {
  const byTopic = new Map<Topic, Message[]>();
  for (const message of sample.filter((message) => stampOf(message) > 0)) {
    if (!byTopic.get(message.topic)?.push(message)) byTopic.set(message.topic, [message]);
  }
  const lags: number[] = [];
  for (const own of byTopic.values()) {
    const [first, middle, last] = [own[0], own[own.length >> 1], own[own.length - 1]];
    if (stampOf(middle) < FIRST_DATE && middle.logTime > FIRST_DATE) return 'are no dates';
    const duration = last.logTime - first.logTime;
    if (stampOf(last) === stampOf(first) && own.length > 2 && duration > 0.2) return 'stand still';
    lags.push(middle.logTime - stampOf(middle));
  }
  return Math.max(...lags) - Math.min(...lags) > LARGEST_SKEW
    ? 'are of different clocks'
    : undefined;
}
