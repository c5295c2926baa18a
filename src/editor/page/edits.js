// The edits that the mouse, the keys and the panel share.

import { call } from "./api.js";
import { placedPicture } from "./picture.js";
import { solved } from "./solver.js";
import { allPoints, choose, edit, state } from "./state.js";
import { fit, multiple, reveal, settle, wholeView } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {import("./state.js").Knot} Knot
 * @typedef {import("./state.js").Contour} Contour
 */

export const activeContour = () => state.now.sketch.contours[state.now.contour];

export const isCircle = (/** @type {Contour} */ contour) =>
  Boolean(contour.circle) && !state.now.sketch.function;

/** Whether a contour is a circle or a rectangle, at whose end no point belongs. */
const isComplete = (/** @type {Contour} */ contour) =>
  isCircle(contour) ||
  (contour.closed &&
    contour.points.length === 4 &&
    contour.points.every(({ straight, x, y }, at, all) => {
      const next = all[(at + 1) % 4];
      return straight && (x === next.x || y === next.y);
    }));

export function selectedKnot() {
  return state.now.point === null ? undefined : activeContour().points[state.now.point];
}

/**
 * Changes the active contour.
 * @param {Partial<Contour>} changes
 * @param {Parameters<typeof edit>[1]} [options]
 */
export function editContour(changes, options) {
  const { sketch, contour } = state.now;
  edit({ contours: sketch.contours.with(contour, { ...activeContour(), ...changes }) }, options);
}

/**
 * Adds a contour, in place of any that has no points, and makes it the active one.
 * @param {Contour} added
 * @param {Parameters<typeof edit>[1]} [options]
 */
export function appendContour(added, options) {
  const drawn = state.now.sketch.contours.filter(({ points }) => points.length);
  edit({ contours: [...drawn, added] }, { contour: drawn.length, point: null, ...options });
}

/**
 * Adds a point to the active contour, at its end unless an index is given, and selects it.
 * @param {Point} point
 * @param {number} [index]
 * @param {unknown} [gesture]
 */
export function addPoint({ x, y }, index = activeContour().points.length, gesture = undefined) {
  const { points } = activeContour();
  if (gesture === undefined && !state.now.tracing && isComplete(activeContour())) {
    return appendContour({ closed: true, points: [{ x, y }] }, { point: 0, tracing: true });
  }
  const knot = points[index - 1]?.straight ? { x, y, straight: true } : { x, y };
  const options = { point: index, gesture, tracing: index === points.length };
  editContour({ points: points.toSpliced(index, 0, knot) }, options);
}

/**
 * Inserts a point near a contour's curve or halfway along a span, where the library finds its index.
 * It does not if the sketch changes meanwhile, and tells whether it did.
 * @param {number} contour
 * @param {{near: Point} | {after: number}} place
 * @param {unknown} [gesture]
 */
export async function insertPoint(contour, place, gesture = Symbol()) {
  const { sketch } = state.now;
  /** @type {Point & {index: number}} */
  const found = await call("insert", { sketch, contour, place, view: wholeView() });
  if (sketch !== state.now.sketch) return false;
  choose(contour, null);
  addPoint(settle("near" in place ? place.near : found), found.index, gesture);
  return true;
}

/**
 * Changes the selected point.
 * @param {Partial<Knot>} changes
 * @param {unknown} [gesture]
 */
export function editKnot(changes, gesture) {
  const [knot, index] = [selectedKnot(), state.now.point];
  if (!knot || index === null) return;
  const edited = { ...knot, ...changes };
  if (JSON.stringify(edited) === JSON.stringify(knot)) return;
  editContour({ points: activeContour().points.with(index, edited) }, { gesture });
}

/** @param {"corner" | "straight"} mark */
export function toggleMark(mark) {
  const [knot, gesture] = [selectedKnot(), Symbol()];
  if (!knot || state.now.sketch.function) return;
  editKnot({ [mark]: knot[mark] ? undefined : true }, gesture);
  edit({ guessed: undefined }, { gesture });
}

export function deletePoint(index = state.now.point) {
  if (isCircle(activeContour()) || (state.now.whole && index === null)) return removeContour();
  if (index === null || index < 0) return;
  const points = activeContour().points.toSpliced(index, 1);
  const point = points.length && state.now.point !== null ? Math.max(index - 1, 0) : null;
  // Taking back the last point of a tracing does not end it.
  const tracing = state.now.tracing && point === points.length - 1;
  editContour({ points }, { point, tracing });
}

export const removeLast = () => deletePoint(activeContour().points.length - 1);

/** Selects the next or the previous point, going on through all contours. */
export function selectNeighbour(/** @type {number} */ direction) {
  const { sketch, contour, point } = state.now;
  const places = sketch.contours.flatMap((own, c) =>
    own.points.slice(0, isCircle(own) ? 1 : undefined).map((_, p) => [c, p]),
  );
  if (!places.length) return;
  const at = places.findIndex(([c, p]) => c === contour && p === (point ?? 0));
  const next =
    point === null && !state.now.whole && direction > 0 ? Math.max(at, 0) : at + direction;
  const [c, p] = places[(next + 2 * places.length) % places.length];
  const whole = isCircle(sketch.contours[c]);
  choose(c, whole ? null : p, whole);
  reveal(sketch.contours[c].points[p]);
}

export function newContour() {
  const { contours } = state.now.sketch;
  if (state.now.sketch.function) return;
  const empty = contours.findIndex(({ points }) => !points.length);
  if (empty >= 0) return choose(empty, null);
  const added = { closed: activeContour().closed, points: [] };
  edit({ contours: [...contours, added] }, { contour: contours.length, point: null });
}

export function removeContour() {
  const { sketch, contour } = state.now;
  if (sketch.contours.length === 1) return clear();
  const contours = sketch.contours.toSpliced(contour, 1);
  edit({ contours }, { contour: Math.max(contour - 1, 0), point: null });
}

export function clear() {
  edit({ contours: [{ closed: activeContour().closed, points: [] }] }, { contour: 0, point: null });
}

export function sortByX() {
  editContour({ points: activeContour().points.toSorted((a, b) => a.x - b.x) }, { point: null });
}

/** The kinds of end condition, their labels, and whether only y(x) has them. */
export const END_KINDS = [
  { kind: "natural", label: "Natural" },
  { kind: "not-a-knot", label: "Not-a-knot" },
  { kind: "quadratic", label: "Quadratic" },
  { kind: "angle", label: "Angle (°)" },
  { kind: "slope", label: "Slope", functionOnly: true },
  { kind: "second", label: "Second derivative", functionOnly: true },
  { kind: "periodic", label: "Periodic", functionOnly: true },
];

/** The condition at the start (0) or the end (1). */
export function endOf(/** @type {number} */ side) {
  const [kind, value] = state.now.sketch.ends[side].split(":");
  return { kind, value: value === undefined ? undefined : Number(value) };
}

/**
 * Sets an end condition. A new angle or slope starts from the direction that the curve has now.
 * @param {number} side
 * @param {string} kind
 * @param {number} [value]
 * @param {unknown} [gesture]
 */
export function setEnd(side, kind, value, gesture) {
  const angle = solved.banded.curves[state.now.contour]?.angles[side] ?? 0;
  const slope = Number(Math.tan((angle * Math.PI) / 180).toPrecision(3));
  const degrees = Number(multiple(angle, 1e-9).toPrecision(4));
  const number = value ?? { angle: degrees, slope, second: 0 }[kind];
  const others = state.now.sketch.ends.map((end) => (end === "periodic" ? "natural" : end));
  const ends = others.with(side, number === undefined ? kind : `${kind}:${number}`);
  if (ends[side] === state.now.sketch.ends[side]) return;
  edit({ ends: kind === "periodic" ? [kind, kind] : ends }, { gesture });
}

/** @param {string} mode closed or open, for the active contour, or function */
export function setMode(mode) {
  const { sketch, contour, point } = state.now;
  if (mode === "function") {
    // Its points are free to move now, so it would not stay a circle.
    const contours = sketch.contours.map((own) => ({ ...own, circle: undefined }));
    return edit({ function: true, contours }, { point });
  }
  const suits = (/** @type {number} */ side) =>
    END_KINDS.some(({ kind, functionOnly }) => kind === endOf(side).kind && !functionOnly);
  edit({
    function: false,
    contours: sketch.contours.with(contour, { ...activeContour(), closed: mode === "closed" }),
    ends: sketch.ends.map((end, side) => (suits(side) ? end : "natural")),
  });
}

/** Shows the points, their curves and the picture. */
export function fitAll() {
  const { bounds } = solved.banded;
  const corners = bounds ? [0, 2].map((at) => ({ x: bounds[at], y: bounds[at + 1] })) : [];
  fit([...allPoints(), ...corners, ...(placedPicture()?.corners ?? [])]);
}
