import type { Bounds, Point } from '@mint-uwb/geometry';
import { iconButton } from '../ui/controls';
import { box, element, oncePerPaint } from '../ui/dom';
import { formatPoint } from '../ui/quantities';
import { onThemeChange } from '../ui/theme';
import { AXIS_HEIGHT, AXIS_WIDTH, drawAxes, drawGrid } from './draw-floor';
import { followGestures, type PointerBehaviour } from './gestures';
import { Painter } from './painter';
import { Viewport } from './viewport';

export interface MapBehaviour extends PointerBehaviour {
  draw(painter: Painter): void;
  /** What "fit" shows. */
  bounds(): Bounds;
  /** What to say of the point under the pointer, after its coordinates. */
  remark?(point: Point): string | undefined;
}

export const ARROWS: Readonly<Record<string, Point | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export const ZOOM_STEP = 1.4;
/** In pixels. */
export const PAN_STEP = 40;
const PADDING = 34;

/** A floor with axes in metres, which pans and zooms by pointer and keys. */
export class FloorMap {
  readonly root: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  readonly buttons: HTMLElement;
  readonly viewport = new Viewport();
  readonly redraw = oncePerPaint(() => this.draw());
  /** Kept in view as the canvas changes size, until the user moves the view. */
  private fitted?: Bounds;

  constructor(
    label: string,
    private readonly behaviour: MapBehaviour,
  ) {
    this.canvas = element('canvas', { tabIndex: 0, role: 'application', ariaLabel: label });
    this.canvas.addEventListener('keydown', (event) => this.onKey(event));
    const coordinates = box('coordinates');
    this.canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
      const point = this.viewport.toFloor([offsetX, offsetY]);
      const remark = behaviour.remark?.(point);
      coordinates.textContent = formatPoint(point) + (remark ? ` · ${remark}` : '');
    });
    this.canvas.addEventListener('pointerleave', () => coordinates.replaceChildren());
    this.buttons = box(
      'map-buttons',
      iconButton('plus', 'Zoom in', () => this.zoom(ZOOM_STEP)),
      iconButton('minus', 'Zoom out', () => this.zoom(1 / ZOOM_STEP)),
      iconButton('fit', 'Fit the room', () => this.fit()),
    );
    this.root = box('map', this.canvas, this.buttons, coordinates);
    followGestures(this.canvas, this.viewport, behaviour, () => this.release());
    new ResizeObserver(() => this.draw()).observe(this.root);
    onThemeChange(this.redraw);
  }

  fit(bounds = this.behaviour.bounds()): void {
    this.fitted = bounds;
    this.redraw();
  }

  /** Fits again, unless the user has chosen a view. */
  refit(): void {
    if (this.fitted) this.fit();
  }

  private zoom(factor: number): void {
    this.viewport.zoom(factor);
    this.release();
  }

  private release(): void {
    this.fitted = undefined;
    this.redraw();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) {
      this.viewport.pan(-PAN_STEP * arrow[0], PAN_STEP * arrow[1]);
      this.release();
    } else if (event.key === '+' || event.key === '=') this.zoom(ZOOM_STEP);
    else if (event.key === '-') this.zoom(1 / ZOOM_STEP);
    else if (event.key === '0') this.fit();
    else return;
    event.preventDefault();
  }

  private draw(): void {
    const { canvas, viewport } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    const context = canvas.getContext('2d');
    if (!context || width === 0) return;
    Object.assign(viewport, { width, height });
    if (this.fitted) {
      viewport.fit(this.fitted, PADDING);
      viewport.pan(AXIS_WIDTH / 2 - 4, -AXIS_HEIGHT / 2);
    }
    const [columns, rows] = [width, height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== columns || canvas.height !== rows) {
      Object.assign(canvas, { width: columns, height: rows });
    }
    context.setTransform(columns / width, 0, 0, rows / height, 0, 0);
    context.clearRect(0, 0, width, height);
    const painter = new Painter(context, viewport);
    drawGrid(painter);
    this.behaviour.draw(painter);
    drawAxes(painter);
  }
}
