import { distance, distanceToWall, type Material, type Point } from '@mint-uwb/geometry';
import type { Drag, PointerBehaviour } from '../map/gestures';
import { nearest } from '../map/picking';
import {
  addAnchors,
  changeAnchor,
  changeWall,
  type Draft,
  isSamePoint,
  moveCorner,
  type Selection,
  without,
  withWalls,
} from './draft';
import type { Editor } from './editor';

export type Tool = 'select' | 'wall' | 'anchor';

/** In metres: walls are drawn to the first, and anchors placed to the second. */
const WALL_GRID = 0.1;
const ANCHOR_GRID = 0.01;

/** What the pointer and the keys do to a draft. */
export class Tools implements PointerBehaviour {
  tool: Tool = 'select';
  /** Of the walls that are drawn next. */
  material: Material = 'concrete';
  /** Where the next corner or anchor would go. */
  cursor?: Point;
  /** The last corner of the walls that are being drawn. */
  corner?: Point;
  private firstCorner?: Point;

  constructor(
    private readonly editor: Editor,
    private readonly onCursorMoved: () => void,
  ) {}

  choose(tool: Tool): void {
    this.tool = tool;
    this.cursor = undefined;
    this.cancel();
  }

  /** Ends a run of walls, and selects nothing. */
  cancel(): void {
    this.corner = this.firstCorner = undefined;
    this.editor.select(undefined);
  }

  hover(point: Point | undefined, reach: number): void {
    if (this.tool === 'select') return;
    this.cursor = point && this.snap(point, reach);
    this.onCursorMoved();
  }

  click(point: Point, reach: number): void {
    if (this.tool === 'select') return this.editor.select(this.pick(point, reach));
    this.cursor = this.snap(point, reach);
    this.place();
  }

  grab(point: Point, reach: number): Drag | undefined {
    const { editor } = this;
    const { draft } = editor;
    const hit = this.tool === 'wall' ? undefined : this.pick(point, reach);
    const drag = (change: (to: Point) => Draft, selection?: Selection): Drag => ({
      move: (to) => editor.preview(change(to)),
      end: () => editor.commit(editor.draft, selection),
    });
    if (hit?.kind === 'anchor') {
      return drag(
        (to) => changeAnchor(draft, hit.index, { position: onGrid(to, ANCHOR_GRID) }),
        hit,
      );
    }
    const corner = this.tool === 'select' ? this.cornerNear(point, reach) : undefined;
    if (!corner) return undefined;
    return drag((to) =>
      moveCorner(draft, corner, this.cornerNear(to, reach, draft) ?? onGrid(to, WALL_GRID)),
    );
  }

  /** Puts an anchor, or the next corner, at the cursor. */
  place(): void {
    const { editor, cursor, corner } = this;
    const { draft } = editor;
    if (!cursor) return;
    if (this.tool === 'anchor') {
      return editor.commit(addAnchors(draft, [cursor]), {
        kind: 'anchor',
        index: draft.anchors.length,
      });
    }
    if (corner && isSamePoint(corner, cursor)) return this.cancel();
    const isClosed = this.firstCorner !== undefined && isSamePoint(this.firstCorner, cursor);
    this.firstCorner ??= cursor;
    this.corner = cursor;
    if (corner) {
      const wall = { from: corner, to: cursor, material: this.material };
      editor.commit(withWalls(draft, [...draft.floorPlan.walls, wall]));
    }
    if (isClosed) this.cancel();
    this.onCursorMoved();
  }

  /** Moves the cursor, which starts at `home`, or else what is selected, by one step of the grid. */
  nudge([right, up]: Point, home: Point): void {
    const { draft, selection } = this.editor;
    const moved = ([x, y]: Point): Point => [tidy(x + right * WALL_GRID), tidy(y + up * WALL_GRID)];
    if (this.tool !== 'select') {
      this.cursor = moved(this.cursor ?? this.corner ?? onGrid(home, WALL_GRID));
      this.onCursorMoved();
    } else if (selection?.kind === 'anchor') {
      const position = moved(draft.anchors[selection.index].position ?? home);
      this.editor.commit(changeAnchor(draft, selection.index, { position }), selection);
    } else if (selection) {
      const { from, to } = draft.floorPlan.walls[selection.index];
      this.editor.commit(
        changeWall(draft, selection.index, { from: moved(from), to: moved(to) }),
        selection,
      );
    }
  }

  /** Steps through the anchors and then the walls. */
  selectNext(step: 1 | -1): void {
    const { draft, selection } = this.editor;
    const anchors = draft.anchors.length;
    const count = anchors + draft.floorPlan.walls.length;
    if (count === 0) return;
    const current = selection
      ? selection.index + (selection.kind === 'wall' ? anchors : 0)
      : Math.min(0, -step);
    const next = (current + step + count) % count;
    this.editor.select(
      next < anchors ? { kind: 'anchor', index: next } : { kind: 'wall', index: next - anchors },
    );
  }

  removeSelected(): void {
    const { draft, selection } = this.editor;
    if (selection) this.editor.commit(without(draft, selection));
  }

  private pick(point: Point, reach: number): Selection | undefined {
    const { anchors, floorPlan } = this.editor.draft;
    const toAnchor = (index: number): number =>
      distance(point, anchors[index].position ?? [Infinity, 0]);
    const anchor = nearest(anchors.keys(), toAnchor, 1.5 * reach);
    if (anchor !== undefined) return { kind: 'anchor', index: anchor };
    const { walls } = floorPlan;
    const wall = nearest(walls.keys(), (index) => distanceToWall(point, walls[index]), reach);
    return wall === undefined ? undefined : { kind: 'wall', index: wall };
  }

  private snap(point: Point, reach: number): Point {
    if (this.tool === 'anchor') return onGrid(point, ANCHOR_GRID);
    return this.cornerNear(point, reach) ?? onGrid(point, WALL_GRID);
  }

  private cornerNear(point: Point, reach: number, draft = this.editor.draft): Point | undefined {
    const corners = draft.floorPlan.walls.flatMap(({ from, to }) => [from, to]);
    return nearest(corners, (corner) => distance(corner, point), reach);
  }
}

export function onGrid([x, y]: Point, step = ANCHOR_GRID): Point {
  return [tidy(step * Math.round(x / step)), tidy(step * Math.round(y / step))];
}

/** Rounds to a nanometre, so that a saved scene says 0.3 and not 0.30000000000000004. */
function tidy(metres: number): number {
  return Number(metres.toFixed(9));
}
