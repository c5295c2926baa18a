// Starts `fairline edit`, and works its page as a person would.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { download, fairline, inFirefox, open, scratch } from "./harness.js";

const folder = scratch();
/** @type {import("node:child_process").ChildProcess[]} */
const servers = [];
process.on("exit", () => servers.forEach((server) => server.kill()));

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string[]} args
 * @param {Record<string, string | Buffer>} files what the command's folder holds
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function startEditor(browser, args = [], files = {}, options = {}) {
  const cwd = mkdtempSync(join(folder, "run-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const server = spawn(fairline, ["edit", ...args, "--port", "0", "--no-open"], { cwd });
  servers.push(server);
  const exited = once(server, "exit");
  const [address] = await Promise.race([once(createInterface(server.stdout), "line"), exited]);
  assert.match(String(address), /^http:\/\/127\.0\.0\.1:\d+\//);
  const { page, problems } = await open(browser, address, options);
  page.setDefaultTimeout(20_000);
  const ready = () => page.locator("#command", { hasText: "fairline" }).waitFor();
  await ready();

  /** The window's pixel for a point in drawing units. */
  const pixel = (/** @type {number[]} */ [x, y]) =>
    page.evaluate(
      async ([module, x, y]) => {
        const at = (await import(`${module}`)).toPixels({ x, y });
        const box = /** @type {Element} */ (
          document.querySelector("canvas")
        ).getBoundingClientRect();
        return /** @type {[number, number]} */ ([box.left + at.x, box.top + at.y]);
      },
      [`${address}view.js`, x, y],
    );

  return {
    page,
    problems,
    cwd,
    address,
    pixel,
    read: (/** @type {string} */ name) => readFileSync(join(cwd, name), "utf8"),
    button: (/** @type {string} */ name) => page.getByRole("button", { name, exact: true }),
    field: (/** @type {string} */ name) => page.getByLabel(name, { exact: true }),
    /** Waits until some text is on the page. */
    shows: (/** @type {string | RegExp} */ text) =>
      page.getByText(text).filter({ visible: true }).first().waitFor(),

    async click(/** @type {number[][]} */ ...points) {
      for (const point of points) await page.mouse.click(...(await pixel(point)));
    },

    /** Firefox's driver counts each click as the first, so there the event is sent by hand. */
    async doubleClick(/** @type {number[]} */ point) {
      await page.mouse.dblclick(...(await pixel(point)));
      if (inFirefox) await page.locator("canvas").dispatchEvent("dblclick");
    },

    async drag(/** @type {[number, number]} */ from, /** @type {[number, number]} */ to) {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 6 });
      await page.mouse.up();
    },

    async press(/** @type {string} */ keys) {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    },

    /** Each contour's points, as `x,y` with a `!` after a corner. */
    points: () =>
      page.evaluate(async (module) => {
        /** @type {import("../../src/editor/page/state.js").Sketch} */
        const { contours } = (await import(module)).state.now.sketch;
        return contours.map(({ points }) =>
          points.map((p) => `${p.x},${p.y}${p.corner ? "!" : ""}`).join(" "),
        );
      }, `${address}state.js`),

    /** Waits until the canvas has, or lacks, a colour at a point: `matches` gets red, green and blue. */
    async painted(
      /** @type {number[]} */ point,
      /** @type {(rgb: number[]) => boolean} */ matches,
    ) {
      for (let tries = 0; ; tries++) {
        const rgb = await page.locator("canvas").evaluate(
          (/** @type {HTMLCanvasElement} */ canvas, [x, y]) => {
            const { left, top } = canvas.getBoundingClientRect();
            return [...(canvas.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data ?? [])];
          },
          await pixel(point),
        );
        if (matches(rgb)) return;
        assert.ok(tries < 200, `the canvas stays ${rgb} at ${point}`);
        await page.waitForTimeout(50);
      }
    },

    download: (/** @type {() => Promise<unknown>} */ action) => download(page, action),

    async reload() {
      await page.reload();
      await ready();
    },

    async stopServer() {
      server.kill();
      await exited;
    },

    async close() {
      server.kill();
      await page.context().close();
    },
  };
}
