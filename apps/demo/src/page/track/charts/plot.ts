import UPlot from 'uplot';
import { CANVAS_FONT, colour, onThemeChange } from '../../ui/theme';

/** An axis in the page's style. Its colours are asked for at each draw, and so follow the theme. */
export function axis(label: string, size: number, more: UPlot.Axis = {}): UPlot.Axis {
  return {
    label,
    size,
    labelSize: 15,
    gap: 3,
    font: CANVAS_FONT,
    labelFont: CANVAS_FONT,
    stroke: () => colour('soft'),
    grid: { stroke: () => colour('grid'), width: 1 },
    ticks: { show: false },
    values: (_, ticks) =>
      ticks.map((tick) => (tick === null ? '' : String(tick).replace('-', '−'))),
    ...more,
  };
}

type PlotOptions = Omit<UPlot.Options, 'width' | 'height'>;

/** A plot that fills its host, until `destroy()`. */
export function createPlot(host: HTMLElement, options: PlotOptions): UPlot {
  const size = (): { width: number; height: number } => ({
    width: host.clientWidth,
    height: host.clientHeight,
  });
  const common: Partial<PlotOptions> = {
    legend: { show: false },
    cursor: { show: false },
    padding: [8, 10, 0, 0],
  };
  const data = options.series.map(() => []) as unknown as UPlot.AlignedData;
  const plot = new UPlot({ ...common, ...options, ...size() }, data, host);
  const observer = new ResizeObserver(() => host.clientWidth > 0 && plot.setSize(size()));
  observer.observe(host);
  const forgetTheme = onThemeChange(() => plot.redraw(false));
  (plot.hooks.destroy ??= []).push(() => {
    observer.disconnect();
    forgetTheme();
  });
  return plot;
}
