import type { GivenFile } from './ui/files';

/** One of the page's tabs. */
export interface View {
  readonly root: HTMLElement;
  /** Takes files that were dropped or chosen. If that fails, the view stays as it was. */
  open(files: readonly GivenFile[]): Promise<void>;
  setInView?(isInView: boolean): void;
  /** A key that no control has taken. */
  onKey?(event: KeyboardEvent): void;
}
