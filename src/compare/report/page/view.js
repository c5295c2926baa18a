// Laying out an entry's images.

import {
  LEAST_ZOOM,
  MARGIN,
  MOST_ZOOM,
  ROLES,
  find,
  imageOf,
  loadedRoles,
  modeButtons,
  port,
  regions,
  slider,
  stage,
  state,
} from "./state.js";

/** @import { Size, Region } from "./state.js" */

/** Shows the figures of the chosen mode, or all that there are if the entry lacks one of them. */
export function arrange() {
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

export function fit() {
  const { width, height } = state.size;
  state.view = { x: width / 2, y: height / 2, zoom: zoomFor(state.size), fitted: true };
  drawView();
}

/**
 * Goes to the next power of two, keeping still the point at `dx`, `dy` from the middle of the port.
 * @param {number} direction 1 or -1
 */
export function zoomBy(direction, dx = 0, dy = 0) {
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
export function moveTo(x, y, zoom) {
  const { width, height } = state.size;
  const [left, top] = [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)];
  state.view = { x: left, y: top, zoom, fitted: false };
  drawView();
}

export function nextRegion() {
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
export function probe(event, within) {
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
