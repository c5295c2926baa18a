// Between drawing units (y up) and the canvas's pixels (y down); pan, zoom and the grid.

import { canvas } from "./dom.js";
import { changed, state } from "./state.js";

/** @typedef {import("./state.js").Point} Point */

/** The least pixels between lines of the grid that follows the zoom. */
const GRID_PIXELS = 14;
/** The share of the canvas that Fit fills. The rest is room for the comb and the handles. */
const FILLED = 0.76;
/** A function whose box is further than this from the canvas's shape gets a scale for each axis. */
const MOST_ASPECT = 4;

/** The canvas's size in CSS pixels. */
export const size = { width: 1, height: 1 };

export function measure() {
  Object.assign(size, { width: canvas.clientWidth || 1, height: canvas.clientHeight || 1 });
}

/** The view as the program takes it. */
export const wholeView = () => ({ ...state.view, ...size });

export const pixelX = (/** @type {number} */ x) =>
  size.width / 2 + (x - state.view.x) * state.view.scaleX;
export const pixelY = (/** @type {number} */ y) =>
  size.height / 2 - (y - state.view.y) * state.view.scaleY;
export const toPixels = (/** @type {Point} */ { x, y }) => ({ x: pixelX(x), y: pixelY(y) });

export function toUnits(/** @type {Point} */ pixel) {
  const { x, y, scaleX, scaleY } = state.view;
  return {
    x: x + (pixel.x - size.width / 2) / scaleX,
    y: y - (pixel.y - size.height / 2) / scaleY,
  };
}

/** Moves the drawing by some pixels. */
export function pan(/** @type {number} */ right, /** @type {number} */ down) {
  const centre = toUnits({ x: size.width / 2 - right, y: size.height / 2 - down });
  state.view = { ...state.view, ...centre };
  changed();
}

/** Magnifies the drawing about a pixel, as far as 64-bit numbers can tell pixels apart. */
export function zoom(/** @type {number} */ factor, at = { x: size.width / 2, y: size.height / 2 }) {
  const { view } = state;
  const [scaleX, scaleY] = [view.scaleX * factor, view.scaleY * factor];
  const finest = Math.max(scaleX * (Math.abs(view.x) + 1e-50), scaleY * (Math.abs(view.y) + 1e-50));
  if (factor > 1 ? finest > 1e12 : Math.min(scaleX, scaleY) < 1e-50) return;
  const fixed = toUnits(at);
  state.view = { ...view, scaleX, scaleY };
  const moved = toPixels(fixed);
  pan(at.x - moved.x, at.y - moved.y);
}

/** The centre and size of the box round some points. */
export function boxOf(/** @type {Point[]} */ points) {
  const [[x, width], [y, height]] = /** @type {const} */ (["x", "y"]).map((axis) => {
    const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    const high = points.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
    return [low / 2 + high / 2, high - low];
  });
  return { x, y, width, height };
}

/** The view that shows all of some points; with none, the first quadrant. */
export function viewOf(/** @type {Point[]} */ points) {
  const { x, y, width, height } = boxOf(
    points.length
      ? points
      : [
          { x: 0, y: 0 },
          { x: 100, y: 60 },
        ],
  );
  const [scaleX, scaleY] = [(FILLED * size.width) / width, (FILLED * size.height) / height];
  const least = Math.min(scaleX, scaleY);
  const scale = Number.isFinite(least) ? least : state.view.scaleX;
  const aspect = Math.max(scaleX, scaleY) / least;
  const stretch = state.now.sketch.function && Number.isFinite(aspect) && aspect > MOST_ASPECT;
  return stretch ? { x, y, scaleX, scaleY } : { x, y, scaleX: scale, scaleY: scale };
}

export function fit(/** @type {Point[]} */ points) {
  state.view = viewOf(points);
  changed();
}

export const isStretched = (view = state.view) => view.scaleX !== view.scaleY;

/** Pans to a point that is out of sight. */
export function reveal(/** @type {Point} */ point) {
  const MARGIN = 12;
  const beyond = (/** @type {number} */ at, /** @type {number} */ side) =>
    at < 0 || at > side ? Math.min(Math.max(at, MARGIN), side - MARGIN) - at : 0;
  const { x, y } = toPixels(point);
  pan(beyond(x, size.width), beyond(y, size.height));
}

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(/** @type {number} */ least) {
  const power = Math.floor(Math.log10(least));
  return (
    [1, 2, 5].map((digit) => Number(`${digit}e${power}`)).find((step) => step >= least) ??
    Number(`1e${power + 1}`)
  );
}

/** The grid's step on an axis with this scale. */
export const gridStep = (/** @type {number} */ scale) =>
  state.step || roundStep(GRID_PIXELS / scale);

/** The nearest multiple of a step, without the stray digits of binary arithmetic. */
export const multiple = (/** @type {number} */ value, /** @type {number} */ step) =>
  Number((Math.round(value / step) * step).toPrecision(15));

/** A computed number without the stray digits of binary arithmetic. */
export const tidy = (/** @type {number} */ value) => Number(value.toPrecision(13)) + 0;

/** A point on the grid if it snaps, and otherwise with no more digits than a pixel needs. */
export function settle(/** @type {Point} */ point, snap = state.show.snap) {
  const step = (/** @type {number} */ scale) =>
    snap ? gridStep(scale) : Number(`1e${Math.floor(Math.log10(0.5 / scale))}`);
  const { scaleX, scaleY } = state.view;
  return { x: multiple(point.x, step(scaleX)), y: multiple(point.y, step(scaleY)) };
}
