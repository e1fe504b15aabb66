import { iconButton } from './controls';
import { box, element } from './dom';

/** More would cover the view. The oldest goes first. */
const MOST_SHOWN = 3;
/** In milliseconds. An error stays until it is dismissed or put right. */
const NOTE_LIFE = 10_000;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Messages that lie over the page and never interrupt the work. */
export class Notices {
  readonly root = box('notices');

  note(text: string): void {
    const notice = this.show(text, 'status');
    setTimeout(() => notice.remove(), NOTE_LIFE);
  }

  /** Shows a text for as long as some work takes. */
  async during(text: string, work: Promise<void>): Promise<void> {
    const notice = this.show(text, 'status');
    await work.finally(() => notice.remove());
  }

  fail(error: unknown): void {
    this.show(messageOf(error), 'alert');
  }

  clear(): void {
    this.root.replaceChildren();
  }

  private show(text: string, role: 'status' | 'alert'): HTMLElement {
    const notice = box(role === 'alert' ? 'notice alert' : 'notice', element('p', { role }, text));
    notice.append(iconButton('close', 'Dismiss', () => notice.remove()));
    const others = [...this.root.children].filter((other) => other.textContent !== text);
    this.root.replaceChildren(...others.slice(1 - MOST_SHOWN), notice);
    return notice;
  }
}
