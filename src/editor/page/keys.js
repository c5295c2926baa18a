// The keyboard.

import { ask, canvas } from "./dom.js";
import * as edits from "./edits.js";
import { chooseFile, save } from "./files.js";
import { isPressed } from "./pointer.js";
import { drawShape, mirror, moveContour } from "./shapes.js";
import { pickForCalibration, startCalibration } from "./size.js";
import { attempt, changed, choose, passing, redo, state, undo, useTool } from "./state.js";
import { gridStep, multiple, pan, reveal, settle, zoom } from "./view.js";

export const ZOOM_STEP = 1.5;
const PAN_PIXELS = 60;
/** The size of a shape that Enter draws, in steps of the grid. */
const SHAPE_STEPS = 5;

/** @type {Record<string, number[]>} */
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

/** @type {Record<string, () => unknown>} With Ctrl or Command. */
const COMMANDS = { z: undo, Z: redo, y: redo, s: save, o: chooseFile };

/** @type {Record<string, () => unknown>} Anywhere but in a field. */
const KEYS = {
  "[": () => edits.selectNeighbour(-1),
  "]": () => edits.selectNeighbour(1),
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  "?": () => ask("help-dialog"),
  a: selectWhole,
  backspace: edits.removeLast,
  c: () => edits.toggleMark("corner"),
  delete: () => edits.deletePoint(),
  escape: cancel,
  f: edits.fitAll,
  g: () => (state.show.snap = !state.show.snap),
  h: () => mirror("x"),
  i: insertAfter,
  k: () => state.now.sketch.function || startCalibration(),
  l: () => edits.toggleMark("straight"),
  n: edits.newContour,
  o: () => useTool("circle"),
  p: () => useTool("points"),
  r: () => useTool("rectangle"),
  s: () => useTool("select"),
  v: () => mirror("y"),
};

/** Leaves the cursor where the selected point is. */
function deselect() {
  Object.assign(passing, { cursor: edits.selectedKnot() ?? passing.cursor, byKeyboard: true });
  choose(state.now.contour, null);
}

/** Deselects or, with nothing selected, goes back to adding points. */
function cancel() {
  if (passing.tool === "calibrate" || (state.now.point === null && !state.now.whole)) {
    useTool("points");
  }
  deselect();
}

function selectWhole() {
  const { sketch, contour } = state.now;
  if (!sketch.function && edits.activeContour().points.length) choose(contour, null, true);
}

function insertAfter() {
  const { contour, point } = state.now;
  return point !== null && edits.insertPoint(contour, { after: point });
}

const cursor = () => passing.cursor ?? settle(state.view, true);

/** Uses the tool at the cursor. After adding a point, the arrows are free to go on to the next. */
function addAtCursor() {
  const { tool } = passing;
  if (tool === "calibrate") return pickForCalibration(edits.selectedKnot() ?? cursor());
  if (edits.selectedKnot() || state.now.whole) return deselect();
  if (tool === "select") return selectWhole();
  if (tool === "points") {
    edits.addPoint(cursor());
    return deselect();
  }
  const [from, size] = [cursor(), SHAPE_STEPS * gridStep(state.view.scaleX)];
  drawShape(tool, from, settle({ x: from.x + size, y: from.y + size }), size, { begun: false });
}

/** Moves the selection, or the cursor, by steps of the grid; a free point by tenths of one. */
function nudge(/** @type {number[]} */ [right, up], /** @type {boolean} */ far) {
  const knot = edits.selectedKnot();
  const fine = (knot || state.now.whole) && !state.show.snap;
  const moved = (
    /** @type {number} */ from,
    /** @type {number} */ steps,
    /** @type {number} */ scale,
  ) => {
    const step = gridStep(scale) / (fine ? 10 : 1);
    const to = from + steps * step * (far ? (fine ? 10 : 5) : 1);
    return steps ? multiple(to, fine ? step / 1e9 : step) : from;
  };
  const from = state.now.whole ? { x: 0, y: 0 } : (knot ?? cursor());
  const to = {
    x: moved(from.x, right, state.view.scaleX),
    y: moved(from.y, up, state.view.scaleY),
  };
  if (state.now.whole) return moveContour([to.x, to.y], "nudge");
  if (knot) edits.editKnot(to, "nudge");
  else Object.assign(passing, { cursor: to, byKeyboard: true });
  reveal(to);
}

function actionFor(
  /** @type {KeyboardEvent} */ { key, target, ctrlKey, metaKey, altKey, shiftKey },
) {
  const name = key.toLowerCase();
  // AltGr, which many layouts need for brackets, may come as Ctrl and Alt together.
  const command = (ctrlKey && !altKey) || metaKey;
  const typing = target instanceof HTMLInputElement && target.type === "text";
  if (target === canvas || target === document.body) {
    const arrow = ARROWS[name];
    if (arrow && command) return () => pan(-arrow[0] * PAN_PIXELS, arrow[1] * PAN_PIXELS);
    if (arrow && !altKey) return () => nudge(arrow, shiftKey);
    if (name === "enter") return addAtCursor;
  }
  if (command)
    return typing && "zy".includes(name)
      ? undefined
      : COMMANDS[shiftKey ? name.toUpperCase() : name];
  const letter = /^[a-z]$/.test(name);
  return typing || (letter && (altKey || target instanceof HTMLSelectElement))
    ? undefined
    : KEYS[name];
}

export function watchKeys() {
  document.addEventListener("keydown", (event) => {
    const action = document.querySelector("dialog[open]") ? undefined : actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (isPressed()) return;
    attempt(action);
    changed();
  });
  // The canvas shows its focus when Tab brought it there, and not after every click.
  canvas.addEventListener("keyup", ({ key }) => key === "Tab" && canvas.classList.add("tabbed"));
  canvas.addEventListener("pointerdown", () => canvas.classList.remove("tabbed"));
}
