/** In seconds: a kit that is already running is heard within this time, and is sent nothing. */
const FIRST_LISTEN = 1.5;
/** In seconds: longer than the second within which returns count as a pair. */
const ANSWER_TIME = 1.5;
/** In seconds: a silence after which the shell may have been closed by a reset. */
const SILENCE = 5;
/** In seconds: how long `lec` gets to show. First the usual period at rest, then the longest. */
const [FIRST_PATIENCE, LONGEST_PATIENCE] = [12, 65];
/** In seconds. Keys that come faster are taken for one binary request. */
const KEY_INTERVAL = 0.09;

const BANNER = /Real Time Location System|\? or help/;
const PROMPT = 'dwm>';
/** In characters: room for the banner. */
const TEXT_KEPT = 1024;

/** Takes what has come from the port, and the count of records so far. Gives a key to send, if any. */
export type ShellStarter = (bytes: Uint8Array, records: number, now: number) => string | undefined;

/**
 * Opens a silent DWM1001's shell and gives `lec`. The same command stops the output, and a tag at
 * rest may be silent for a minute, so it is repeated only while its effect is unknown.
 */
export function createShellStarter(start: number): ShellStarter {
  let keys = '';
  let isTyping = false;
  let text = '';
  let keyAt = -Infinity;
  let knockAt = start + FIRST_LISTEN;
  let knocks = 0;
  /** When to give `lec` to a shell that was found open. Never, once it is known to run. */
  let toggleAt = start;
  let toggles = 0;
  let recordsSeen = 0;

  return (bytes, records, now) => {
    text = (text + String.fromCharCode(...bytes.subarray(-TEXT_KEPT))).slice(-TEXT_KEPT);
    if (records > recordsSeen) {
      [recordsSeen, text, knocks] = [records, '', 0];
      // A record that comes while `lec` is being typed shows that this will stop the output.
      const isStopping = isTyping && keys !== '';
      [knockAt, toggleAt] = [now + SILENCE, isStopping ? now : Infinity];
    } else if (keys === '' && text.includes(PROMPT)) {
      const isFresh = BANNER.test(text);
      if (isFresh || now >= toggleAt) {
        [keys, isTyping] = ['lec\r', true];
        toggleAt = isFresh ? Infinity : now + (toggles++ ? LONGEST_PATIENCE : FIRST_PATIENCE);
      }
      [text, knocks, knockAt] = ['', 0, now + SILENCE];
    } else if (keys === '' && now >= knockAt) {
      // Two returns open the shell, and leave an open one as it is. One that sleeps needs three.
      [keys, isTyping] = ['\r'.repeat(2 + (knocks++ % 2)), false];
      knockAt = now + ANSWER_TIME;
    }
    if (keys === '' || now - keyAt < KEY_INTERVAL) return undefined;
    const key = keys[0];
    [keys, keyAt] = [keys.slice(1), now];
    return key;
  };
}
