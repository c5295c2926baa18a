// The controls round the canvas: what they do, and what they show.

import {
  ask,
  button,
  canvas,
  element,
  find,
  input,
  offer,
  onNumber,
  parseNumber,
  select,
  showNumber,
  write,
} from "./dom.js";
import * as edits from "./edits.js";
import { ZOOM_STEP } from "./keys.js";
import { placePicture } from "./picture.js";
import { isOpen } from "./scene.js";
import { solved, warnings } from "./solver.js";
import {
  allPoints,
  attempt,
  changed,
  choose,
  edit,
  passing,
  redo,
  say,
  state,
  undo,
} from "./state.js";
import { showTools } from "./tools.js";
import { fit, gridStep, isStretched, reveal, viewOf, zoom } from "./view.js";

const SIDES = [0, 1];
const MODES = ["closed", "open", "function"];
const MARKS = /** @type {const} */ (["corner", "straight"]);
const SWITCHES = /** @type {const} */ (["fill", "knots", "comb", "gauss", "snap"]);
const PLACEMENT = /** @type {const} */ (["x", "y", "width", "opacity"]);

/** @type {Record<string, () => unknown>} */
const BUTTONS = {
  undo,
  redo,
  fit: edits.fitAll,
  "zoom-in": () => zoom(ZOOM_STEP),
  "zoom-out": () => zoom(1 / ZOOM_STEP),
  "new-contour": () => {
    edits.newContour();
    canvas.focus();
  },
  "remove-last": edits.removeLast,
  "remove-contour": edits.removeContour,
  clear: edits.clear,
  delete: () => edits.deletePoint(),
  sort: edits.sortByX,
  "remove-picture": () => placePicture(null),
  dismiss: () => say(""),
  help: () => ask("help-dialog"),
  async copy() {
    await navigator.clipboard.writeText(solved.banded.command);
    say(state.unsaved ? "Copied. Save the points before you run it." : "Copied");
  },
};

/** Adds the point that is typed: `1.5, 2`, `(1.5 2)` or `1,5; 2`. */
function addTyped(/** @type {Event} */ event) {
  event.preventDefault();
  const field = input("add-text");
  const text = field.value.replace(/[()]/g, "").trim();
  const pairs = [/\s*,\s*/, /\s*[;\s]\s*/].map((between) => text.split(between).map(parseNumber));
  const pair = pairs.find((numbers) => numbers.length === 2 && !numbers.some(Number.isNaN));
  if (!pair) return say("Type two numbers, as in 12.5, 40", true);
  const [x, y] = pair;
  edits.addPoint({ x, y });
  reveal({ x, y });
  field.value = "";
}

export function watchPanel() {
  for (const [id, action] of Object.entries(BUTTONS)) button(id).onclick = () => attempt(action);
  for (const mode of MODES) input(`mode-${mode}`).onchange = () => setMode(mode);
  for (const mark of MARKS) input(mark).onclick = () => edits.toggleMark(mark);
  for (const axis of ["x", "y"]) onNumber(axis, (number) => edits.editKnot({ [axis]: number }));
  for (const side of SIDES) {
    select(`end-${side}`).oninput = () => edits.setEnd(side, select(`end-${side}`).value);
    onNumber(`end-value-${side}`, (number) => edits.setEnd(side, edits.endOf(side).kind, number));
  }
  for (const name of SWITCHES) {
    input(name).onchange = () => {
      state.show[name] = input(name).checked;
      changed();
    };
  }
  for (const name of PLACEMENT) {
    onNumber(
      `picture-${name}`,
      (number) => (name !== "width" || number > 0) && placePicture({ [name]: number }),
    );
  }
  input("picture-opacity").oninput = () =>
    placePicture({ opacity: input("picture-opacity").valueAsNumber });
  select("parameterization").oninput = () =>
    edit({ parameterization: select("parameterization").value });
  select("contour").oninput = () => choose(Number(select("contour").value), null);
  element("add").onsubmit = addTyped;
  onNumber("step", setStep, 0);
}

function setStep(/** @type {number} */ step) {
  if (step < 0) return false;
  state.step = step;
  changed();
}

/** The view stays, unless it has or now needs a scale for each axis, which is for y(x) alone. */
function setMode(/** @type {string} */ mode) {
  edits.setMode(mode);
  const points = allPoints();
  if (isStretched() || isStretched(viewOf(points))) fit(points);
}

const count = (/** @type {number} */ n) => `${n.toLocaleString("en")} point${n === 1 ? "" : "s"}`;

function showCurve() {
  const { sketch } = state.now;
  input(`mode-${sketch.function ? "function" : isOpen() ? "open" : "closed"}`).checked = true;
  input("mode-open").disabled = edits.isCircle(edits.activeContour());
  element("parameterization-row").hidden = sketch.function;
  select("parameterization").value = sketch.parameterization;
  const kinds = edits.END_KINDS.filter(({ functionOnly }) => sketch.function || !functionOnly);
  for (const side of SIDES) {
    const { kind, value } = edits.endOf(side);
    element(`end-row-${side}`).hidden = !isOpen();
    offer(
      `end-${side}`,
      kinds.map(({ kind, label }) => [kind, label]),
      kind,
    );
    input(`end-value-${side}`).hidden = value === undefined;
    showNumber(`end-value-${side}`, value);
  }
}

function showPoints() {
  const { sketch, contour, point } = state.now;
  const [{ points }, knot] = [edits.activeContour(), edits.selectedKnot()];
  const names = sketch.contours.map((each, index) => [
    `${index}`,
    `Contour ${index + 1}: ${edits.isCircle(each) ? "circle" : count(each.points.length)}`,
  ]);
  offer("contour", names, `${contour}`);
  button("new-contour").disabled = sketch.function || !points.length;
  button("remove-last").disabled = !points.length;
  button("remove-contour").disabled = sketch.contours.length < 2;
  write("point-name", point === null ? "none selected" : `${point + 1} of ${points.length}`);
  find("point", HTMLFieldSetElement).disabled = !knot;
  showNumber("x", knot?.x);
  showNumber("y", knot?.y);
  for (const mark of MARKS)
    Object.assign(input(mark), { checked: Boolean(knot?.[mark]), disabled: sketch.function });
}

function showSettings() {
  for (const name of SWITCHES) input(name).checked = state.show[name];
  input("step").placeholder = `step ${gridStep(state.view.scaleX)}`;
  showNumber("step", state.step || undefined);
  const { difference = null, problem = null } = solved.gauss ?? {};
  const largest = difference === 0 ? "0" : (difference?.toExponential(1) ?? "…");
  if (state.show.gauss) find("advanced", HTMLDetailsElement).open = true;
  element("difference").hidden = !state.show.gauss;
  write("difference", problem ?? `Largest difference: ${largest}`);
  element("placement").hidden = element("remove-picture").hidden = !state.picture;
  for (const name of PLACEMENT) showNumber(`picture-${name}`, state.picture?.[name]);
}

function showMessages() {
  const { problems } = solved.banded;
  const problem = problems.find(({ contour }) => contour === state.now.contour) ?? problems.at(0);
  const { sketch } = state.now;
  const { points } = edits.activeContour();
  const disordered = sketch.function && points.some(({ x }, index) => x < points[index - 1]?.x);
  element("problem").hidden = !problem && !solved.failure;
  element("problem").classList.toggle(
    "error",
    Boolean(solved.failure) || typeof problem?.point === "number",
  );
  write("problem-text", solved.failure || (problem?.text ?? ""));
  button("sort").hidden = !disordered;
  write("warning", warnings());
  element("warning").hidden = !warnings();
  element("message").hidden = !passing.message.text;
  element("message").classList.toggle("error", passing.message.error);
  write("message-text", passing.message.text);
}

export function showPanel() {
  const empty = !allPoints().length;
  const title = `${state.unsaved ? "• " : ""}${state.name} – Fairline`;
  if (document.title !== title) document.title = title;
  write("file-name", state.name);
  write("command", solved.banded.command);
  const { cursor } = passing;
  write("position", cursor ? `x ${cursor.x}   y ${cursor.y} ${state.now.sketch.unit ?? ""}` : "");
  element("unsaved").hidden = !state.unsaved;
  element("hint").hidden =
    !empty || Boolean(state.picture) || passing.byKeyboard || passing.tool !== "points";
  button("undo").disabled = !state.past.length;
  button("redo").disabled = !state.future.length;
  for (const id of ["clear", "save", "export-png", "export-svg", "export-dxf"])
    button(id).disabled = empty;
  showCurve();
  showPoints();
  showSettings();
  showTools();
  showMessages();
}
