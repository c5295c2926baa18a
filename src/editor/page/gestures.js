// What a press on the canvas does, by the tool and by what is under it.

import * as edits from "./edits.js";
import { boxHandles, contourAt, curveAt, distance, handles, pointAt } from "./scene.js";
import { activeBox, circle, drawShape, mapped } from "./shapes.js";
import { pickForCalibration } from "./size.js";
import { attempt, choose, hasSelection, passing, say, state } from "./state.js";
import { boxOf, isStretched, multiple, pan, settle, toPixels, toUnits } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {object} Gesture What a press does once it moves, or if it does not.
 * @property {(to: Point, from: Point) => void} drag
 * @property {() => void} [click]
 *
 * @typedef {object} Target What a press at some pixel would do.
 * @property {() => Gesture} begin
 * @property {string} [cursor]
 * @property {{contour: number, point: number}} [point]
 */

/** The pixels within which a point or handle is hit, and a curve. A finger gets twice as many. */
const [POINT_REACH, CURVE_REACH] = [9, 5];
/** The degrees to which an end angle snaps. */
const ANGLE_STEP = 15;
/** A click is on the way from the last point to the first if it makes that way at most this long. */
const ON_THE_WAY = 1.25;

/** @type {Gesture} */
export const PAN = { drag: (to, from) => pan(to.x - from.x, to.y - from.y) };

const deselect = () => choose(state.now.contour, null);
const settledLength = (/** @type {number} */ x) => settle({ x, y: 0 }).x;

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
      if (edits.endOf(side).kind === "slope")
        return edits.setEnd(side, "slope", Number((up / right).toPrecision(3)), id);
      const exact = (Math.atan2(up, right) * 180) / Math.PI;
      const degrees = isStretched()
        ? Number(exact.toPrecision(6))
        : multiple(exact, state.show.snap ? ANGLE_STEP : 0.1);
      if (!isFunction || Math.abs(degrees) < 90) edits.setEnd(side, "angle", degrees, id);
    },
  };
}

/**
 * Moves the selected point, which keeps its offset from the pixel at which it was taken.
 * @returns {Gesture}
 */
function movePoint(/** @type {Point} */ taken, id = Symbol()) {
  const from = toPixels(edits.selectedKnot() ?? toUnits(taken));
  const moved = (/** @type {Point} */ to) =>
    toUnits({ x: from.x + to.x - taken.x, y: from.y + to.y - taken.y });
  return { drag: (to) => edits.editKnot(settle(moved(to)), id) };
}

/**
 * Inserts a point at a pixel, and moves it once the library has said between which points.
 * @returns {Gesture}
 */
function insertAndMove(/** @type {number} */ contour, /** @type {Point} */ pixel) {
  const id = Symbol();
  /** @type {Gesture | undefined} */
  let move;
  let last = pixel;
  attempt(async () => {
    if (!(await edits.insertPoint(contour, { near: toUnits(pixel) }, id))) return;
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

/**
 * Selects a whole contour, and moves it.
 * @returns {Gesture}
 */
function moveWhole(/** @type {number} */ index, /** @type {Point} */ taken) {
  choose(index, null, true);
  const [contour, from, gesture] = [edits.activeContour(), toUnits(taken), Symbol()];
  return {
    drag(to) {
      const at = toUnits(to);
      const by = [at.x - from.x, at.y - from.y].map(settledLength);
      edits.editContour(mapped(contour, { by }), { gesture });
    },
  };
}

/**
 * Scales the selected contour in proportion, away from the opposite corner of its box.
 * @returns {Gesture}
 */
function scaleWhole(/** @type {number[]} */ [right, up], /** @type {Point} */ taken) {
  const [contour, box, gesture] = [edits.activeContour(), activeBox(), Symbol()];
  const about = { x: box.x - (right * box.width) / 2, y: box.y - (up * box.height) / 2 };
  const [from, longest] = [toUnits(taken), Math.max(box.width, box.height)];
  return {
    drag(to) {
      const at = toUnits(to);
      const along = right * box.width * (at.x - from.x) + up * box.height * (at.y - from.y);
      const factor = settledLength(longest * (1 + along / (box.width ** 2 + box.height ** 2)));
      if (!(factor > 0)) return;
      const scale = [factor / longest, factor / longest];
      edits.editContour(mapped(contour, { about, scale }), { gesture });
    },
  };
}

/**
 * Selects a circle, and sets its radius.
 * @returns {Gesture}
 */
function resizeCircle(/** @type {number} */ index) {
  choose(index, null, true);
  const [centre, gesture] = [boxOf(edits.activeContour().points), Symbol()];
  return {
    drag(to) {
      const radius = settledLength(distance(toUnits(to), centre));
      if (radius > 0) edits.editContour(circle(centre, radius), { gesture });
    },
  };
}

/** @returns {Gesture} */
function draw(/** @type {Point} */ taken) {
  const [from, drag, { tool }] = [settle(toUnits(taken)), { id: Symbol(), begun: false }, passing];
  const start = tool === "circle" ? "centre of the circle" : "corner of the rectangle";
  return {
    drag(to) {
      const at = toUnits(to);
      drawShape(tool, from, settle(at), settledLength(distance(at, from)), drag);
    },
    click: () => (hasSelection() ? deselect() : say(`Drag from the ${start}.`)),
  };
}

/**
 * Whether a click goes on with a tracing that is on its way back to its first point. The span that
 * closes the curve passes there, and at a thin edge so does the far side, but neither is meant.
 */
function goesOnTracing(/** @type {Point} */ pixel) {
  const { closed, points } = edits.activeContour();
  if (!state.now.tracing || !closed) return false;
  const [first, last] = [points[0], points[points.length - 1]].map(toPixels);
  return distance(last, pixel) + distance(pixel, first) <= ON_THE_WAY * distance(last, first);
}

/**
 * @param {Point} pixel
 * @param {number} size 1, or more for a blunter pointer
 * @returns {Target}
 */
export function targetAt(pixel, size) {
  const { tool } = passing;
  const { contours } = state.now.sketch;
  const isNear = (/** @type {{tip: Point}} */ { tip }) =>
    distance(tip, pixel) <= size * POINT_REACH;
  const point = pointAt(pixel, size * POINT_REACH) ?? undefined;
  /** @type {(click: () => unknown) => () => Gesture} */
  const clicking = (click) => () => ({ ...PAN, click: () => attempt(click) });
  if (tool === "calibrate") {
    const place = point ? contours[point.contour].points[point.point] : toUnits(pixel);
    return { point, begin: clicking(() => pickForCalibration(place)) };
  }
  const corner = boxHandles().find(isNear);
  if (corner) {
    const cursor = corner.signs[0] === corner.signs[1] ? "nesw-resize" : "nwse-resize";
    return { cursor, begin: () => scaleWhole(corner.signs, pixel) };
  }
  if (tool === "circle" || tool === "rectangle") return { begin: () => draw(pixel) };

  const curve = curveAt(pixel, size * CURVE_REACH);
  if (tool === "select") {
    const index = point?.contour ?? (curve >= 0 ? curve : contourAt(pixel));
    if (index < 0) return { cursor: "default", begin: clicking(deselect) };
    return { cursor: "move", begin: () => moveWhole(index, pixel) };
  }
  const handle = handles().find(isNear);
  if (handle) return { cursor: "move", begin: () => turnHandle(handle.side, handle.point) };
  if (point && edits.isCircle(contours[point.contour])) {
    return { cursor: "move", begin: () => resizeCircle(point.contour) };
  }
  if (point) {
    const begin = () => (choose(point.contour, point.point), movePoint(pixel));
    return { cursor: "move", point, begin };
  }
  if (curve >= 0 && !goesOnTracing(pixel)) {
    return edits.isCircle(contours[curve])
      ? { cursor: "move", begin: () => moveWhole(curve, pixel) }
      : { cursor: "copy", begin: () => insertAndMove(curve, pixel) };
  }
  if (hasSelection()) return { cursor: "default", begin: clicking(deselect) };
  return { begin: clicking(() => edits.addPoint(settle(toUnits(pixel)))) };
}
