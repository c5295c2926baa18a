// The page that `fairline diff --report` writes, in a real browser.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { DARK, fairline, launch, open, root, scratch, screenshot } from "./harness.js";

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
async function openStop(options, within = browser) {
  const opened = await open(within, `${mixed}#full-stop-gone.png`, options);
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

test("each image is drawn at its own size, whichever came before", async () => {
  const { page, problems } = await open(browser, mixed);
  for (const name of ["full-stop-gone", "disc-grown-0.3px", "one-more-row", "full-stop-gone"]) {
    await page.getByTitle(`${name}.png`).click();
    const header = readFileSync(join(CASES, `differs-${name}.actual.png`));
    const [width, height] = [16, 20].map((at) => header.readUInt32BE(at));
    await page.locator("#actual figcaption", { hasText: `${width} × ${height}` }).waitFor();
    const box = await boxOf(page, "#actual img");
    assert.ok(Math.abs(box.width / box.height - width / height) < 1e-3, name);
  }
  const [image, ring] = [await boxOf(page, "#difference img"), await boxOf(page, ".ring")];
  assert.equal(((ring.x + ring.width / 2 - image.x) * 320) / image.width, 223.5);
  assert.match(await page.innerText("#message"), /pixel check failed; it would pass with --budget 6$/);
  assert.deepEqual(problems, []);
});

test("the copied command accepts the ticked images and no others", async () => {
  const odd = "it's [a]*{b,c} $HOME\\.png";
  const names = ["a.png", odd, "it's a.png", "b.png"];
  const address = writeReport(
    names.map((name) => [name, STOP]),
    (folder) => {
      mkdirSync(join(folder, "actual/sub"));
      for (const name of ["actual/sub/a.png", "expected/gone.png", "expected/kept.png"]) {
        copyFileSync(join(CASES, `${STOP}.actual.png`), join(folder, name));
      }
    },
  );
  const { page, problems } = await open(browser, address);
  await page.keyboard.press("Space");
  for (const name of [odd, "gone.png", "b.png", "b.png"]) {
    await page.getByLabel(`Accept ${name}`, { exact: true }).click();
  }
  await page.getByRole("button", { name: "Copy command" }).click();
  await page.getByText("Copied").waitFor();
  await screenshot(page, "report-ticked");
  await page.click("#search");
  await page.keyboard.press("Control+v");
  const [command, cwd] = [await page.inputValue("#search"), dirname(fileURLToPath(address))];
  execSync(command, { cwd, env: { PATH: dirname(fairline) }, stdio: "pipe" });
  const after = JSON.parse(
    String(spawnSync(fairline, ["diff", ...SIDES, "--json"], { cwd }).stdout),
  );
  assert.deepEqual(
    after.images.map((/** @type {Record<string, string>} */ own) => `${own.status} ${own.name}`),
    [
      "same a.png",
      "changed b.png",
      `same ${odd}`,
      "changed it's a.png",
      "missing kept.png",
      "new sub/a.png",
    ],
  );
  assert.deepEqual(problems, []);
});

test("the changes between two fonts come worst first, with their pictures", async () => {
  const [cwd, fonts] = [scratch(), ["base.ttf", "all-wrong.ttf"]];
  const paths = fonts.map((name) => join(root, "tests/compare/fonts", name));
  spawnSync(fairline, ["diff", ...paths, "--report", "report.html"], { cwd });
  const { page, problems } = await open(browser, pathToFileURL(join(cwd, "report.html")).href);
  assert.equal(await page.textContent("#verdict"), "4 changes");
  assert.equal(await page.textContent("#name"), "character U+0057 W");
  await page.keyboard.press("ArrowDown");
  await page.locator("#difference .ring").first().waitFor();
  assert.ok(await page.locator("#accept").isHidden());
  assert.deepEqual(problems, []);
});

test("the slider and blink each show one image and then the other", async () => {
  const { page, problems } = await openStop(DARK);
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

test("the theme follows the system until it is switched", async (context) => {
  const dark = await launch(true);
  context.after(() => dark.close());
  const { page } = await openStop(DARK, dark);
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
  assert.deepEqual([requests.filter((url) => url !== address), problems], [[], []]);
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
