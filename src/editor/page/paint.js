// Painting the canvas, from the back to the front.

import { canvas } from "./dom.js";
import { selectedKnot } from "./edits.js";
import { placedPicture } from "./picture.js";
import { boxHandles, handles, inSight, pathOf } from "./scene.js";
import { solved } from "./solver.js";
import { passing, state } from "./state.js";
import { gridStep, multiple, pixelX, pixelY, roundStep, size, toPixels, toUnits } from "./view.js";

/**
 * @typedef {import("./state.js").Point} Point
 * @typedef {import("./state.js").Knot} Knot
 */

const COLOURS = "page muted accent alert grid major axis curve fill corner added comb gauss";
/** The least pixels between lines of the grid, and between its numbered lines. */
const [FINEST_GRID, LABEL_SPACING] = [5, 90];
/** With more knots than this in sight they are plain dots, which do not bury the curve. */
const CROWD = 250;

const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
/** @type {Record<string, string>} */
const colour = {};

/** Takes the colours of the current theme from the style sheet. */
export function readColours() {
  for (const name of COLOURS.split(" ")) {
    canvas.style.color = `var(--${name})`;
    colour[name] = getComputedStyle(canvas).color;
  }
}

export function paint() {
  const [width, height] = [size.width, size.height].map((side) =>
    Math.round(side * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.lineJoin = "round";
  pen.fillStyle = colour.page;
  pen.fillRect(0, 0, size.width + 1, size.height + 1);
  grid();
  picture();
  if (state.show.comb) comb();
  curves();
  knots();
  crossings();
  angleHandles();
  selectionBox();
  calibration();
  cursor();
  labels();
}

/**
 * @param {Path2D} path
 * @param {string} name of the colour
 * @param {number} width
 * @param {number[]} dashes
 */
function stroke(path, name, width, dashes = []) {
  pen.strokeStyle = colour[name];
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke(path);
}

function fill(/** @type {Path2D} */ path, /** @type {string} */ name) {
  pen.fillStyle = colour[name];
  pen.fill(path);
}

function polyline(/** @type {Point[]} */ pixels, path = new Path2D()) {
  pixels.forEach(({ x, y }, index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  return path;
}

/**
 * A disc, or a square for a corner.
 * @param {Point} pixel
 * @param {number} radius
 */
function marker({ x, y }, radius, square = false) {
  const path = new Path2D();
  if (square) path.rect(x - 0.9 * radius, y - 0.9 * radius, 1.8 * radius, 1.8 * radius);
  else path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/** The multiples of a step that are in sight, on each axis. */
function ticks(/** @type {(scale: number) => number} */ stepFor) {
  const [low, high] = [toUnits({ x: 0, y: size.height }), toUnits({ x: size.width, y: 0 })];
  const along = (/** @type {"x" | "y"} */ axis, /** @type {number} */ scale) => {
    const step = stepFor(scale);
    const length = step * scale < FINEST_GRID ? 0 : (high[axis] - low[axis]) / step + 2;
    return Array.from({ length }, (_, index) => multiple(low[axis] + index * step, step));
  };
  return { xs: along("x", state.view.scaleX), ys: along("y", state.view.scaleY) };
}

/** The step between numbered lines: a round multiple of the grid's. */
function labelStep(/** @type {number} */ scale) {
  const step = gridStep(scale);
  const least = LABEL_SPACING / scale;
  if (state.step) return step * roundStep(Math.max(least / step, 1));
  const round = roundStep(least);
  return Math.round((10 * round) / step) % 10 ? roundStep(1.5 * round) : round;
}

function grid() {
  const lines = { grid: ticks(gridStep), major: ticks(labelStep), axis: { xs: [0], ys: [0] } };
  for (const [name, { xs, ys }] of Object.entries(lines)) {
    pen.fillStyle = colour[name];
    for (const x of xs) pen.fillRect(Math.floor(pixelX(x)), 0, 1, size.height);
    for (const y of ys) pen.fillRect(0, Math.floor(pixelY(y)), size.width, 1);
  }
}

function labels() {
  const { xs, ys } = ticks(labelStep);
  const text = (/** @type {number} */ value) => String(value).replace(/^-/, "−");
  pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
  pen.fillStyle = colour.muted;
  for (const x of xs.filter((x) => pixelX(x) > 30))
    pen.fillText(text(x), pixelX(x) + 4, size.height - 7);
  for (const y of ys.filter((y) => pixelY(y) < size.height - 20))
    pen.fillText(text(y), 6, pixelY(y) - 4);
}

function picture() {
  const placed = placedPicture();
  if (!placed) return;
  const [from, to] = placed.corners.map(toPixels);
  pen.globalAlpha = placed.opacity;
  pen.drawImage(placed.image, from.x, from.y, to.x - from.x, to.y - from.y);
  pen.globalAlpha = 1;
}

function comb() {
  const [teeth, tips] = [new Path2D(), new Path2D()];
  for (const row of solved.banded.comb) {
    const end = (/** @type {number} */ at) => toPixels({ x: row[at], y: row[at + 1] });
    const ends = Array.from({ length: row.length / 4 }, (_, i) => [end(4 * i), end(4 * i + 2)]);
    for (const tooth of ends) polyline(tooth, teeth);
    polyline(
      ends.map(([, tip]) => tip),
      tips,
    );
  }
  pen.globalAlpha = 0.4;
  stroke(teeth, "comb", 1);
  pen.globalAlpha = 1;
  stroke(tips, "comb", 1);
}

function curves() {
  const [rings, lines, unsolved] = [new Path2D(), new Path2D(), new Path2D()];
  for (const [index, { points }] of state.now.sketch.contours.entries()) {
    const curve = solved.banded.curves[index];
    if (curve) (curve.closed ? rings : lines).addPath(pathOf(curve));
    else polyline(points.map(toPixels), unsolved);
  }
  if (state.show.fill) fill(rings, "fill");
  stroke(rings, "curve", 1.75);
  stroke(lines, "curve", 1.75);
  stroke(unsolved, "axis", 1);
  for (const curve of solved.cut?.curves ?? []) stroke(pathOf(curve), "corner", 1, [5, 3]);
  for (const curve of (state.show.gauss && solved.gauss?.curves) || []) {
    stroke(pathOf(curve), "gauss", 2.5, [7, 7]);
  }
}

const isCorner = (/** @type {Knot} */ knot) => Boolean(knot.corner) && !state.now.sketch.function;

function kindOf(/** @type {Knot} */ knot) {
  if (isCorner(knot)) return "corner";
  return knot.added ? "added" : "accent";
}

/** Rings a knot, if there is one. */
function highlight(/** @type {Knot | undefined} */ knot, /** @type {number} */ radius, name = "") {
  if (!knot) return;
  pen.globalAlpha = 0.25;
  fill(marker(toPixels(knot), radius), name || kindOf(knot));
  pen.globalAlpha = 1;
  fill(marker(toPixels(knot), 4.5, isCorner(knot)), name || kindOf(knot));
}

function knots() {
  const { contours } = state.now.sketch;
  // Points that make no curve are shown whatever the setting, since nothing else marks them.
  const shown = contours.filter((_, index) => state.show.knots || !solved.banded.curves[index]);
  const visible = shown.flatMap(({ points }) => points).filter((knot) => inSight(toPixels(knot)));
  for (const knot of visible) {
    const { x, y } = toPixels(knot);
    if (visible.length > CROWD) {
      pen.fillStyle = colour[kindOf(knot)];
      pen.fillRect(x - 1.5, y - 1.5, 3, 3);
    } else {
      const path = marker({ x, y }, knot.added ? 3 : 4, isCorner(knot));
      fill(path, "page");
      stroke(path, kindOf(knot), 1.6);
    }
  }
  for (const { contour, point } of solved.banded.problems) {
    highlight(contours[contour]?.points[point ?? -1], 13, "alert");
  }
  const { hovered } = passing;
  highlight(hovered ? contours[hovered.contour]?.points[hovered.point] : undefined, 8);
  highlight(selectedKnot(), 10);
}

function crossings() {
  for (const crossing of solved.banded.crossings) {
    const ring = marker(toPixels(crossing), 13);
    pen.globalAlpha = 0.2;
    fill(ring, "alert");
    pen.globalAlpha = 1;
    stroke(ring, "alert", 2);
  }
}

function selectionBox() {
  const corners = boxHandles().map(({ tip }) => tip);
  stroke(polyline([...corners, ...corners.slice(0, 1)]), "accent", 1, [4, 3]);
  for (const corner of corners) fill(marker(corner, 4.5, true), "accent");
}

/** The line between the points chosen for calibration, or from the first to the cursor. */
function calibration() {
  const { picked, cursor } = passing;
  const ends = [...picked, ...(cursor && picked.length === 1 ? [cursor] : [])].map(toPixels);
  stroke(polyline(ends), "comb", 2);
  for (const end of ends.slice(0, picked.length)) stroke(marker(end, 6), "comb", 2);
}

function angleHandles() {
  for (const { foot, tip } of handles()) {
    stroke(polyline([foot, tip]), "accent", 1, [3, 3]);
    const corners = [
      [0, -6],
      [6, 0],
      [0, 6],
      [-6, 0],
    ];
    fill(polyline(corners.map(([x, y]) => ({ x: tip.x + x, y: tip.y + y }))), "accent");
  }
}

/** The keyboard's cursor. The mouse has its own. */
function cursor() {
  if (!passing.cursor || !passing.byKeyboard || selectedKnot() || state.now.whole) return;
  const { x, y } = toPixels(passing.cursor);
  const across = polyline([
    { x: x - 12, y },
    { x: x + 12, y },
  ]);
  stroke(
    polyline(
      [
        { x, y: y - 12 },
        { x, y: y + 12 },
      ],
      across,
    ),
    "accent",
    1.5,
  );
}
