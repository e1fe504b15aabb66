import type { ServerResponse } from 'node:http';
import type { FeatureMap } from '@mint-uwb/geometry';
import { type LinkView, type LiveMessage, type SessionMessage, toLinkView } from './messages';

/** In milliseconds. A screen shows no more frames than this, and a sounder may give ten times as many. */
const MIN_FRAME_GAP = 25;
/** In milliseconds: with many tags, each waits so much longer for each of the others. */
const GAP_PER_TAG = 2;

interface Viewer {
  readonly response: ServerResponse;
  /** The last map that reached this viewer. */
  map?: FeatureMap;
}

/** Passes a run on to every open page. A slow page misses frames, and never holds the tracker up. */
export class LiveFeed {
  private readonly viewers = new Set<Viewer>();
  private session?: SessionMessage;
  private map?: FeatureMap;
  /** When each tag's last frame went out, while it must still wait. The earliest comes first. */
  private readonly sentAt = new Map<string | undefined, number>();

  subscribe(response: ServerResponse): void {
    const viewer: Viewer = { response };
    this.viewers.add(viewer);
    response.on('close', () => this.viewers.delete(viewer));
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    response.flushHeaders();
    if (this.session) send(viewer, this.session);
  }

  publish(message: LiveMessage): void {
    if (message.kind !== 'frame') {
      const shown = message.kind === 'session' ? this.begin(message) : message;
      for (const viewer of this.viewers) send(viewer, shown);
      return;
    }
    this.map = message.map ?? this.map;
    const { tag, warnings, diagnoses } = message.estimate;
    const isUrgent = warnings.length > 0 || diagnoses !== undefined;
    const isDue = this.isDue(tag);
    const ready = [...this.viewers].filter(({ response }) => !response.writableNeedDrain);
    if (ready.length === 0 || !(isDue || isUrgent)) return;

    this.sentAt.delete(tag);
    this.sentAt.set(tag, performance.now());
    const links = message.links.map(toLinkView);
    for (const viewer of ready) {
      send(viewer, { ...message, links, map: viewer.map === this.map ? undefined : this.map });
      viewer.map = this.map;
    }
  }

  private isDue(tag: string | undefined): boolean {
    const now = performance.now();
    for (const [other, at] of this.sentAt) {
      if (now - at < Math.max(MIN_FRAME_GAP, GAP_PER_TAG * this.sentAt.size)) break;
      this.sentAt.delete(other);
    }
    return !this.sentAt.has(tag);
  }

  /** A whole scene may be given as the set-up. Only what the page draws goes out. */
  private begin({
    setup: { anchors, floorPlan, agentHeight },
    ...session
  }: SessionMessage): SessionMessage {
    this.session = { ...session, setup: { anchors, floorPlan, agentHeight } };
    this.map = undefined;
    this.sentAt.clear();
    return this.session;
  }
}

function send({ response }: Viewer, message: LiveMessage<LinkView>): void {
  response.write(`data: ${JSON.stringify(message)}\n\n`);
}
