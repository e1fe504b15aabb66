import type { Draft, Selection } from './draft';

const MOST_UNDOS = 200;

/** The draft, its past and what is selected in it. */
export class Editor {
  selection?: Selection;
  /** What is shown: the committed draft, or a drag in progress. */
  draft: Draft;
  private readonly history: Draft[];
  private position = 0;

  /** `isSettled` is false during a drag. */
  constructor(
    draft: Draft,
    private readonly onChange: (isSettled: boolean) => void,
  ) {
    this.draft = draft;
    this.history = [draft];
  }

  get canUndo(): boolean {
    return this.position > 0;
  }

  get canRedo(): boolean {
    return this.position < this.history.length - 1;
  }

  preview(draft: Draft): void {
    this.draft = draft;
    this.onChange(false);
  }

  /** Makes one step that can be undone. */
  commit(draft: Draft, selection?: Selection): void {
    if (draft !== this.history[this.position]) {
      this.history.splice(this.position + 1, Infinity, draft);
      if (this.history.length > MOST_UNDOS + 1) this.history.shift();
      this.position = this.history.length - 1;
    }
    this.draft = draft;
    this.select(selection);
  }

  undo(): void {
    if (this.canUndo) this.commit(this.history[--this.position]);
  }

  redo(): void {
    if (this.canRedo) this.commit(this.history[++this.position]);
  }

  select(selection: Selection | undefined): void {
    this.selection = selection;
    this.onChange(true);
  }
}
