import { predictRange } from '@mint-uwb/estimation';
import type { ScannedFrame } from '../models/peaks/association';
import { firstFrom } from '../models/peaks/scan';
import type { Receiver } from '../models/peaks/scan';
import { SEGMENTS } from '../tuning';

/** Remembers the height of an echo, which is the same for all of an anchor's paths. */
export function noteEcho({ echoes }: Receiver, heightSquared: number): void {
  const known = echoes.findIndex(
    (other) => Math.max(other / heightSquared, heightSquared / other) < SEGMENTS.sameEcho,
  );
  if (known >= 0) echoes.splice(known, 1);
  echoes.unshift(heightSquared);
  echoes.length = Math.min(echoes.length, SEGMENTS.mostEchoes);
}

/** Marks the floor and ceiling echoes of a keyframe's matched paths as explained. */
export function claimEchoes({ keyframe, scans, matches }: ScannedFrame): void {
  for (const { receiver, source, peak: parent } of matches) {
    const { peaks } = scans.find((scan) => scan.receiver === receiver)!;
    for (const heightSquared of receiver.echoes) {
      const range = predictRange(
        { ...receiver.link.model(source), heightSquared },
        ...keyframe.position,
      );
      const next = firstFrom(peaks, range);
      for (const peak of peaks.slice(Math.max(0, next - 1), next + 1)) {
        const isNear =
          Math.abs(peak.range - range) <
          SEGMENTS.echoGate * Math.sqrt(peak.variance) + SEGMENTS.echoSlack;
        if (isNear && !(peak.level > parent.level)) peak.claimed = 1;
      }
    }
  }
}
