// The command that accepts the ticked images.

import { figures, find, kind, report, state } from "./state.js";

/** @param {number} index */
export function canAccept(index) {
  const isFiles = kind !== "fonts" && report.expected !== "-" && report.actual !== "-";
  return isFiles && ["changed", "new", "missing"].includes(report.images[index]?.status);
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

export function showAccepting() {
  const [count, listed] = [state.ticked.size, state.shown.filter(canAccept)];
  const areTicked = listed.length > 0 && listed.every((index) => state.ticked.has(index));
  find("#accept").hidden = !report.images.some((_, index) => canAccept(index));
  find("#tick-key").hidden = find("#accept").hidden;
  find("#ticked").textContent = count ? `${figures(count)} to accept` : "Tick to accept";
  find("#tick-all").textContent = areTicked ? "Untick all" : "Tick all";
  Object.assign(find("#copy"), { disabled: !count, textContent: "Copy command" });
  Object.assign(find("#command"), { hidden: !count, value: count ? acceptCommand() : "" });
}

export async function copyCommand() {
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
