// The controls for the tools, for a whole contour, and for true size and cutting.

import {
  button,
  canvas,
  element,
  input,
  offer,
  onNumber,
  select,
  showNumber,
  write,
} from "./dom.js";
import { activeContour, removeContour } from "./edits.js";
import { activeBox, mirror, setBox } from "./shapes.js";
import { setUnit, startCalibration, unitOptions } from "./size.js";
import { attempt, edit, passing, state, useTool } from "./state.js";

const TOOLS = ["points", "select", "circle", "rectangle"];
const BOX = /** @type {const} */ (["x", "y", "width", "height"]);
/** The figures of a box that are shown. A curve's own has sixteen. */
const FIGURES = 7;

export function watchTools() {
  for (const tool of TOOLS) input(`tool-${tool}`).onchange = () => useTool(tool);
  for (const name of BOX) {
    onNumber(`box-${name}`, (number) => {
      if (number <= 0 && (name === "width" || name === "height")) return false;
      attempt(() => setBox(name, number, input("proportional").checked));
    });
  }
  button("mirror-x").onclick = () => mirror("x");
  button("mirror-y").onclick = () => mirror("y");
  button("delete-whole").onclick = removeContour;
  button("calibrate").onclick = () => {
    startCalibration();
    canvas.focus();
  };
  select("unit").oninput = () => setUnit(select("unit").value);
  onNumber("kerf", (kerf) => kerf >= 0 && edit({ kerf: kerf || undefined }), 0);
  input("arcs").onclick = () => edit({ arcs: input("arcs").checked || undefined });
}

export function showTools() {
  const { sketch, whole } = state.now;
  for (const tool of TOOLS) input(`tool-${tool}`).checked = tool === passing.tool;
  element("tools").hidden = element("size").hidden = sketch.function;
  element("point-section").hidden = Boolean(whole);
  element("whole-section").hidden = !whole;
  if (whole) {
    const [box, { circle }] = [activeBox(), activeContour()];
    const digits = FIGURES - Math.ceil(Math.log10(Math.max(box.width, box.height) || 1));
    const rounded = (/** @type {number} */ value) =>
      digits >= 0 && digits <= 100 ? Number(value.toFixed(digits)) + 0 : value;
    for (const name of BOX) showNumber(`box-${name}`, rounded(box[name]));
    write("whole-name", circle ? "Circle" : "Whole contour");
    write("width-label", circle ? "Diameter" : "Width");
    for (const part of document.querySelectorAll("[data-not-for-circles]")) {
      part.toggleAttribute("hidden", Boolean(circle));
    }
  }
  offer("unit", [["", "None"], ...unitOptions()], sketch.unit ?? "");
  showNumber("kerf", sketch.kerf);
  input("arcs").checked = Boolean(sketch.arcs);
  for (const part of document.querySelectorAll(".unit")) part.textContent = sketch.unit ?? "";
}
