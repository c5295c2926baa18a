// Keeps the library's curves in step with the sketch. The page itself computes none.

import { call, latest } from "./api.js";
import { changed, onChange, state } from "./state.js";
import { wholeView } from "./view.js";

/**
 * @typedef {object} Curve
 * @property {number[]} path x and y of the start, then of three points for each cubic Bézier
 * @property {boolean} closed
 * @property {number[]} bounds the least x and y, and the greatest
 * @property {number[]} angles the direction at the start and at the end, in degrees
 *
 * @typedef {object} Solution
 * @property {(Curve | null)[]} curves one for each contour
 * @property {{text: string, contour: number, point: number | null}[]} problems
 * @property {{text: string, x: number, y: number}[]} crossings
 * @property {number[][]} comb rows of teeth, each tooth x and y of its foot and its tip
 * @property {number[] | null} bounds
 * @property {string} command
 *
 * @typedef {{curves: Curve[], difference: number | null, problem: string | null}} Opinion
 * @typedef {{curves: Curve[], warnings: string[]}} Cut The path of the tool, half a kerf away.
 */

/** @type {Solution} */
const NOTHING = { curves: [], problems: [], crossings: [], comb: [], bounds: null, command: "" };

export const solved = {
  /** @type {Solution} */
  banded: NOTHING,
  /** @type {Opinion | null} */
  gauss: null,
  /** @type {Cut | null} */
  cut: null,
  /** Why the last request got no curves. */
  failure: "",
};

/** What the command would warn of, a line for each. */
export const warnings = () =>
  [solved.banded.crossings[0]?.text, ...(solved.cut?.warnings ?? [])].filter(Boolean).join("\n");

export async function solve() {
  const comb = state.show.comb ? wholeView() : null;
  try {
    solved.banded = await call("solve", { sketch: state.now.sketch, name: state.name, comb });
    solved.failure = "";
  } catch (failure) {
    solved.banded = { ...NOTHING, command: solved.banded.command };
    solved.failure = /** @type {Error} */ (failure).message;
  }
  changed();
}

/** The Gaussian solver is slow, so it has requests of its own and never holds up a drag. */
async function compare() {
  const { sketch } = state.now;
  solved.gauss = state.show.gauss ? await call("gauss", { sketch }).catch(() => null) : null;
  changed();
}

/** So has the path of the cut. */
async function offset() {
  const { sketch } = state.now;
  const isCut = sketch.kerf && !sketch.function;
  solved.cut = isCut ? await call("cut", { sketch }).catch(() => null) : null;
  changed();
}

/**
 * Runs `job` whenever one of its `inputs` is new.
 * @param {() => unknown[]} inputs
 * @param {() => Promise<void>} job
 */
function follow(inputs, job) {
  const trigger = latest(job);
  /** @type {unknown[]} */
  let last = [];
  onChange(() => {
    const now = inputs();
    const same = now.every((value, index) => value === last[index]);
    last = now;
    if (!same) trigger();
  });
}

export function startSolving() {
  follow(() => [state.now.sketch, state.name, state.show.comb && state.view], solve);
  follow(() => [state.show.gauss && state.now.sketch], compare);
  follow(() => [state.now.sketch.kerf && state.now.sketch], offset);
}
