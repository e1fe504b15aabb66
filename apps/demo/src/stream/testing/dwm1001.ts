export const ANCHORS = [
  { id: '0C11', position: [0, 0], height: 1 },
  { id: 'D2A2', position: [5, 0], height: 1 },
  { id: '8B33', position: [5, 4], height: 1 },
  { id: '4E44', position: [0, 4], height: 1 },
] as const;

/** What `lec` prints for a tag at this place, level with the anchors. */
export function lecLine(
  [x, y]: readonly number[],
  anchors: readonly (typeof ANCHORS)[number][] = ANCHORS,
) {
  const links = anchors.map(({ id, position, height }, slot) => {
    const numbers = [...position, height, Math.hypot(x - position[0], y - position[1])];
    return [`AN${slot}`, id, ...numbers.map((number) => number.toFixed(2))];
  });
  return `DIST,${anchors.length},${links.join()}\r\n`;
}

const BANNER = '\r\n DWM1001 TWR Real Time Location System\r\n\r\n Help      :  ? or help\r\n\r\n';

/** A stand-in for the PANS shell, after its manual. Each call gives what it prints. */
export function createShell({
  isOpen = false,
  isRunning = false,
  isAsleep = false,
  repeats = false,
} = {}) {
  let command = '';
  let lastCommand = isRunning ? 'lec' : '';
  let returnAt = -Infinity;
  function press(key: string, now: number) {
    if (isAsleep) {
      isAsleep = false;
      return '';
    }
    if (!isOpen) {
      isOpen = key === '\r' && now - returnAt < 1;
      returnAt = key === '\r' ? now : -Infinity;
      return isOpen ? `${BANNER}dwm> ` : '\x40\x01\x01';
    }
    if (key !== '\r') {
      command += key;
      return key;
    }
    lastCommand = command || (repeats ? lastCommand : '');
    command = '';
    if (lastCommand === 'lec') isRunning = !isRunning;
    return '\r\ndwm> ';
  }
  return {
    receive: (keys: string, now: number) => [...keys].map((key) => press(key, now)).join(''),
    round: (place: readonly number[]) => (isRunning ? lecLine(place) : ''),
    sleep: () => void (isAsleep = !isOpen),
    reset: () => void (isOpen = isRunning = false),
  };
}
