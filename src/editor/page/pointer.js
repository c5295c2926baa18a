// The mouse, pen and fingers on the canvas.

import { canvas } from "./dom.js";
import { deletePoint, toggleMark } from "./edits.js";
import { PAN, targetAt } from "./gestures.js";
import { distance } from "./scene.js";
import { changed, choose, passing } from "./state.js";
import { pan, settle, toUnits, zoom } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {import("./gestures.js").Gesture} Gesture
 */

/** The pixels that a press may wander and still be a click. */
const SLACK = 3;

/** @type {Map<number, Point>} Where each pointer that is down was last seen. */
const pressed = new Map();
/** @type {(Gesture & {moved: boolean}) | null} */
let gesture = null;
/** Whether each of the last two presses was on a point that was already there. */
let onPoint = [false, false];

function pixelOf(/** @type {MouseEvent} */ event) {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

const targetOf = (/** @type {PointerEvent} */ event) =>
  targetAt(pixelOf(event), event.pointerType === "touch" ? 2 : 1);

/** @returns {Gesture} */
function begin(/** @type {PointerEvent} */ event) {
  const target = targetOf(event);
  const point = passing.tool === "points" ? target.point : undefined;
  onPoint = [onPoint[1], Boolean(point)];
  if (event.button === 2 && point) {
    choose(point.contour, point.point);
    return { ...PAN, click: () => deletePoint() };
  }
  return event.button === 0 ? target.begin() : PAN;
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
    const { point = null, cursor = "" } = targetOf(event);
    passing.hovered = point;
    canvas.style.cursor = cursor;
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
