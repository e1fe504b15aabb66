import { type Control, dropdown } from '../ui/controls';
import { box, fill } from '../ui/dom';
import type { RunState } from './run-state';

type Tag = string | undefined;

/** Chooses the tag that the figures are of. It shows only where there are several. */
export class TagChoice {
  readonly root = box('card tag-choice');
  private control?: Control<Tag>;
  private listed = '';
  private chosen: Tag;

  constructor(private readonly onChoose: (tag: Tag) => void) {
    this.root.hidden = true;
  }

  /** An open list would close if it were touched, so it is left alone while nothing changes. */
  show(run: RunState): void {
    const tags = [...run.tags.keys()];
    this.root.hidden = tags.length < 2;
    const listed = JSON.stringify(tags);
    if (listed !== this.listed) {
      const { compare } = new Intl.Collator('en', { numeric: true });
      const choices = tags
        .map((tag): [Tag, string] => [tag, tag ?? 'No name'])
        .sort((a, b) => compare(a[1], b[1]));
      const hadFocus = this.root.contains(document.activeElement);
      this.control = dropdown('Tag', choices, run.tag, this.onChoose);
      fill(this.root, this.control.root);
      if (hadFocus) this.control.root.focus();
    } else if (run.tag !== this.chosen) this.control?.set(run.tag);
    [this.listed, this.chosen] = [listed, run.tag];
  }
}
