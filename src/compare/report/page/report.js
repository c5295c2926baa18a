// The comparison report. Names and messages reach the page only as text, never as markup.

import {
  MODES,
  ROLES,
  ROW_HEIGHT,
  create,
  figures,
  find,
  imageOf,
  kind,
  list,
  modeButtons,
  regions,
  report,
  search,
  slider,
  stage,
  state,
} from "./state.js";
import { canAccept, copyCommand, showAccepting } from "./accept.js";
import { arrange, fit, moveTo, nextRegion, probe, zoomBy } from "./view.js";

/** @import { Entry } from "./state.js" */

// The list. Only the rows in sight exist, so its length costs nothing.

function filterList() {
  const words = search.value.toLowerCase().split(/\s+/);
  state.shown = report.images.flatMap(({ name, status }, index) => {
    const named = words.every((word) => name.toLowerCase().includes(word));
    return named && (!state.status || status === state.status) ? [index] : [];
  });
  for (const button of find("#statuses").querySelectorAll("button")) {
    button.ariaPressed = String(button.dataset.status === state.status);
  }
  find("#rows").style.height = `${state.shown.length * ROW_HEIGHT}px`;
  choose(state.shown.includes(state.chosen) ? state.chosen : (state.shown[0] ?? -1));
  showAccepting();
}

function drawList() {
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 8);
  const inSight = state.shown.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 16);
  find("#rows").replaceChildren(...inSight.map((index, at) => createRow(index, first + at)));
  list.setAttribute("aria-activedescendant", `row-${state.chosen}`);
}

/**
 * @param {number} index in the report
 * @param {number} position in the list
 */
function createRow(index, position) {
  const { name, status, pixels = 0 } = report.images[index];
  const row = Object.assign(create("div", "row"), {
    id: `row-${index}`,
    title: name,
    role: "option",
    ariaSelected: String(index === state.chosen),
    onclick: () => choose(index),
  });
  row.dataset.status = status;
  Object.assign(row.style, { top: `${position * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` });
  const note = status === "changed" && kind !== "fonts" ? `${figures(pixels)} px` : status;
  row.append(create("span", "name", name), create("small", "", note));
  if (canAccept(index)) {
    const box = Object.assign(document.createElement("input"), {
      type: "checkbox",
      ariaLabel: `Accept ${name}`,
      tabIndex: -1,
      checked: state.ticked.has(index),
      onclick: () => tick([index]),
    });
    row.append(box);
  }
  return row;
}

/** @param {number} rows */
function step(rows) {
  const next = state.shown[state.shown.indexOf(state.chosen) + rows];
  if (next !== undefined) choose(next);
}

/** Ticks some images or, if they all are ticked, none of them. @param {number[]} indices */
function tick(indices) {
  const wanted = indices.filter(canAccept);
  const areTicked = wanted.every((index) => state.ticked.has(index));
  for (const index of wanted) state.ticked[areTicked ? "delete" : "add"](index);
  drawList();
  showAccepting();
}

// The chosen entry.

/** @param {number} index */
function choose(index) {
  const top = state.shown.indexOf(index) * ROW_HEIGHT;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  const isAnother = index !== state.chosen;
  state.chosen = index;
  drawList();
  if (isAnother) showEntry();
}

async function showEntry() {
  const index = state.chosen;
  const entry = report.images[index];
  find("#heading").hidden = !entry;
  if (entry) {
    find("#status").textContent = find("#status").dataset.status = entry.status;
    find("#name").textContent = entry.name;
    find("#message").textContent = entry.message + advice(entry);
    history.replaceState(null, "", `#${encodeURIComponent(entry.name)}`);
  }
  const sources = JSON.parse(document.getElementById(`images-${index}`)?.textContent ?? "{}");
  const loaded = await Promise.all(ROLES.map((role) => load(sources[role])));
  if (index !== state.chosen) return;

  state.sizes.clear();
  ROLES.forEach((role, at) => show(role, loaded[at]));
  const images = [...state.sizes.values()];
  state.size = {
    width: Math.max(1, ...images.map((image) => image.width)),
    height: Math.max(1, ...images.map((image) => image.height)),
  };
  state.region = -1;
  state.view.fitted = true;
  stage.hidden = find("#tools").hidden = images.length === 0;
  find("#notice").hidden = images.length > 0;
  find("#notice").textContent = excuse(entry);
  find("#probe").textContent = "";
  find("#rings").replaceChildren(...regions().map(() => create("div", "ring")));
  arrange();
}

/** Which checks failed, and the least settings that would pass. @param {Entry} entry */
function advice({ failed, passes_with: ways = [] }) {
  if (!failed) return "";
  const flags = ways.map((way) =>
    Object.entries(way).map(([name, value]) => `--${name}${value === true ? "" : ` ${value}`}`),
  );
  const passes = flags.map((way) => way.join(" and ")).join(", or with ");
  const checks = `${failed.join(" and ")} check${failed.length > 1 ? "s" : ""}`;
  return `; the ${checks} failed${passes && `; it would pass with ${passes}`}`;
}

/**
 * Loads an image into an element of its own. One that is used again keeps the size of its last image
 * for a while in Firefox, even after `decode()`.
 * @param {string | undefined} source
 * @returns {Promise<HTMLImageElement | null>}
 */
function load(source) {
  return new Promise((resolve) => {
    if (!source) return resolve(null);
    const image = new Image();
    Object.assign(image, { onload: () => resolve(image), onerror: () => resolve(null) });
    image.src = source;
  });
}

/**
 * @param {string} role
 * @param {HTMLImageElement | null} image
 */
function show(role, image) {
  if (!image) return;
  const { naturalWidth: width, naturalHeight: height } = image;
  imageOf(role).replaceWith(Object.assign(image, { alt: imageOf(role).alt, draggable: false }));
  state.sizes.set(role, { width, height });
  const label = document.querySelector(`#${role} figcaption span`);
  if (label) label.textContent = `${width} × ${height}`;
}

/** @param {Entry | undefined} entry one that has no images */
function excuse(entry) {
  if (!entry) return "No image matches the filter.";
  if (kind === "fonts") return "There is no picture of this.";
  if (entry.status === "error") return "This image could not be read.";
  return "The images are left out: they are unreadable, or would make this page too large.";
}

// Controls.

/** @param {string} mode */
function setMode(mode) {
  state.mode = mode;
  arrange();
}

/** @param {HTMLElement} within a port */
function listenToPointer(within) {
  /** A touch pad sends many small turns, which must add up to one step. */
  const TURN = 50;
  let turned = 0;
  within.onpointerdown = (event) => within.setPointerCapture(event.pointerId);
  within.onpointerleave = () => (find("#probe").textContent = "");
  within.onpointermove = (event) => {
    const { x, y, zoom } = state.view;
    if (!within.hasPointerCapture(event.pointerId)) probe(event, within);
    else moveTo(x - event.movementX / zoom, y - event.movementY / zoom, zoom);
  };
  within.onwheel = (event) => {
    event.preventDefault();
    turned += event.deltaY;
    if (Math.abs(turned) < TURN) return;
    const { left, top, width, height } = within.getBoundingClientRect();
    zoomBy(-Math.sign(turned), event.clientX - left - width / 2, event.clientY - top - height / 2);
    turned = 0;
  };
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ...Object.fromEntries(MODES.map((mode, at) => [at + 1, () => setMode(mode)])),
  ArrowDown: () => step(1),
  ArrowUp: () => step(-1),
  j: () => step(1),
  k: () => step(-1),
  n: nextRegion,
  " ": () => tick([state.chosen]),
  "+": () => zoomBy(1),
  "=": () => zoomBy(1),
  "-": () => zoomBy(-1),
  0: fit,
  "/": () => search.select(),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTyping = event.target === search && !event.key.startsWith("Arrow");
  if (event.key === " " && event.target instanceof HTMLButtonElement) return;
  const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

function switchTheme() {
  const { style } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || system) === "dark" ? "light" : "dark";
}

function showTotals() {
  const total = report.images.length;
  const { same, accepted, removed } = report.counts;
  const failed = total - same - accepted - removed;
  const ofFonts = failed ? `${figures(failed)} change${failed > 1 ? "s" : ""}` : "same";
  const ofImages = failed
    ? `${figures(failed)} of ${figures(total)} failed`
    : `${figures(total)} passed`;
  const verdict = kind === "fonts" ? ofFonts : ofImages;
  document.title = `${verdict} · Fairline diff`;
  find("#verdict").textContent = verdict;
  find("#verdict").dataset.status = report.passed ? "same" : "changed";
  find("#folders").textContent = `${report.expected} → ${report.actual}`;
  for (const [status, count] of Object.entries(report.counts).filter(([, count]) => count > 0)) {
    const button = create("button", "", `${figures(count)} ${status}`);
    button.dataset.status = status;
    button.onclick = () => {
      state.status = state.status === status ? "" : status;
      filterList();
    };
    find("#statuses").append(button);
  }
}

function start() {
  const linked = report.images.findIndex(
    ({ name }) => `#${encodeURIComponent(name)}` === location.hash,
  );
  showTotals();
  filterList();
  if (linked >= 0) choose(linked);
  if (report.images.length === 0) showEntry();

  search.oninput = filterList;
  list.onscroll = drawList;
  slider.oninput = () => stage.style.setProperty("--split", `${slider.value}%`);
  for (const button of modeButtons) button.onclick = () => setMode(button.value);
  for (const role of ROLES) listenToPointer(find(`#${role} .port`));
  find("#zoom-in").onclick = () => zoomBy(1);
  find("#zoom-out").onclick = () => zoomBy(-1);
  find("#zoom-reset").onclick = () => moveTo(state.view.x, state.view.y, 1);
  find("#zoom-fit").onclick = fit;
  find("#next-region").onclick = nextRegion;
  find("#tick-all").onclick = () => tick(state.shown);
  find("#copy").onclick = copyCommand;
  find("#theme").onclick = switchTheme;
  addEventListener("keydown", onKey);
  new ResizeObserver(arrange).observe(stage);
  new ResizeObserver(drawList).observe(list);
}

start();
