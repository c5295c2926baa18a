// What is on the canvas, in pixels, for painting it and for finding what the pointer is on.

import { activeContour, endOf } from "./edits.js";
import { activeBox } from "./shapes.js";
import { solved } from "./solver.js";
import { state } from "./state.js";
import { pixelX, pixelY, size, toPixels } from "./view.js";

/** @typedef {import("./state.js").Point} Point */

const HANDLE_LENGTH = 64;
/** The pixels between a selected contour and the box round it, which keep the two apart. */
const BOX_GAP = 10;

/** The library's Béziers as a path on the canvas. */
export function pathOf(/** @type {import("./solver.js").Curve} */ { path: numbers, closed }) {
  const at = numbers.map((number, index) => (index % 2 ? pixelY(number) : pixelX(number)));
  const path = new Path2D();
  path.moveTo(at[0], at[1]);
  for (let i = 2; i < at.length; i += 6) {
    path.bezierCurveTo(at[i], at[i + 1], at[i + 2], at[i + 3], at[i + 4], at[i + 5]);
  }
  if (closed) path.closePath();
  return path;
}

export const isOpen = () => state.now.sketch.function || !activeContour().closed;

/** The handles of the active contour's end angles. Each points out of its end of the curve. */
export function handles() {
  const { points } = activeContour();
  if (!isOpen() || points.length < 2) return [];
  return [points[0], points[points.length - 1]].flatMap((point, side) => {
    const { kind, value = 0 } = endOf(side);
    if (kind !== "angle" && kind !== "slope") return [];
    const angle = kind === "angle" ? (value * Math.PI) / 180 : Math.atan(value);
    const [right, up] = [Math.cos(angle) * state.view.scaleX, Math.sin(angle) * state.view.scaleY];
    const reach = (side ? HANDLE_LENGTH : -HANDLE_LENGTH) / Math.hypot(right, up);
    const foot = toPixels(point);
    return [{ side, point, foot, tip: { x: foot.x + right * reach, y: foot.y - up * reach } }];
  });
}

/** The corners of the box round a selected contour, with the sign of each one's x and y. */
export function boxHandles() {
  if (!state.now.whole) return [];
  const { x, y, width, height } = activeBox();
  return [1, -1, -1, 1].map((right, at) => {
    const up = at < 2 ? 1 : -1;
    const corner = toPixels({ x: x + (right * width) / 2, y: y + (up * height) / 2 });
    return {
      signs: [right, up],
      tip: { x: corner.x + right * BOX_GAP, y: corner.y - up * BOX_GAP },
    };
  });
}

export const inSight = (/** @type {Point} */ { x, y }) =>
  x > -10 && y > -10 && x < size.width + 10 && y < size.height + 10;

export const distance = (/** @type {Point} */ a, /** @type {Point} */ b) =>
  Math.hypot(a.x - b.x, a.y - b.y);

/** The nearest point within `reach` of a pixel. */
export function pointAt(/** @type {Point} */ pixel, /** @type {number} */ reach) {
  let [found, least] = [/** @type {{contour: number, point: number} | null} */ (null), reach];
  for (const [contour, { points }] of state.now.sketch.contours.entries()) {
    for (const [point, knot] of points.entries()) {
      const away = distance(toPixels(knot), pixel);
      if (away <= least) [found, least] = [{ contour, point }, away];
    }
  }
  return found;
}

const probe = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** The contour whose curve passes within `reach` of a pixel, or -1. */
export function curveAt(/** @type {Point} */ { x, y }, /** @type {number} */ reach) {
  probe.lineWidth = 2 * reach;
  probe.lineJoin = "round";
  return solved.banded.curves.findIndex(
    (curve) => curve && probe.isPointInStroke(pathOf(curve), x, y),
  );
}

/** The smallest closed contour that has a pixel inside it, or -1. */
export function contourAt(/** @type {Point} */ { x, y }) {
  const around = solved.banded.curves.flatMap((curve, index) =>
    curve?.closed && probe.isPointInPath(pathOf(curve), x, y)
      ? [{ index, width: curve.bounds[2] - curve.bounds[0] }]
      : [],
  );
  return around.sort((a, b) => a.width - b.width)[0]?.index ?? -1;
}
