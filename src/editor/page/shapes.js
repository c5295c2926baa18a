// Whole contours: circles and rectangles, and moving, scaling and mirroring.

import { call } from "./api.js";
import { activeContour, appendContour, editContour, endOf } from "./edits.js";
import { solved } from "./solver.js";
import { edit, state } from "./state.js";
import { boxOf, tidy } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {import("./state.js").Contour} Contour
 * @typedef {Point & {width: number, height: number}} Box Its centre and its size.
 */

/** A spline that is stretched is not quite the stretched spline, so its size takes some tries. */
const [MOST_TRIES, NEAR_ENOUGH] = [12, 1e-9];

/** @returns {Contour} */
export function circle(/** @type {Point} */ { x, y }, /** @type {number} */ radius) {
  const steps = [1, 0, -1, 0].map((across, at) => [across, [0, 1, 0, -1][at]]);
  const points = steps.map(([a, b]) => ({ x: tidy(x + a * radius), y: tidy(y + b * radius) }));
  return { closed: true, circle: true, points };
}

/** @returns {Contour} */
export function rectangle(/** @type {Point} */ a, /** @type {Point} */ b) {
  const corners = [a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }];
  const points = corners.map(({ x, y }) => ({ x, y, corner: true, straight: true }));
  return { closed: true, points };
}

/**
 * Draws a circle from its centre, or a rectangle from a corner, unless it would have no area.
 * @param {string} tool
 * @param {Point} from
 * @param {Point} to
 * @param {number} radius
 * @param {{id?: symbol, begun: boolean}} drag
 */
export function drawShape(tool, from, to, radius, drag) {
  if (tool === "circle" ? radius <= 0 : from.x === to.x || from.y === to.y) return;
  const contour = tool === "circle" ? circle(from, radius) : rectangle(from, to);
  const options = { gesture: drag.id, whole: true };
  if (drag.begun) editContour(contour, options);
  else appendContour(contour, options);
  drag.begun = true;
}

const boxOfBounds = (/** @type {number[]} */ [x0, y0, x1, y1]) =>
  boxOf([
    { x: x0, y: y0 },
    { x: x1, y: y1 },
  ]);

/** The box round the active contour's curve, or round its points if those tell it. */
export function activeBox() {
  const { circle, points } = activeContour();
  const curve = solved.banded.curves[state.now.contour];
  const isPlain = circle || points.every(({ straight }) => straight);
  return curve && !isPlain ? boxOfBounds(curve.bounds) : boxOf(points);
}

/**
 * A contour scaled about a point, and then moved.
 * @param {Contour} contour
 * @param {{about?: Point, scale?: number[], by?: number[]}} change
 * @returns {Contour}
 */
export function mapped(contour, { about = { x: 0, y: 0 }, scale = [1, 1], by = [0, 0] }) {
  const points = contour.points.map((knot) => ({
    ...knot,
    x: tidy(about.x + (knot.x - about.x) * scale[0] + by[0]),
    y: tidy(about.y + (knot.y - about.y) * scale[1] + by[1]),
  }));
  return { ...contour, points };
}

/** @type {(by: number[], gesture?: unknown) => void} */
export const moveContour = (by, gesture) =>
  editContour(mapped(activeContour(), { by }), { gesture });

/** @param {"x" | "y"} axis the coordinate that changes sign */
export function mirror(axis) {
  const { sketch, contour, whole } = state.now;
  if (!whole) return;
  const scale = axis === "x" ? [-1, 1] : [1, -1];
  const mirrored = mapped(activeContour(), { about: activeBox(), scale });
  // All open contours share the angles at their ends, so those turn only for one that is alone.
  const isAlone = sketch.contours.every(({ closed }, index) => closed !== (index === contour));
  const ends = sketch.ends.map((end, side) => {
    const { kind, value = 0 } = endOf(side);
    return isAlone && kind === "angle" ? `angle:${tidy((axis === "x" ? 180 : 0) - value)}` : end;
  });
  edit({ contours: sketch.contours.with(contour, mirrored), ends });
}

/** The box of a contour's curve, from the library. */
async function measure(/** @type {Contour} */ contour) {
  const sketch = { ...state.now.sketch, contours: [contour] };
  const { bounds } = await call("solve", { sketch, name: "" });
  return bounds ? boxOfBounds(bounds) : boxOf(contour.points);
}

/**
 * Gives the active contour's box another centre, width or height.
 * @param {keyof Box} name
 * @param {number} value
 * @param {boolean} inProportion
 */
export async function setBox(name, value, inProportion) {
  const { now } = state;
  let contour = activeContour();
  let box = await measure(contour);
  const wanted = { ...box, [name]: value };
  if ((name === "width" || name === "height") && (inProportion || contour.circle)) {
    const other = name === "width" ? "height" : "width";
    wanted[other] *= value / box[name] || 1;
  }
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // A line has no thickness to scale.
    const ratio = (/** @type {"width" | "height"} */ side) =>
      box[side] ? wanted[side] / box[side] : 1;
    const [scale, by] = [
      [ratio("width"), ratio("height")],
      [wanted.x - box.x, wanted.y - box.y],
    ];
    contour = mapped(contour, { about: box, scale, by });
    if (Math.abs(scale[0] / scale[1] - 1) < NEAR_ENOUGH) break;
    box = await measure(contour);
  }
  if (now.sketch === state.now.sketch && now.contour === state.now.contour) editContour(contour);
}
