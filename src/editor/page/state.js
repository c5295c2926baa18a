// What the page knows: the sketch, its history, and how it is shown. A reload keeps it.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {corner?: boolean, straight?: boolean, added?: boolean}} Knot
 * @typedef {{closed: boolean, circle?: boolean, points: Knot[]}} Contour A circle has four points.
 *
 * @typedef {object} Sketch It is never changed in place, so that history can share its parts.
 * @property {Contour[]} contours at least one
 * @property {boolean} function whether the points are y(x)
 * @property {string} parameterization
 * @property {string[]} ends for the start and the end, as `--ends` has them: `natural`, `angle:30`
 * @property {string | null} unit
 * @property {number} [kerf] the width of the cut, for which exports move the contours
 * @property {boolean} [arcs] whether exports have arcs in place of splines
 * @property {boolean} [guessed] whether the marks were all found by rule, and none given
 * @property {string} [source] the file or glyph that was opened in place of the editor's own file
 *
 * @typedef {object} Step A sketch and a selection.
 * @property {Sketch} sketch
 * @property {number} contour
 * @property {number | null} point
 * @property {boolean} [whole] whether the whole contour is selected
 * @property {boolean} [tracing] whether the point is selected only because it was just added
 * @property {number} [magnification] how much calibration has scaled everything, the picture too
 *
 * @typedef {Point & {scaleX: number, scaleY: number}} View Its centre, and the pixels in a unit.
 * @typedef {Point & {width: number, opacity: number, type: string}} Placement
 */

const MOST_STEPS = 1000;
/** The points, over all steps of history, that a reload keeps. Storage is small and slow. */
const KEPT_POINTS = 10_000;
const KEY = `fairline ${location.pathname}`;

export const state = {
  /** @type {Step} */
  now: {
    sketch: { contours: [], function: false, parameterization: "", ends: [], unit: null },
    contour: 0,
    point: null,
  },
  /** @type {Step[]} */
  past: [],
  /** @type {Step[]} */
  future: [],
  /** The sketch as it was last opened or saved, in JSON. */
  saved: "",
  unsaved: false,
  /** The name under which the points were last saved, or will be. */
  name: "",
  /**
   * The file that Save writes: what it held when last seen, and where its points came from.
   * @type {{name: string, revision: string | null, source?: string} | null}
   */
  file: null,
  /** @type {View} */
  view: { x: 0, y: 0, scaleX: 8, scaleY: 8 },
  show: { fill: true, knots: true, comb: false, gauss: false, snap: false },
  /** The grid's step, or 0 to follow the zoom. */
  step: 0,
  /** @type {Placement | null} */
  picture: null,
  theme: "",
};

/** What a reload forgets. */
export const passing = {
  /** @type {Point | null} The mouse or the keyboard's cursor, in drawing units. */
  cursor: null,
  byKeyboard: false,
  /** What a press on the canvas does: points, select, circle, rectangle or calibrate. */
  tool: "points",
  /** @type {Point[]} The points chosen for calibration. */
  picked: [],
  /** @type {{contour: number, point: number} | null} */
  hovered: null,
  message: { text: "", error: false },
};

/** @type {(() => void)[]} */
const listeners = [];

export function onChange(/** @type {() => void} */ listener) {
  listeners.push(listener);
}

/** Tells the rest of the page that something in the state is new. */
export function changed() {
  for (const listener of listeners) listener();
}

/** Shows a message until the next edit. */
export function say(/** @type {string} */ text, error = false) {
  passing.message = { text, error };
  changed();
}

/** Runs an action, and shows its failure as a message. */
export async function attempt(/** @type {() => unknown} */ action) {
  try {
    await action();
  } catch (failure) {
    say(failure instanceof Error ? failure.message : String(failure), true);
  }
}

/** @type {unknown} */
let lastGesture;

/**
 * Makes an edit. Edits in a row with the same `gesture`, such as one drag, are one step to undo.
 * @param {Partial<Sketch>} changes
 * @param {Partial<Omit<Step, "sketch">> & {gesture?: unknown}} [options]
 */
export function edit(changes, { gesture, ...selection } = {}) {
  if (gesture === undefined || gesture !== lastGesture) {
    state.past = [...state.past.slice(1 - MOST_STEPS), state.now];
  }
  state.future = [];
  const cleared = "point" in selection ? { whole: false, tracing: false } : {};
  const sketch = { ...state.now.sketch, ...changes };
  arrive({ ...state.now, ...cleared, ...selection, sketch }, gesture);
}

/**
 * @param {Step} step
 * @param {unknown} [gesture]
 */
function arrive(step, gesture) {
  magnify((step.magnification ?? 1) / (state.now.magnification ?? 1));
  state.now = step;
  if (step.sketch.function) passing.tool = "points";
  state.unsaved = JSON.stringify(step.sketch) !== state.saved;
  lastGesture = gesture;
  passing.hovered = null;
  say("");
}

/** Keeps the picture and the view on a sketch that has been scaled about the origin. */
function magnify(/** @type {number} */ factor) {
  if (factor === 1) return;
  const { view, picture } = state;
  const scaled = (/** @type {number} */ length) => Number((length * factor).toPrecision(12));
  const [scaleX, scaleY] = [view.scaleX / factor, view.scaleY / factor];
  state.view = { x: view.x * factor, y: view.y * factor, scaleX, scaleY };
  state.picture = picture && {
    ...picture,
    x: scaled(picture.x),
    y: scaled(picture.y),
    width: scaled(picture.width),
  };
  passing.cursor = null;
}

/**
 * @param {Step[]} from
 * @param {Step[]} to
 */
function travel(from, to) {
  const step = from.pop();
  if (!step) return;
  to.push(state.now);
  arrive(step);
}

export const undo = () => travel(state.past, state.future);
export const redo = () => travel(state.future, state.past);

/**
 * @param {number} contour
 * @param {number | null} point
 */
export function choose(contour, point, whole = false) {
  state.now = { ...state.now, contour, point, whole, tracing: false };
  lastGesture = undefined;
  changed();
}

/** Whether the user has selected anything, so that a click on nothing only deselects it. */
export const hasSelection = () =>
  Boolean(state.now.whole) || (state.now.point !== null && !state.now.tracing);

export function useTool(/** @type {string} */ tool) {
  if (state.now.sketch.function) return;
  Object.assign(passing, { tool, picked: [], hovered: null });
  if (tool === "points" && state.now.whole) choose(state.now.contour, null);
  say("");
}

export function markSaved(/** @type {Sketch} */ sketch) {
  state.saved = JSON.stringify(sketch);
  state.unsaved = JSON.stringify(state.now.sketch) !== state.saved;
}

export const allPoints = (sketch = state.now.sketch) => sketch.contours.flatMap((c) => c.points);

/** The latest of some steps, as many as storage should hold. */
function recent(/** @type {Step[]} */ steps) {
  let points = 0;
  const tooOld = (/** @type {Step} */ step) =>
    (points += allPoints(step.sketch).length) > KEPT_POINTS;
  return steps.slice(steps.findLastIndex(tooOld) + 1);
}

/** Stores the state for the next load of this tab. */
export function keep() {
  const whole = { ...state, past: recent(state.past), future: recent(state.future) };
  for (const kept of [whole, { ...state, past: [], future: [], saved: "" }]) {
    try {
      return sessionStorage.setItem(KEY, JSON.stringify(kept));
    } catch {
      // Storage is full or turned off. Leaving with unsaved changes still asks first.
    }
  }
}

/** Takes up the stored state, and tells whether there was one. */
export function restore() {
  try {
    const kept = sessionStorage.getItem(KEY);
    return kept !== null && Boolean(Object.assign(state, JSON.parse(kept)));
  } catch {
    return false;
  }
}
