// Opening, saving and exporting.

import { call, send } from "./api.js";
import { ask, button, canvas, input, write } from "./dom.js";
import { fitAll } from "./edits.js";
import { openPicture, restorePicture } from "./picture.js";
import { millimetres } from "./size.js";
import { solve, warnings as currentWarnings } from "./solver.js";
import { attempt, edit, markSaved, restore, say, state } from "./state.js";

/** @typedef {{sketch: import("./state.js").Sketch, name: string, warnings: string[]}} Opened */

/** Takes up the work from before a reload, or else the file on the command line. */
export async function start() {
  const restored = restore();
  /** @type {Opened & {file: typeof state.file, font: string, units: object}} */
  const { sketch, name, warnings, file, font, units } = await call("start");
  write("font-name", font);
  Object.assign(millimetres, units);
  const outdated = !state.unsaved && file?.revision !== state.file?.revision;
  if (!restored || outdated) {
    Object.assign(state, {
      now: { sketch, contour: 0, point: null },
      past: [],
      future: [],
      name,
      file,
    });
    markSaved(sketch);
    await present(warnings);
  }
  await attempt(restorePicture);
}

async function present(/** @type {string[]} */ warnings) {
  await solve();
  fitAll();
  say(warnings.join("\n"));
}

/** Puts another sketch in place of this one, as a step that can be undone. */
async function take(
  /** @type {Opened} */ { sketch, name, warnings },
  /** @type {string} */ source,
) {
  const unsaid = { guessed: undefined, kerf: undefined, arcs: undefined };
  edit({ ...unsaid, ...sketch, source }, { contour: 0, point: null });
  state.name = state.file?.name ?? name;
  canvas.focus();
  await present(warnings);
}

export const chooseFile = () => input("open-input").click();

/** @returns {Promise<string>} */
function base64(/** @type {File} */ file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name}: it cannot be read`));
    reader.readAsDataURL(file);
  });
}

async function openFile(/** @type {File} */ file) {
  await take(await call("open", { name: file.name, base64: await base64(file) }), file.name);
}

async function openGlyph() {
  const answer = ask("glyph-dialog");
  input("glyph-text").select();
  if ((await answer) !== "open") return;
  const glyph = input("glyph-text").value;
  await take(await call("glyph", { glyph }), `the glyph ${glyph}`);
}

function download(/** @type {Blob} */ blob, /** @type {string} */ name) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The name of the points' file without its folder and extension. */
const stem = () => state.name.replace(/^.*[/\\]/, "").replace(/(?<=.)\.[^.]*$/, "");

async function exportAs(/** @type {string} */ format) {
  const response = await send(`export/${format}`, { sketch: state.now.sketch });
  download(await response.blob(), `${stem()}.${format}`);
  const { unit, function: isFunction } = state.now.sketch;
  if (currentWarnings()) say("Exported, but see the warning.", true);
  else if (format !== "png" && !unit && !isFunction) {
    say("Exported without a unit. For true size, choose one or use Calibrate.");
  }
}

/** The points as the program would write them, or if it has stopped, as a plain table. */
async function pointFile(/** @type {import("./state.js").Sketch} */ sketch) {
  try {
    return await (await send("export/points", { sketch })).blob();
  } catch {
    const hasCircles = sketch.contours.some(({ circle }) => circle);
    const unit = sketch.unit ? ` [${sketch.unit}]` : "";
    const header = ["contour", `x${unit}`, `y${unit}`, "corner", "straight", "closed", "circle"];
    const rows = sketch.contours.flatMap(({ closed, circle, points }, contour) =>
      points.map(({ x, y, corner, straight }) =>
        [contour, x, y, corner, straight, closed, circle].map((cell) => Number(cell ?? 0)),
      ),
    );
    return new Blob([header, ...rows].map((row) => `${row.slice(0, hasCircles ? 7 : 6)}\n`));
  }
}

async function downloadPoints(/** @type {string} */ name) {
  const { sketch } = state.now;
  download(await pointFile(sketch), name);
  state.name = name;
  markSaved(sketch);
  say(`Downloaded ${name}`);
}

/** Writes the editor's file, asking first if that would lose anything. Without one, downloads. */
export async function save() {
  // What is typed in a field counts, also when Ctrl+S comes before Enter.
  document.querySelector("input:not([type]):focus")?.dispatchEvent(new Event("change"));
  const [{ file }, { sketch }] = [state, state.now];
  if (!file) return downloadPoints(`${stem()}.csv`);
  const claim = { revision: file.revision, unrelated: sketch.source !== file.source };
  /** @type {(replace: boolean) => Promise<{revision?: string, question?: string, failure?: string}>} */
  const tryToSave = (replace) =>
    call("save", { sketch, claim: { ...claim, replace } }).catch((failure) => ({
      failure: failure.message,
    }));
  let answer = await tryToSave(false);
  while (!answer.revision) {
    write("replace-title", answer.question ? "Replace the file?" : "The file was not saved");
    write("replace-reason", answer.question ?? answer.failure ?? "");
    button("replace").hidden = !answer.question;
    const choice = await ask("replace-dialog");
    if (choice === "copy") return downloadPoints(`${stem().replace(/-edited$/, "")}-edited.csv`);
    if (choice !== "replace") return;
    answer = await tryToSave(true);
  }
  Object.assign(state, {
    name: file.name,
    file: { ...file, revision: answer.revision, source: sketch.source },
  });
  markSaved(sketch);
  say(`Saved ${file.name}`);
}

/** Hands `use` the file that is chosen in an input. */
function onFile(/** @type {string} */ id, /** @type {(file: File) => Promise<void>} */ use) {
  input(id).addEventListener("change", () => {
    const file = input(id).files?.[0];
    input(id).value = "";
    if (file) attempt(() => use(file));
  });
}

export function watchFiles() {
  button("open").onclick = chooseFile;
  button("picture").onclick = () => input("picture-input").click();
  button("glyph").onclick = () => attempt(openGlyph);
  button("save").onclick = () => attempt(save);
  for (const format of ["png", "svg", "dxf"]) {
    button(`export-${format}`).onclick = () => attempt(() => exportAs(format));
  }
  onFile("open-input", openFile);
  onFile("picture-input", openPicture);
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    attempt(() => (/^image\/(?!svg|.*dxf)/.test(file.type) ? openPicture(file) : openFile(file)));
  });
}
