// True size: the unit, and calibration by two points and their distance.

import { ask, input, offer, parseNumber, select, write } from "./dom.js";
import { mapped } from "./shapes.js";
import { changed, edit, passing, say, state, useTool } from "./state.js";
import { tidy } from "./view.js";

/** @typedef {import("./state.js").Point} Point */

/** @type {Record<string, string>} The units on offer. A file may bring another. */
const NAMES = { mm: "Millimetres", cm: "Centimetres", m: "Metres", in: "Inches", pt: "Points" };

/** @type {Record<string, number>} The millimetres in each unit, from the library. */
export const millimetres = {};

export function unitOptions() {
  const { unit } = state.now.sketch;
  return Object.entries(unit && !NAMES[unit] ? { ...NAMES, [unit]: unit } : NAMES);
}

/**
 * Scales the points, the picture and the view about the origin, so that nothing moves on the screen.
 * @param {number} factor
 * @param {string | null} unit
 */
function rescale(factor, unit) {
  const { sketch, magnification = 1 } = state.now;
  const contours = sketch.contours.map((contour) => mapped(contour, { scale: [factor, factor] }));
  // The kerf is a true length already.
  const kerf = sketch.kerf && tidy(sketch.kerf * conversion(unit));
  edit({ contours, unit, kerf }, { magnification: magnification * factor });
}

/** What turns a length into another unit, or 1 if there is no unit to start from or to go to. */
const conversion = (/** @type {string | null} */ unit) =>
  millimetres[state.now.sketch.unit ?? ""] / millimetres[unit ?? ""] || 1;

export function setUnit(/** @type {string} */ unit) {
  const [old, factor] = [state.now.sketch.unit, conversion(unit)];
  if (factor === 1) return edit({ unit: unit || null });
  rescale(factor, unit);
  say(`Converted from ${old} to ${unit}. The true size is the same.`);
}

export function startCalibration() {
  useTool("calibrate");
  say("Click two points whose true distance you know. Esc cancels.");
}

/** Takes one of the two points, and after the second asks for their distance. */
export async function pickForCalibration(/** @type {Point} */ point) {
  const [first] = passing.picked;
  const length = first && Math.hypot(point.x - first.x, point.y - first.y);
  if (length === 0) return;
  passing.picked.push(point);
  changed();
  if (!first) return;
  const { unit } = state.now.sketch;
  write("calibrate-now", `${Number(length.toPrecision(6))} ${unit ?? "units"}`);
  offer("calibrate-unit", unitOptions(), unit ?? "mm");
  const field = Object.assign(input("calibrate-distance"), { value: "" });
  field.oninput = () =>
    field.setCustomValidity(parseNumber(field.value) > 0 ? "" : "Type a number above zero.");
  const answer = await ask("calibrate-dialog");
  useTool("points");
  if (answer !== "calibrate") return;
  const [distance, chosen] = [parseNumber(field.value), select("calibrate-unit").value];
  rescale(distance / length, chosen);
  say(`Those points are now ${distance} ${chosen} apart.`);
}
