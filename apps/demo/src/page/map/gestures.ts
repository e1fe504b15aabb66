import { distance, type Point } from '@mint-uwb/geometry';
import type { Viewport } from './viewport';

/** Something that the pointer has taken hold of. */
export interface Drag {
  move(to: Point): void;
  end?(): void;
}

/** What a map does with the pointer. `reach` is how near counts as a hit, in metres. */
export interface PointerBehaviour {
  /** With nothing to take hold of, a drag pans. */
  grab?(point: Point, reach: number): Drag | undefined;
  click?(point: Point, reach: number): void;
  hover?(point: Point | undefined, reach: number): void;
}

/** In pixels. */
const REACH = { mouse: 8, touch: 18 };
/** A press that moves less than this, in pixels, is a click. */
const CLICK_SLOP = 4;
/** The pixels of scrolling that zoom by a factor of e, and those in a line of scrolling. */
const WHEEL_PIXELS = 500;
const LINE_PIXELS = 33;

/** Turns mouse, pen and touch into pans, zooms, clicks and drags. */
export function followGestures(
  canvas: HTMLElement,
  viewport: Pick<Viewport, 'scale' | 'toFloor' | 'pan' | 'zoom'>,
  behaviour: PointerBehaviour,
  onViewMoved: () => void,
): void {
  const pointers = new Map<number, Point>();
  let press: { at: Point; drag?: Drag; hasMoved: boolean } | undefined;
  const pixelOf = (event: MouseEvent): Point => [event.offsetX, event.offsetY];
  const reachOf = ({ pointerType }: PointerEvent): number =>
    (pointerType === 'touch' ? REACH.touch : REACH.mouse) / viewport.scale;

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const at = pixelOf(event);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at);
    // A second finger turns whatever the first began into a pinch.
    if (press?.hasMoved) press.drag?.end?.();
    press =
      pointers.size > 1
        ? { at, hasMoved: true }
        : { at, hasMoved: false, drag: behaviour.grab?.(viewport.toFloor(at), reachOf(event)) };
  };

  canvas.onpointermove = (event) => {
    const [before, now] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!before || !press) return behaviour.hover?.(viewport.toFloor(now), reachOf(event));
    press.hasMoved ||= distance(press.at, now) > CLICK_SLOP;
    if (!press.hasMoved) return;
    pointers.set(event.pointerId, now);
    if (press.drag) return press.drag.move(viewport.toFloor(now));

    const other = [...pointers.values()].find((pixel) => pixel !== now);
    viewport.pan((now[0] - before[0]) / pointers.size, (now[1] - before[1]) / pointers.size);
    if (other) {
      const middle: Point = [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2];
      viewport.zoom(distance(now, other) / (distance(before, other) || 1), middle);
    }
    onViewMoved();
  };

  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (!pointers.delete(event.pointerId) || pointers.size > 0 || !press) return;
    if (press.hasMoved) press.drag?.end?.();
    else if (event.type === 'pointerup')
      behaviour.click?.(viewport.toFloor(press.at), reachOf(event));
    press = undefined;
  };

  canvas.onpointerleave = () => behaviour.hover?.(undefined, 0);

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
    viewport.zoom(Math.exp(-pixels / WHEEL_PIXELS), pixelOf(event));
    onViewMoved();
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
}
