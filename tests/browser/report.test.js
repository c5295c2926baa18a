// The page that `fairline diff --report` writes, in a real browser.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { fairline, launch, open, root, scratch, screenshot } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

const CASES = join(root, "tests/compare/cases");
const SIDES = ["expected", "actual"];
const STOP = "differs-full-stop-gone";

const browser = await launch();
after(() => browser.close());

/**
 * Writes the report of two folders, and returns its address.
 * @param {string[][]} pairs each a file name, and the case whose images it gets
 * @param {(folder: string) => void} [alter]
 */
function writeReport(pairs, alter) {
  const cwd = scratch();
  for (const side of SIDES) {
    mkdirSync(join(cwd, side));
    for (const [name, source] of pairs) {
      copyFileSync(join(CASES, `${source}.${side}.png`), join(cwd, side, name));
    }
  }
  alter?.(cwd);
  const run = spawnSync(fairline, ["diff", ...SIDES, "--report", "report.html"], { cwd });
  assert.ok(run.status === 1 || run.status === 2, String(run.error ?? run.stderr));
  return pathToFileURL(join(cwd, "report.html")).href;
}

const pairs = readdirSync(CASES)
  .filter((file) => file.endsWith(".actual.png"))
  .map((file) => file.replace(".actual.png", ""))
  .map((source) => [`${source.replace(/^(differs|same)-/, "")}.png`, source]);

const mixed = writeReport(pairs, (folder) => {
  const sample = join(CASES, `${STOP}.actual.png`);
  copyFileSync(sample, join(folder, "actual/added.png"));
  copyFileSync(sample, join(folder, "expected/dropped.png"));
  writeFileSync(join(folder, "actual/truncated.png"), "");
});

/**
 * Opens the report at the lost full stop: 3×2 pixels at 222,19 in 320×48.
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
async function openStop(options) {
  const opened = await open(browser, `${mixed}#full-stop-gone.png`, options);
  await opened.page.locator(".ring").waitFor();
  return opened;
}

/** @type {(page: Page, selector: string) => Promise<{x: number, y: number, width: number, height: number}>} */
const boxOf = async (page, selector) =>
  (await page.locator(selector).boundingBox()) ?? assert.fail(`${selector} is not shown`);

/**
 * The red levels on the screen along a row of the image, for columns `from` up to `to`.
 * @type {(page: Page, y: number, from: number, to: number) => Promise<number[]>}
 */
async function onScreen(page, y, from, to) {
  const image = await boxOf(page, "#expected img");
  const zoom = image.width / 320;
  const [left, top] = [image.x + from * zoom, image.y + y * zoom];
  const shot = await page.screenshot({
    clip: { x: left, y: top + 1, width: (to - from) * zoom, height: 1 },
  });
  return page.evaluate(
    async (bytes) => {
      const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(bitmap.width, 1).getContext("2d");
      context?.drawImage(bitmap, 0, 0);
      return [...(context?.getImageData(0, 0, bitmap.width, 1).data ?? [])].filter(
        (_, at) => at % 4 === 0,
      );
    },
    [...shot],
  );
}

/** @param {Page} page */
const showsStop = async (page) => Math.min(...(await onScreen(page, 20, 223, 224))) < 100;

test("failures come first, and each kind shows what there is of it", async () => {
  const { page, problems } = await open(browser, mixed);
  assert.equal(await page.textContent("#verdict"), "10 of 14 failed");
  const statuses = await page.$$eval(".row", (rows) => rows.map((row) => row.dataset.status));
  const expected = [
    "error",
    ...Array(7).fill("changed"),
    "new",
    "missing",
    ...Array(4).fill("same"),
  ];
  assert.deepEqual(statuses, expected);
  assert.match(await page.innerText("#message"), /truncated\.png: the file is empty/);
  for (const [name, figures] of [
    ["added.png", "actual"],
    ["one-more-row.png", "expected,difference,actual"],
    ["dropped.png", "expected"],
    ["edge-noise-text.png", "expected,actual"],
  ]) {
    await page.getByTitle(name).click();
    await page.waitForFunction(
      (wanted) =>
        [...document.querySelectorAll("figure:not([hidden])")].map(({ id }) => id).join() ===
        wanted,
      figures,
    );
  }
  assert.deepEqual(problems, []);
});

test("the ring is around the difference, and zoom goes to it with sharp pixels", async () => {
  const { page, problems } = await openStop();
  await screenshot(page, "report");
  const [image, ring] = [await boxOf(page, "#difference img"), await boxOf(page, ".ring")];
  const zoom = image.width / 320;
  assert.equal((ring.x + ring.width / 2 - image.x) / zoom, 223.5);
  assert.equal((ring.y + ring.height / 2 - image.y) / zoom, 20);

  await page.click("#next-region");
  await page.click("#zoom-in");
  assert.equal(await page.textContent("#zoom-reset"), "1600%");
  const levels = await onScreen(page, 20, 221, 226);
  assert.ok(new Set(levels).size > 2);
  assert.deepEqual(
    levels,
    levels.map((_, at) => levels[at - (at % 16)]),
  );

  const port = await boxOf(page, "#actual .port");
  await page.mouse.move(port.x + port.width / 2, port.y + port.height / 2 + 4);
  assert.match(
    await page.innerText("#probe"),
    /^223,20 +expected rgba\(0 0 0 255\) +actual rgba\(255 255 255 255\)/,
  );
  const before = await boxOf(page, "#expected img");
  await page.mouse.down();
  await page.mouse.move(port.x + port.width / 2 + 48, port.y + port.height / 2 + 4);
  await page.mouse.up();
  assert.equal((await boxOf(page, "#expected img")).x, before.x + 48);
  await screenshot(page, "report-zoomed");
  assert.deepEqual(problems, []);
});

test("the slider and blink each show one image and then the other", async () => {
  const { page, problems } = await openStop({ colorScheme: "dark" });
  await page.getByRole("button", { name: "Slider" }).click();
  await screenshot(page, "report-slider");
  assert.equal(await showsStop(page), false);
  await page.locator("#slider").fill("95");
  assert.equal(await showsStop(page), true);

  await page.keyboard.press("4");
  for (const [time, shown] of /** @type {const} */ ([
    [100, false],
    [600, true],
  ])) {
    await page.evaluate((currentTime) => {
      const [blink] = document.getAnimations();
      blink.pause();
      blink.currentTime = currentTime;
    }, time);
    assert.equal(await showsStop(page), shown);
  }
  assert.deepEqual(problems, []);
});

test("the theme follows the system until it is switched", async () => {
  const { page } = await openStop({ colorScheme: "dark" });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await paper(), "rgb(22, 25, 30)");
  await page.getByTitle("disc-grown-0.3px.png").click();
  await screenshot(page, "report-dark");
  await page.click("#theme");
  assert.equal(await paper(), "rgb(255, 255, 255)");
});

test("file names stay text, and the page asks for nothing", async () => {
  const names = [
    "<!--<script>.png",
    `<img src=x onerror="document.title='run'">.png`,
    "a&amp;b $& \u2028.png",
  ];
  const { page, problems } = await open(browser, "about:blank");
  /** @type {string[]} */
  const requests = [];
  page.on(
    "request",
    (request) => request.url().startsWith("data:") || requests.push(request.url()),
  );
  const address = writeReport(names.map((name) => [name, STOP]));
  await page.goto(address);
  assert.deepEqual(await page.locator(".row .name").allTextContents(), names);
  await page.keyboard.press("ArrowDown");
  assert.equal(await page.textContent("#name"), names[1]);
  assert.equal(await page.title(), "3 of 3 failed · Fairline diff");
  assert.deepEqual([requests, problems], [[address], []]);
});

test("5,000 images can be scrolled, filtered and shown", async () => {
  const many = Array.from({ length: 5000 }, (_, index) => [
    `glyph-${String(index).padStart(4, "0")}.png`,
    index % 5 === 4 ? STOP : "same-edge-noise-text",
  ]);
  const { page, problems } = await open(browser, writeReport(many));
  assert.equal(await page.textContent("#verdict"), "1,000 of 5,000 failed");
  assert.ok((await page.locator(".row").count()) < 60);
  await page.locator("#list").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await page.getByTitle("glyph-4998.png").click();
  assert.match(await page.innerText("#message"), /within the allowance/);

  await page.getByRole("button", { name: "1,000 changed" }).click();
  await page.fill("#search", "GLYPH-499");
  assert.deepEqual(await page.locator(".row .name").allTextContents(), [
    "glyph-4994.png",
    "glyph-4999.png",
  ]);
  await page.locator("#difference .ring").waitFor();
  await page.fill("#search", "no such name");
  await page.getByText("No image matches the filter.").waitFor();
  assert.deepEqual(problems, []);
});
