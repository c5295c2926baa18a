// The comparison report. Names and messages reach the page only as text, never as markup.

/**
 * @typedef {{ width: number, height: number }} Size
 * @typedef {Size & { x: number, y: number }} Region
 * @typedef {{ name: string, status: string, message: string, expected?: Size, actual?: Size,
 *   pixels?: number, regions?: Region[], failed?: string[],
 *   passes_with?: Record<string, number>[] }} Entry
 * @typedef {{ expected: string, actual: string, passed: boolean, counts: Record<string, number>,
 *   images: Entry[] }} Report
 */

const ROW_HEIGHT = 32;
const ROLES = /** @type {const} */ (["expected", "difference", "actual"]);
const MODES = ["side", "difference", "slider", "blink"];
const LEAST_ZOOM = 1 / 256;
const MOST_ZOOM = 64;
/** The room around a fitted image, and within a ring, in screen pixels. */
const MARGIN = 12;

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {string} role */
const imageOf = (role) => /** @type {HTMLImageElement} */ (find(`#${role} img`));
/** @param {number} number */
const figures = (number) => number.toLocaleString("en");

/**
 * @param {string} tag
 * @param {string} className
 */
function create(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** @type {Report} */
const report = JSON.parse(find("#report").textContent ?? "");
/** @type {"images" | "folders" | "fonts"} What was compared. */
const kind = JSON.parse(find("#kind").textContent ?? "");
const search = /** @type {HTMLInputElement} */ (find("#search"));
const slider = /** @type {HTMLInputElement} */ (find("#slider"));
const [list, stage] = [find("#list"), find("#stage")];
const modeButtons = [...find("#modes").querySelectorAll("button")];

const state = {
  /** The positions in `report.images` that pass the filters. @type {number[]} */
  shown: [],
  /** One of those, or -1. */
  chosen: -1,
  /** The only status that is listed, if not empty. */
  status: "",
  mode: "side",
  /** The positions of the images to accept. @type {Set<number>} */
  ticked: new Set(),
  /** The size of each image that is loaded. @type {Map<string, Size>} */
  sizes: new Map(),
  /** The box that was last gone to, or -1. */
  region: -1,
  /** Large enough for all the chosen images. */
  size: { width: 1, height: 1 },
  /** The point of the image in the middle of each port, and screen pixels for each of its own. */
  view: { x: 0, y: 0, zoom: 1, fitted: true },
};

const regions = () => report.images[state.chosen]?.regions ?? [];
const loadedRoles = () => ROLES.filter((role) => state.sizes.has(role));
const port = () => document.querySelector("figure:not([hidden]) .port") ?? stage;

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

// Accepting.

/** @param {number} index */
function canAccept(index) {
  const isFiles = kind !== "fonts" && report.expected !== "-" && report.actual !== "-";
  return isFiles && ["changed", "new", "missing"].includes(report.images[index]?.status);
}

/** Ticks some images or, if they all are ticked, none of them. @param {number[]} indices */
function tick(indices) {
  const wanted = indices.filter(canAccept);
  const areTicked = wanted.every((index) => state.ticked.has(index));
  for (const index of wanted) state.ticked[areTicked ? "delete" : "add"](index);
  drawList();
  showAccepting();
}

/** One word for a POSIX shell. @param {string} text */
const quoted = (text) => (/^[\w./+:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** The ticked images differ under some allowance, so under `--exact` they differ too. */
function acceptCommand() {
  const entries = report.images.filter((_, index) => state.ticked.has(index));
  const paths = [report.expected, report.actual].map((path) => path.replace(/^-/, "./-"));
  const literal = (/** @type {string} */ name) => name.replace(/[*?[\]{}\\]/g, "[$&]");
  const filters = entries.flatMap(({ name }) => ["--filter", `./${literal(name)}`]);
  const orphans = entries.some(({ status }) => status === "missing") ? ["--remove-orphans"] : [];
  const words = [
    ...paths,
    "--exact",
    "--accept",
    ...orphans,
    ...(kind === "folders" ? filters : []),
  ];
  return `fairline diff ${words.map(quoted).join(" ")}`;
}

function showAccepting() {
  const [count, listed] = [state.ticked.size, state.shown.filter(canAccept)];
  const areTicked = listed.length > 0 && listed.every((index) => state.ticked.has(index));
  find("#accept").hidden = !report.images.some((_, index) => canAccept(index));
  find("#tick-key").hidden = find("#accept").hidden;
  find("#ticked").textContent = count ? `${figures(count)} to accept` : "Tick to accept";
  find("#tick-all").textContent = areTicked ? "Untick all" : "Tick all";
  Object.assign(find("#copy"), { disabled: !count, textContent: "Copy command" });
  Object.assign(find("#command"), { hidden: !count, value: count ? acceptCommand() : "" });
}

async function copyCommand() {
  const field = /** @type {HTMLTextAreaElement} */ (find("#command"));
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    // A page that is served without HTTPS, or in a frame, has no clipboard of that kind.
    if (!document.execCommand("copy")) return;
  }
  find("#copy").textContent = "Copied";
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
  const flags = ways.map((way) => Object.entries(way).map((flag) => `--${flag.join(" ")}`));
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

/** Shows the figures of the chosen mode, or all that there are if the entry lacks one of them. */
function arrange() {
  const loaded = loadedRoles();
  /** @type {Record<string, typeof loaded>} */
  const needs = {
    side: loaded,
    difference: ["difference"],
    slider: ["expected", "actual"],
    blink: ["expected", "actual"],
  };
  /** @param {string} mode */
  const isPossible = (mode) => needs[mode].every((role) => loaded.includes(role));
  const mode = isPossible(state.mode) ? state.mode : "side";
  for (const button of modeButtons) {
    button.disabled = !isPossible(button.value);
    button.ariaPressed = String(button.value === mode);
  }
  for (const role of ROLES) find(`#${role}`).hidden = !needs[mode].includes(role);
  stage.dataset.mode = mode;
  slider.hidden = mode !== "slider";
  const { width, height } = state.size;
  stage.classList.toggle("wide", width * stage.clientHeight > height * stage.clientWidth);
  if (state.view.fitted) fit();
  else drawView();
}

// Zoom and pan, which all the figures share.

/** @param {Size} size @returns the zoom at which it fills a port: whole, if it is above 1 */
function zoomFor({ width, height }) {
  const { clientWidth, clientHeight } = port();
  const zoom = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
  return Math.max(LEAST_ZOOM, zoom < 1 ? zoom : Math.min(Math.floor(zoom), MOST_ZOOM / 4));
}

function fit() {
  const { width, height } = state.size;
  state.view = { x: width / 2, y: height / 2, zoom: zoomFor(state.size), fitted: true };
  drawView();
}

/**
 * Goes to the next power of two, keeping still the point at `dx`, `dy` from the middle of the port.
 * @param {number} direction 1 or -1
 */
function zoomBy(direction, dx = 0, dy = 0) {
  const { x, y, zoom } = state.view;
  const power = direction > 0 ? Math.floor(Math.log2(zoom)) + 1 : Math.ceil(Math.log2(zoom)) - 1;
  const next = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, 2 ** power));
  const shift = 1 / zoom - 1 / next;
  moveTo(x + dx * shift, y + dy * shift, next);
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} zoom
 */
function moveTo(x, y, zoom) {
  const { width, height } = state.size;
  const [left, top] = [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)];
  state.view = { x: left, y: top, zoom, fitted: false };
  drawView();
}

function nextRegion() {
  if (regions().length === 0) return;
  state.region = (state.region + 1) % regions().length;
  const { x, y, width, height } = regions()[state.region];
  moveTo(x + width / 2, y + height / 2, zoomFor({ width: width + 8, height: height + 8 }));
}

function drawView() {
  const { x, y, zoom } = state.view;
  // Whole screen pixels keep the image's pixels square and sharp.
  const left = Math.round(port().clientWidth / 2 - x * zoom);
  const top = Math.round(port().clientHeight / 2 - y * zoom);
  /** @type {(element: Element, box: Region, margin: number) => void} */
  const place = (element, box, margin) => {
    Object.assign(/** @type {HTMLElement} */ (element).style, {
      left: `${left + box.x * zoom - margin}px`,
      top: `${top + box.y * zoom - margin}px`,
      width: `${box.width * zoom + 2 * margin}px`,
      height: `${box.height * zoom + 2 * margin}px`,
    });
  };
  for (const [role, size] of state.sizes) place(imageOf(role), { x: 0, y: 0, ...size }, 0);
  const rings = find("#rings").children;
  regions()
    .slice(0, rings.length)
    .forEach((region, at) => place(rings[at], region, MARGIN - 2));
  stage.classList.toggle("reduced", zoom < 1);
  find("#zoom-reset").textContent =
    `${zoom < 0.1 ? (zoom * 100).toFixed(1) : Math.round(zoom * 100)}%`;
  const count = regions().length;
  find("#next-region").hidden = count === 0;
  find("#next-region").textContent =
    state.region < 0 ? `Go to difference (${count})` : `Difference ${state.region + 1} of ${count}`;
}

const sampler = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });

/**
 * Names the colours of the pixel under the pointer.
 * @param {PointerEvent} event
 * @param {HTMLElement} within a port
 */
function probe(event, within) {
  const corner = /** @type {Element} */ (within.firstElementChild).getBoundingClientRect();
  const x = Math.floor((event.clientX - corner.left) / state.view.zoom);
  const y = Math.floor((event.clientY - corner.top) / state.view.zoom);
  const colours = loadedRoles().flatMap((role) => {
    const image = imageOf(role);
    const inside = x >= 0 && y >= 0 && x < image.naturalWidth && y < image.naturalHeight;
    if (role === "difference" || !inside || !sampler) return [];
    sampler.clearRect(0, 0, 1, 1);
    sampler.drawImage(image, x, y, 1, 1, 0, 0, 1, 1);
    return [`${role} rgba(${sampler.getImageData(0, 0, 1, 1).data.join(" ")})`];
  });
  find("#probe").textContent = colours.length ? [`${x},${y}`, ...colours].join("   ") : "";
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
