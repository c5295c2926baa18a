// The page of `fairline edit`, in a real browser: points, files and the view.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { startEditor } from "./editor.driver.js";
import {
  DIAMOND,
  POINTS,
  TABLE,
  assertExportsMatch,
  editing,
  isBlank,
  isFilled,
  isRed,
  save,
} from "./editor.suite.js";
import { DARK, launch, root, screenshot } from "./harness.js";

editing("click, drag, undo, save and export", ["new.csv"], {}, async (editor) => {
  const { page, button, field, points, pixel } = editor;
  await editor.shows("Click to add points");
  await screenshot(page, "editor-empty");
  await field("Snap to grid").check();
  await editor.click(...DIAMOND.slice(0, 2));
  await editor.shows("too few points");
  await editor.click(...DIAMOND.slice(2));
  assert.deepEqual(await points(), [POINTS]);
  await editor.painted([51, 31], isFilled);
  await editor.painted([87, 31], isBlank);

  await page.mouse.move(...(await pixel([80, 30])));
  await page.mouse.down();
  await page.mouse.move(...(await pixel([96, 32])), { steps: 5 });
  await editor.painted([87, 31], isFilled);
  await page.mouse.up();
  assert.deepEqual(await points(), [POINTS.replace("80,30", "96,32")]);
  await editor.press("Control+z");
  assert.deepEqual(await points(), [POINTS]);
  await button("Redo").click();
  await editor.doubleClick([96, 32]);

  await button("New contour").click();
  await editor.click([40, 24], [56, 24], [50, 38]);
  await editor.painted([49, 29], isBlank);
  await field("Parameterization").selectOption("Centripetal");
  await save(editor);
  assert.match(editor.read("new.csv"), /\n0,96,32,1,0,1\n0,50,50,0,0,1\n1,40,24,0,0,1\n/);
  await editor.shows("fairline shape new.csv --param centripetal -o new.png");
  await assertExportsMatch(editor);
});

editing("insert, type, delete, remove and clear", ["a.csv"], { "a.csv": TABLE }, async (editor) => {
  const { page, button, field, points } = editor;
  await field("Grid step").fill("0,5");
  await field("Snap to grid").check();
  // The four chords are equal, so the spline is a stretched copy of that through a square.
  await editor.click([50 + 30 * (11 / 16), 30 - 20 * (11 / 16) + 0.1]);
  await editor.shows("3 of 5");
  assert.deepEqual(await points(), ["20,30 50,10 70.5,16.5 80,30 50,50"]);
  await field("x").fill("71.0625");
  await field("y").fill("oops");
  await editor.press("Enter");
  assert.equal(await field("y").getAttribute("aria-invalid"), "true");
  await field("Corner").check();
  await field("Coordinates of a new point").fill("-1e-3, 40");
  await editor.press("Enter");
  assert.deepEqual(await points(), ["20,30 50,10 71.0625,16.5! 80,30 50,50 -0.001,40"]);
  await button("Remove last point").click();
  await page.mouse.click(...(await editor.pixel([50, 10])), { button: "right" });
  await button("Delete").click();
  assert.deepEqual(await points(), ["71.0625,16.5! 80,30 50,50"]);
  await button("Clear all").click();
  await editor.shows("Click to add points");
  while (await button("Undo").isEnabled()) await button("Undo").click();
  assert.deepEqual(await points(), [POINTS]);
  assert.ok(await page.getByText("Unsaved").isHidden());
});

editing(
  "pan and zoom move the view and no point",
  ["a.csv"],
  { "a.csv": TABLE },
  async (editor) => {
    const span = async () => (await editor.pixel([80, 30]))[0] - (await editor.pixel([20, 30]))[0];
    const [[x, y], width] = [await editor.pixel([50, 30]), await span()];
    await editor.drag([x, y], [x + 40, y - 30]);
    await editor.page.mouse.wheel(0, -300);
    await editor.page.waitForTimeout(200);
    const [right, down] = await editor.pixel([50, 30]);
    assert.ok(Math.hypot(right - x - 40, down - y + 30) < 1.5 && (await span()) > 1.5 * width);
    await editor.press("f");
    assert.equal(await span(), width);
    assert.deepEqual(await editor.points(), [POINTS]);
  },
);

editing("the keyboard alone draws and saves", ["keys.csv"], {}, async (editor) => {
  while (await editor.page.locator("canvas:not(:focus)").count()) await editor.press("Tab");
  await editor.press("Enter Shift+ArrowRight Enter Shift+ArrowUp Enter ArrowLeft Enter Backspace");
  await editor.press("] ] c ArrowDown ArrowDown Control+z Shift+ArrowDown ] l i");
  await editor.shows("4 of 4");
  await editor.press("Control+s");
  await editor.shows("Saved keys.csv");
  assert.deepEqual(await editor.points(), ["50,30 60,28! 60,40 55,35"]);
  await editor.press("?");
  await editor.shows("Mouse and keys");
});

editing("an end's handle sets its angle", ["a.csv"], { "a.csv": TABLE }, async (editor) => {
  const { page, field } = editor;
  await field("Open").check();
  await field("Start").selectOption("Not-a-knot");
  await field("End").selectOption("Angle (°)");
  await field("Value at the end").fill("180");
  await field("Snap to grid").check();
  const [x, y] = await editor.pixel([50, 50]);
  await editor.drag([x - 64, y], [x - 50, y - 50]);
  await editor.shows("fairline shape a.csv --open --ends not-a-knot,angle:135 -o a.png");
  await field("Curvature comb").check();
  await page.getByText("Advanced").click();
  await field("Gaussian solver’s curve").check();
  await editor.shows(/Largest difference: \d\.\de-1\d/);
  await screenshot(page, "editor-open");
  await save(editor);
  await assertExportsMatch(editor);
});

editing(
  "x out of order gets a message, and loses nothing",
  ["a.csv"],
  { "a.csv": TABLE },
  async (editor) => {
    await editor.field("y(x)").check();
    await editor.shows("point 4: x = 50.0 comes after 80.0");
    await screenshot(editor.page, "editor-disorder");
    await editor.button("Export PNG").click();
    await editor.page.locator("#message", { hasText: "x must increase" }).waitFor();
    assert.deepEqual(await editor.points(), [POINTS]);
    await editor.click([50, 50]);
    await editor.field("x").fill("65");
    await editor.button("Sort by x").click();
    await editor.field("Start").selectOption("Second derivative");
    await editor.shows("fairline interp a.csv --ends second:0,natural -o a.png");
    await save(editor);
    assert.match(editor.read("a.csv"), /\nx,y\n20,30\n50,10\n65,50\n80,30\n$/);
    await assertExportsMatch(editor, ["png", "svg"]);
  },
);

editing("a dropped file opens, and fill, knots and comb can be shown", [], {}, async (editor) => {
  await editor.page.evaluate((table) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([table], "dropped.csv"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, TABLE);
  await editor.shows("fairline shape dropped.csv");
  await editor.painted([51, 31], isFilled);
  await editor.field("Fill").uncheck();
  await editor.painted([51, 31], isBlank);
  await editor.painted([80, 30], isBlank);
  await editor.field("Knots").uncheck();
  await editor.painted([80, 30], ([red]) => red < 150);
  const before = await editor.page.locator("canvas").screenshot();
  await Promise.all([
    editor.page.waitForResponse(/solve$/),
    editor.field("Curvature comb").check(),
  ]);
  await editor.page.waitForTimeout(200);
  assert.ok(!before.equals(await editor.page.locator("canvas").screenshot()));
});

const TIDE = "x,y\n0,0.1\n300,0.4\n500,0.2\n900,0.3\n";

editing(
  "y(x) gets a scale for each axis, and a curve does not",
  ["a.csv"],
  { "a.csv": TIDE },
  async (editor) => {
    const rise = async () => (await editor.pixel([0, 0.1]))[1] - (await editor.pixel([0, 0.4]))[1];
    await editor.field("y(x)").check();
    assert.ok((await rise()) > 300);
    await save(editor);
    assert.equal(editor.read("a.csv"), `# fairline interp\n${TIDE}`);
    await editor.field("Open").check();
    assert.ok((await rise()) < 1);
    await editor.page.locator("canvas").press("]");
    await editor.press("l");
    await editor.field("y(x)").check();
    await editor.shows("--columns 2,3");
  },
);

editing(
  "a reload keeps the work, and leaving asks first",
  ["a.csv"],
  { "a.csv": TABLE },
  async (editor) => {
    const { page, field } = editor;
    /** @type {string[]} */
    const dialogs = [];
    page.on("dialog", (dialog) => dialog.accept().then(() => dialogs.push(dialog.type())));
    const buffer = Buffer.from(
      '<svg xmlns="http://www.w3.org/2000/svg" width="6" height="4"><path d="M0 0h6v4H0z" fill="red"/></svg>',
    );
    await field("Picture").setInputFiles({ name: "red.svg", mimeType: "image/svg+xml", buffer });
    await editor.painted([22, 12], isRed);
    await field("Left").fill("30");
    await editor.click([50, 30]);
    const drawn = await editor.points();

    await editor.reload();
    assert.deepEqual([await editor.points(), dialogs], [drawn, ["beforeunload"]]);
    await editor.painted([88, 12], isRed);
    await editor.painted([22, 12], isBlank);
    await editor.press("Control+z");
    assert.deepEqual(await editor.points(), [POINTS]);
    await editor.press("Control+y");
    await save(editor);
    await editor.reload();
    assert.deepEqual([await editor.points(), dialogs.length], [drawn, 1]);
  },
);

const MEASURED = "x,y,pressure\n0,0,7\n4,0,8\n1,3,5\n";

editing("Save asks before it loses a column", ["a.csv"], { "a.csv": MEASURED }, async (editor) => {
  const { button } = editor;
  await button("Save").click();
  await editor.shows("other columns");
  await screenshot(editor.page, "editor-question");
  await editor.press("Escape");
  await button("Save").click();
  const copy = await editor.download(() => button("Download a copy").click());
  assert.deepEqual([copy.name, editor.read("a.csv")], ["a-edited.csv", MEASURED]);
  await editor.shows("fairline shape a-edited.csv");
  await button("Save").click();
  await button("Replace").click();
  await editor.shows("Saved a.csv");
  assert.equal(editor.read("a.csv"), copy.bytes.toString());
});

editing(
  "a glyph does not replace the file unasked",
  ["a.csv"],
  { "a.csv": TABLE },
  async (editor) => {
    await editor.button("Glyph…").click();
    await editor.field("Character or glyph name").fill("L");
    await editor.press("Enter");
    await editor.shows("Unsaved");
    assert.deepEqual(await editor.points(), [
      "201,1493! 403,1493! 403,170! 1130,170! 1130,0! 201,0!",
    ]);
    await editor.button("Save").click();
    await editor.shows("did not come from it");
    await editor.button("Cancel").click();
    assert.equal(editor.read("a.csv"), TABLE);
    await editor.button("Undo").click();
    await save(editor);
  },
);

editing("names and messages stay text, and nothing else is fetched", [], {}, async (editor) => {
  const { page } = editor;
  const name = "<img src=x onerror=alert(1)> it's";
  const upload = (/** @type {string} */ text) =>
    editor
      .field("Point file")
      .setInputFiles({ name: `${name}.txt`, mimeType: "text/plain", buffer: Buffer.from(text) });
  await upload("x,y\n0,0\n1,<b>\n2,1\n3,3\n");
  await editor.shows(`${name}.txt: line 3`);
  await upload(readFileSync(join(root, "examples/data/cam.csv"), "utf8"));
  await editor.shows(`${name}.csv`);
  assert.equal(await page.locator("img[src=x], b").count(), 0);
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType("resource").map((entry) => entry.name),
  );
  assert.ok(fetched.length > 10 && fetched.every((url) => url.startsWith(editor.address)));
});

editing("with no file Save downloads, also once the editor has stopped", [], {}, async (editor) => {
  await editor.field("Snap to grid").check();
  await editor.click(...DIAMOND);
  const { name, bytes } = await editor.download(() => editor.press("Control+s"));
  writeFileSync(join(editor.cwd, name), bytes);
  await assertExportsMatch(editor, ["svg"]);
  await editor.stopServer();
  await editor.press("c");
  await editor.shows("has stopped");
  const rescued = await editor.download(() => editor.press("Control+s"));
  assert.equal(rescued.bytes.toString(), bytes.toString().replace("50,50,0", "50,50,1"));
});

test("it follows the system's theme until told otherwise", async (context) => {
  const dark = await launch(true);
  const editor = await startEditor(dark, [], {}, DARK);
  context.after(() => editor.stopServer().then(() => dark.close()));
  await editor.painted([1, 1], ([red]) => red < 50);
  await screenshot(editor.page, "editor-dark");
  await editor.button("Switch between light and dark").click();
  await editor.painted([1, 1], isBlank);
});

const flower = Array.from({ length: 1000 }, (_, index) => {
  const angle = (2 * Math.PI * index) / 1000;
  return [Math.cos(angle), Math.sin(angle)].map((part) => part * (40 + 8 * Math.cos(9 * angle)));
});

editing(
  "the curve follows a drag among 1,000 points",
  ["a.csv"],
  { "a.csv": flower.join("\n") },
  async (editor) => {
    const { page } = editor;
    let [waiting, most] = [0, 0];
    page.on("request", () => (most = Math.max(most, ++waiting)));
    page.on("response", () => waiting--);
    await page.mouse.move(...(await editor.pixel([48, 0])));
    await page.mouse.down();
    await page.mouse.move(...(await editor.pixel([70, 0])), { steps: 60 });
    await editor.painted([60, 0], ([red]) => red < 200);
    await page.mouse.up();
    assert.equal(most, 1, "requests must not pile up");
    await screenshot(page, "editor-1000");
  },
);
