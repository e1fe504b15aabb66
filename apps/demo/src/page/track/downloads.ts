import { formatMap, formatScene } from '@mint-uwb/formats';
import { button } from '../ui/controls';
import { box, element } from '../ui/dom';
import { download } from '../ui/files';
import type { Notices } from '../ui/notices';
import type { RunState } from './run-state';

/** Buttons that save a run so far, by the method that is drawn, in the formats of `track`. */
export function downloadButtons(
  current: () => RunState | undefined,
  notices: Notices,
): HTMLElement {
  const offer = (
    label: string,
    name: string,
    textOf: (run: RunState) => string | undefined,
  ): HTMLElement => {
    const save = (): void => {
      const run = current();
      const text = run && textOf(run);
      if (text === undefined) notices.note(`There is no ${label.toLowerCase()} yet.`);
      else download(name, text, name.endsWith('.csv') ? 'text/csv' : 'application/json');
    };
    return Object.assign(button(label, save), {
      ariaLabel: `Download ${label.toLowerCase()}`,
      title: name,
    });
  };
  return box(
    'row downloads',
    element('span', {}, 'Download'),
    offer('Track', 'track.csv', ({ tracks, method }) => {
      const log = tracks[method];
      if (log?.dropped) notices.note(`The track's first ${log.dropped} frames are no longer kept.`);
      return log?.text;
    }),
    offer('Map', 'map.json', ({ head, method }) => {
      const map = head?.details[method]?.map;
      return map && formatMap(map);
    }),
    offer('Scene', 'scene.json', ({ info }) => formatScene(info.scene)),
  );
}
