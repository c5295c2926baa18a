// What the tests of the editor's page share.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";

import { startEditor } from "./editor.driver.js";
import { fairline, inFirefox, launch } from "./harness.js";

/** @typedef {Awaited<ReturnType<typeof startEditor>>} Editor */

export const browser = await launch();
after(() => browser.close());

export const DIAMOND = [
  [20, 30],
  [50, 10],
  [80, 30],
  [50, 50],
];
export const TABLE = `x,y,corner\n${DIAMOND.map((point) => `${point},0\n`).join("")}`;
export const POINTS = DIAMOND.join(" ");

export const isFilled = (/** @type {number[]} */ [red, , blue]) => blue - red > 15;
export const isBlank = (/** @type {number[]} */ rgb) => !isFilled(rgb) && rgb[0] > 220;
export const isRed = (/** @type {number[]} */ [red, green]) => red - green > 80;

/** In Firefox, Playwright adds a style sheet for each screenshot, which the page forbids. */
const HARMLESS = inFirefox ? /422|style-src-elem/ : /422|ERR_CONNECTION/;

/**
 * A test with an editor of its own. The page may log refused requests, and no other error.
 * @param {string} name
 * @param {string[]} args
 * @param {Record<string, string | Buffer>} files
 * @param {(editor: Editor) => Promise<void>} body
 */
export function editing(name, args, files, body) {
  test(name, async (context) => {
    const editor = await startEditor(browser, args, files);
    context.after(editor.close);
    await body(editor);
    assert.deepEqual(
      editor.problems.filter((text) => !HARMLESS.test(text)),
      [],
    );
  });
}

/** Runs the command that the page shows, and compares what it writes with the page's exports. */
export async function assertExportsMatch(
  /** @type {Editor} */ editor,
  formats = ["png", "svg", "dxf"],
) {
  const env = { PATH: dirname(fairline) };
  for (const format of formats) {
    const { name, bytes } = await editor.download(() =>
      editor.button(`Export ${format.toUpperCase()}`).click(),
    );
    const command = await editor.page.locator("#command").innerText();
    execSync(command.replace(/png('?)$/, `${format}$1`), { cwd: editor.cwd, env, stdio: "pipe" });
    assert.ok(
      bytes.equals(readFileSync(join(editor.cwd, name))),
      `${name} differs from: ${command}`,
    );
  }
}

export async function save(/** @type {Editor} */ editor) {
  await editor.button("Save").click();
  await editor.shows(/^Saved/);
}
