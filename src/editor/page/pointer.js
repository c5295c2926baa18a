// The mouse, pen and fingers on the canvas.

import { canvas } from "./dom.js";
import {
  addPoint,
  deletePoint,
  editKnot,
  endOf,
  insertPoint,
  selectedKnot,
  setEnd,
  toggleMark,
} from "./edits.js";
import { curveAt, distance, handles, pointAt } from "./scene.js";
import { attempt, changed, choose, passing, state } from "./state.js";
import { isStretched, multiple, pan, settle, toPixels, toUnits, zoom } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {object} Gesture What a press does once it moves, or if it does not.
 * @property {(to: Point, from: Point) => void} drag
 * @property {() => void} [click]
 */

/** The pixels that a press may wander and still be a click. */
const SLACK = 3;
/** The pixels within which a point or handle is hit, and a curve. A finger gets twice as many. */
const [POINT_REACH, CURVE_REACH] = [9, 5];
/** The degrees to which an end angle snaps. */
const ANGLE_STEP = 15;

/** @type {Map<number, Point>} Where each pointer that is down was last seen. */
const pressed = new Map();
/** @type {(Gesture & {moved: boolean}) | null} */
let gesture = null;
/** Whether each of the last two presses was on a point that was already there. */
let onPoint = [false, false];

/** @type {Gesture} */
const PAN = { drag: (to, from) => pan(to.x - from.x, to.y - from.y) };

function pixelOf(/** @type {MouseEvent} */ event) {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

function targetOf(/** @type {PointerEvent} */ event) {
  const [pixel, size] = [pixelOf(event), event.pointerType === "touch" ? 2 : 1];
  const handle = handles().find(({ tip }) => distance(tip, pixel) <= size * POINT_REACH);
  const point = handle ? null : pointAt(pixel, size * POINT_REACH);
  return { pixel, handle, point, curve: handle || point ? -1 : curveAt(pixel, size * CURVE_REACH) };
}

/** @returns {Gesture} */
function turnHandle(/** @type {number} */ side, /** @type {Point} */ end) {
  const id = Symbol();
  return {
    drag(to) {
      const [at, sign] = [toUnits(to), side ? 1 : -1];
      const [right, up] = [sign * (at.x - end.x), sign * (at.y - end.y)];
      const isFunction = state.now.sketch.function;
      // A function always runs to the right.
      if (isFunction && right <= 0) return;
      if (endOf(side).kind === "slope")
        return setEnd(side, "slope", Number((up / right).toPrecision(3)), id);
      const exact = (Math.atan2(up, right) * 180) / Math.PI;
      const degrees = isStretched()
        ? Number(exact.toPrecision(6))
        : multiple(exact, state.show.snap ? ANGLE_STEP : 0.1);
      if (!isFunction || Math.abs(degrees) < 90) setEnd(side, "angle", degrees, id);
    },
  };
}

/**
 * Moves the selected point, which keeps its offset from the pixel at which it was taken.
 * @returns {Gesture}
 */
function movePoint(/** @type {Point} */ taken, id = Symbol()) {
  const from = toPixels(selectedKnot() ?? toUnits(taken));
  return {
    drag: (to) =>
      editKnot(settle(toUnits({ x: from.x + to.x - taken.x, y: from.y + to.y - taken.y })), id),
  };
}

/**
 * Inserts a point, and moves it once the library has placed it.
 * @returns {Gesture}
 */
function insertAndMove(/** @type {number} */ contour, /** @type {Point} */ pixel) {
  const id = Symbol();
  /** @type {Gesture | undefined} */
  let move;
  let last = pixel;
  attempt(async () => {
    if (!(await insertPoint(contour, { near: toUnits(pixel) }, id))) return;
    move = movePoint(pixel, id);
    if (last !== pixel) move.drag(last, pixel);
  });
  return {
    drag(to, from) {
      last = to;
      move?.drag(to, from);
    },
  };
}

/** @returns {Gesture} */
function begin(/** @type {PointerEvent} */ event) {
  const { pixel, handle, point, curve } = targetOf(event);
  onPoint = [onPoint[1], point !== null];
  if (event.button === 2 && point) {
    choose(point.contour, point.point);
    return { ...PAN, click: () => deletePoint() };
  }
  if (event.button !== 0) return PAN;
  if (handle) return turnHandle(handle.side, handle.point);
  if (curve >= 0) return insertAndMove(curve, pixel);
  if (!point) return { ...PAN, click: () => addPoint(settle(toUnits(pixel))) };
  choose(point.contour, point.point);
  return movePoint(pixel);
}

function down(/** @type {PointerEvent} */ event) {
  // A field that is being edited must commit to its own point before another is selected.
  canvas.focus();
  canvas.setPointerCapture(event.pointerId);
  pressed.set(event.pointerId, pixelOf(event));
  gesture = pressed.size === 1 ? { ...begin(event), moved: false } : null;
}

function move(/** @type {PointerEvent} */ event) {
  const [to, from] = [pixelOf(event), pressed.get(event.pointerId)];
  Object.assign(passing, { cursor: settle(toUnits(to)), byKeyboard: false });
  if (!from) {
    const { handle, point, curve } = targetOf(event);
    passing.hovered = point;
    canvas.style.cursor = handle || point ? "move" : curve >= 0 ? "copy" : "";
  } else if (pressed.size > 1) {
    const other = [...pressed.values()].find((pixel) => pixel !== from) ?? from;
    pressed.set(event.pointerId, to);
    pan((to.x - from.x) / 2, (to.y - from.y) / 2);
    const middle = { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 };
    zoom((distance(to, other) + 1) / (distance(from, other) + 1), middle);
  } else if (gesture && (gesture.moved || distance(to, from) > SLACK)) {
    pressed.set(event.pointerId, to);
    gesture.moved = true;
    gesture.drag(to, from);
  }
  changed();
}

function up(/** @type {PointerEvent} */ event) {
  if (event.type === "pointerup" && gesture && !gesture.moved) gesture.click?.();
  pressed.delete(event.pointerId);
  gesture = null;
}

function wheel(/** @type {WheelEvent} */ event) {
  const LINE_PIXELS = 30;
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
  // A pinch on a touchpad comes as small steps of the wheel with Ctrl.
  const rate = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002;
  zoom(Math.exp(-rate * pixels), pixelOf(event));
}

export const isPressed = () => pressed.size > 0;

export function watchPointer() {
  canvas.addEventListener("pointerdown", down);
  canvas.addEventListener("pointermove", move);
  canvas.addEventListener("pointerup", up);
  canvas.addEventListener("pointercancel", up);
  canvas.addEventListener("wheel", wheel, { passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", () => onPoint.every(Boolean) && toggleMark("corner"));
  canvas.addEventListener("pointerleave", () => {
    Object.assign(passing, { hovered: null }, passing.byKeyboard || { cursor: null });
    changed();
  });
}
