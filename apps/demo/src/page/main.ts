import { showHelp } from './help';
import { PlanView } from './plan/plan-view';
import { LiveView } from './track/live-view';
import { TrackView } from './track/track-view';
import { iconButton } from './ui/controls';
import { box, element } from './ui/dom';
import { acceptDrops } from './ui/files';
import { Notices } from './ui/notices';
import { startTheme } from './ui/theme';
import type { View } from './view';

const TABS = { track: 'Track', plan: 'Plan' } as const;
type Tab = keyof typeof TABS;

/** Dropped alone, such a file can only be a floor plan. */
const DRAWING = /\.(dxf|dwg|svg|geojson)$/i;

const themeButton = startTheme();
const notices = new Notices();
const main = element('main');
const links = Object.entries(TABS).map(([tab, name]) => element('a', { href: `#${tab}` }, name));
const isLive = new URLSearchParams(location.search).has('live');
const track = isLive ? new LiveView(notices) : new TrackView(notices);
let plan: PlanView | undefined;
let current: View = track;

function planView(): PlanView {
  plan ??= new PlanView(
    notices,
    track instanceof TrackView
      ? (room, channel) => {
          goTo('track');
          void track.simulate(room, channel);
        }
      : undefined,
  );
  return plan;
}

/** Shows the view that the address names. */
function route(): void {
  const tab: Tab = location.hash === '#plan' ? 'plan' : 'track';
  current.setInView?.(false);
  current = tab === 'plan' ? planView() : track;
  current.setInView?.(true);
  if (!main.contains(current.root)) main.replaceChildren(current.root);
  for (const link of links) link.ariaCurrent = link.hash === `#${tab}` ? 'page' : null;
  document.title = `${TABS[tab]} · mint-uwb`;
}

function goTo(tab: Tab): void {
  location.hash = tab;
  route();
}

function help(): void {
  showHelp(current === track ? 'track' : 'plan');
}

const header = element(
  'header',
  {},
  element(
    'h1',
    {},
    element('img', { src: new URL('./icon.svg', import.meta.url).href, alt: '' }),
    'mint-uwb',
  ),
  element('nav', { ariaLabel: 'Views' }, ...links),
  box('tagline', 'Indoor tracking from the reflections of the walls'),
  box('row', iconButton('help', 'Help', help), themeButton),
);
document.body.replaceChildren(header, main, notices.root);
route();

addEventListener('hashchange', route);
addEventListener('keydown', (event) => {
  const { target } = event;
  const isTyping =
    target instanceof HTMLInputElement
      ? !target.closest('.timeline')
      : target instanceof HTMLSelectElement;
  if (isTyping || event.defaultPrevented) return;
  if (event.key === '?') help();
  else current.onKey?.(event);
});
acceptDrops((dropped) => {
  dropped
    .then((files) => {
      if (files.length === 1 && DRAWING.test(files[0].path)) goTo('plan');
      return current.open(files);
    })
    .catch((error) => notices.fail(error));
});
