import type { ServerResponse } from 'node:http';
import type { FeatureMap } from '@mint-uwb/geometry';
import { type LinkView, type LiveMessage, type SessionMessage, toLinkView } from './messages';

/** In milliseconds. A screen shows no more frames than this, and a sounder may give ten times as many. */
const MIN_FRAME_GAP = 25;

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
  private lastFrameAt = -Infinity;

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
    const isUrgent = message.estimate.warnings.length > 0;
    const isDue = performance.now() - this.lastFrameAt >= MIN_FRAME_GAP;
    const ready = [...this.viewers].filter(({ response }) => !response.writableNeedDrain);
    if (ready.length === 0 || !(isDue || isUrgent)) return;

    this.lastFrameAt = performance.now();
    const links = message.links.map(toLinkView);
    for (const viewer of ready) {
      send(viewer, { ...message, links, map: viewer.map === this.map ? undefined : this.map });
      viewer.map = this.map;
    }
  }

  /** A whole scene may be given as the set-up. Only its plan and its anchors go out. */
  private begin({ setup: { anchors, floorPlan }, ...session }: SessionMessage): SessionMessage {
    this.session = { ...session, setup: { anchors, floorPlan } };
    this.map = undefined;
    this.lastFrameAt = -Infinity;
    return this.session;
  }
}

function send({ response }: Viewer, message: LiveMessage<LinkView>): void {
  response.write(`data: ${JSON.stringify(message)}\n\n`);
}
