import type { BoundMap, BoundMapOptions, BoundSetup } from '@mint-uwb/estimation';
import { pulseDuration } from '@mint-uwb/signal';
import { pulseOf, USUAL_DIFFUSE_LEVEL } from '../rooms';
import { bandwidthSlider, diffuseSlider } from '../ui/channel-sliders';
import { type Control, dropdown, numberField } from '../ui/controls';
import { box, element, hint, panel, setText } from '../ui/dom';
import { messageOf } from '../ui/notices';
import { formatLength, formatNumber, UNKNOWN } from '../ui/quantities';
import { anchorPositions, type Draft, pulseIn } from './draft';
import type { Editor } from './editor';
import { PlannerThread } from './engine/planner-thread';

const REFLECTIONS = [
  [0, 'None'],
  [1, 'Up to 1'],
  [2, 'Up to 2'],
] as const;

export function boundSetupOf(draft: Draft): BoundSetup {
  const { floorPlan, anchors, agentHeight } = draft;
  return { floorPlan, anchors, agentHeight, pulse: pulseIn(draft) };
}

/** Keeps the error bound in step with the draft, and shows its figures and its settings. */
export class Coverage {
  readonly figures: HTMLElement;
  readonly settings: HTMLElement;
  options = {
    target: 0.05,
    maxOrder: 2,
    diffuseLevel: USUAL_DIFFUSE_LEVEL,
  } satisfies BoundMapOptions;
  private readonly thread = new PlannerThread();
  private readonly values = ['Covered', 'Median', '90 %'].map((name) => ({
    name,
    cell: element('dd'),
  }));
  private readonly remark = hint();
  private readonly bandwidth: Control<number>;
  /** What the worker's mapper was made from, compared by identity. */
  private floorKey: readonly unknown[] = [];
  private mapped?: { readonly draft: Draft; readonly options: BoundMapOptions };
  private isBusy = false;

  constructor(
    private readonly editor: Editor,
    private readonly onBound: (bound: BoundMap | undefined) => void,
  ) {
    const tiles = this.values.map(({ name, cell }) => box('tile', element('dt', {}, name), cell));
    this.figures = panel(
      'Coverage',
      'group',
      element('dl', { className: 'tiles' }, ...tiles),
      this.remark,
    );
    const change = (changes: Partial<Coverage['options']>): void => {
      this.options = { ...this.options, ...changes };
      void this.update();
    };
    this.bandwidth = bandwidthSlider(0, (bandwidth) => {
      const { draft, selection } = editor;
      const pulse = pulseIn(draft);
      const shape = 'rollOff' in pulse && { rollOff: pulse.rollOff };
      editor.commit(
        { ...draft, pulse: { ...pulseOf(pulse.centerFrequency, bandwidth), ...shape } },
        selection,
      );
    });
    const { target, maxOrder, diffuseLevel } = this.options;
    const controls = [
      numberField('Target (cm)', 100 * target, {
        min: 0.1,
        max: 1000,
        onChange: (cm) => change({ target: cm / 100 }),
      }),
      dropdown<number>('Reflections', REFLECTIONS, maxOrder, (order) =>
        change({ maxOrder: order }),
      ),
      this.bandwidth,
      diffuseSlider(diffuseLevel, (level) => change({ diffuseLevel: level })),
    ];
    this.settings = panel('Bound', 'group', ...controls.map(({ root }) => root));
  }

  /** Changes that come while the worker is busy are not queued: only the latest draft is mapped next. */
  async update(): Promise<void> {
    this.bandwidth.set(1 / pulseDuration(pulseIn(this.editor.draft)));
    if (this.isBusy) return;
    this.isBusy = true;
    this.figures.ariaBusy = 'true';
    while (this.mapped?.draft !== this.editor.draft || this.mapped.options !== this.options) {
      this.mapped = { draft: this.editor.draft, options: this.options };
      try {
        this.show(await this.map(this.editor.draft));
      } catch (error) {
        this.floorKey = [];
        this.show(undefined, messageOf(error));
      }
    }
    this.isBusy = false;
    this.figures.ariaBusy = 'false';
  }

  private async map(draft: Draft): Promise<BoundMap | undefined> {
    if (anchorPositions(draft).length === 0) return undefined;
    const { floorPlan, pulse, agentHeight, anchors } = draft;
    // With no walls, the anchors say what area to map.
    const key = [
      floorPlan,
      pulse,
      agentHeight,
      this.options,
      floorPlan.walls.length > 0 || anchors,
    ];
    const isNewFloor = key.some((part, index) => part !== this.floorKey[index]);
    this.floorKey = key;
    return this.thread.ask((planner) =>
      planner.mapBound(anchors, isNewFloor ? [boundSetupOf(draft), this.options] : undefined),
    );
  }

  private show(
    bound: BoundMap | undefined,
    remark = 'Place an anchor, or have some suggested.',
  ): void {
    const texts = bound
      ? [
          `${formatNumber(100 * bound.coverage, 0)} %`,
          formatLength(bound.median),
          formatLength(bound.p90),
        ]
      : [];
    this.values.forEach(({ cell }, index) => setText(cell, texts[index] ?? UNKNOWN));
    const meaning = `Covered is the floor with a bound of ${formatLength(bound?.target)} or less. Expect a real tracker to do worse.`;
    setText(this.remark, bound ? meaning : remark);
    this.onBound(bound);
  }
}
