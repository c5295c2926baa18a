// Puts the page together.

import { button, canvas, element, write } from "./dom.js";
import { start, watchFiles } from "./files.js";
import { watchKeys } from "./keys.js";
import { paint, readColours } from "./paint.js";
import { showPanel, watchPanel } from "./panel.js";
import { watchPointer } from "./pointer.js";
import { startSolving } from "./solver.js";
import { changed, keep, onChange, state } from "./state.js";
import { watchTools } from "./tools.js";
import { measure } from "./view.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function applyTheme() {
  document.documentElement.dataset.theme = state.theme;
  readColours();
  changed();
}

function switchTheme() {
  const dark = state.theme ? state.theme === "dark" : systemIsDark.matches;
  state.theme = dark ? "light" : "dark";
  applyTheme();
}

function resize() {
  measure();
  // A new view, so that the comb is asked for again.
  state.view = { ...state.view };
  changed();
  paint();
}

/** The milliseconds of calm after which the state is stored, in case the tab crashes. */
const CALM = 1000;
let [frame, timer] = [0, 0];

function refresh() {
  showPanel();
  clearTimeout(timer);
  timer = window.setTimeout(keep, CALM);
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    paint();
  });
}

function run() {
  onChange(refresh);
  startSolving();
  watchFiles();
  watchKeys();
  watchPanel();
  watchPointer();
  watchTools();
  button("theme").onclick = switchTheme;
  systemIsDark.addEventListener("change", applyTheme);
  document.addEventListener("visibilitychange", keep);
  addEventListener("pagehide", keep);
  addEventListener("beforeunload", (event) => state.unsaved && event.preventDefault());
  applyTheme();
  new ResizeObserver(resize).observe(canvas);
}

measure();
try {
  await start();
  run();
} catch (failure) {
  element("problem").hidden = false;
  write("problem-text", /** @type {Error} */ (failure).message);
}
