// What was compared, and what the page is showing of it.

/**
 * @typedef {{ width: number, height: number }} Size
 * @typedef {Size & { x: number, y: number }} Region
 * @typedef {{ name: string, status: string, message: string, expected?: Size, actual?: Size,
 *   pixels?: number, regions?: Region[], failed?: string[],
 *   passes_with?: Record<string, number | true>[] }} Entry
 * @typedef {{ expected: string, actual: string, passed: boolean, counts: Record<string, number>,
 *   images: Entry[] }} Report
 */

export const ROW_HEIGHT = 32;
export const ROLES = /** @type {const} */ (["expected", "difference", "actual"]);
export const MODES = ["side", "difference", "slider", "blink"];
export const LEAST_ZOOM = 1 / 256;
export const MOST_ZOOM = 64;
/** The room around a fitted image, and within a ring, in screen pixels. */
export const MARGIN = 12;

/** @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {string} role */
export const imageOf = (role) => /** @type {HTMLImageElement} */ (find(`#${role} img`));
/** @param {number} number */
export const figures = (number) => number.toLocaleString("en");

/**
 * @param {string} tag
 * @param {string} className
 */
export function create(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** @type {Report} */
export const report = JSON.parse(find("#report").textContent ?? "");
/** @type {"images" | "folders" | "fonts"} What was compared. */
export const kind = JSON.parse(find("#kind").textContent ?? "");
export const search = /** @type {HTMLInputElement} */ (find("#search"));
export const slider = /** @type {HTMLInputElement} */ (find("#slider"));
export const [list, stage] = [find("#list"), find("#stage")];
export const modeButtons = [...find("#modes").querySelectorAll("button")];

export const state = {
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

export const regions = () => report.images[state.chosen]?.regions ?? [];
export const loadedRoles = () => ROLES.filter((role) => state.sizes.has(role));
export const port = () => document.querySelector("figure:not([hidden]) .port") ?? stage;
