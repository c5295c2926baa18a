// The page of `fairline edit`, as someone who traces a part and cuts it would use it.

import assert from "node:assert/strict";

import {
  POINTS,
  TABLE,
  assertExportsMatch,
  editing,
  isBlank,
  isRed,
  save,
} from "./editor.suite.js";
import { screenshot } from "./harness.js";

/** @typedef {import("./editor.suite.js").Editor} Editor */

/** @type {(editor: Editor, from: number[], to: number[]) => Promise<void>} */
const drag = async (editor, from, to) =>
  editor.drag(await editor.pixel(from), await editor.pixel(to));

/** @type {(editor: Editor, name: string, text: string) => Promise<void>} */
async function type(editor, name, text) {
  await editor.field(name).fill(text);
  await editor.press("Enter");
}

/** The numbers of each entity of one kind in a DXF file, by group code. */
function entities(/** @type {Buffer} */ bytes, /** @type {string} */ kind) {
  const lines = String(bytes)
    .split("\n")
    .map((line) => line.trim());
  const pairs = lines.flatMap((line, at) => (at % 2 ? [[lines[at - 1], line]] : []));
  return pairs.flatMap(([code, value], at) => {
    if (code !== "0" || value !== kind) return [];
    const own = pairs.slice(
      at + 1,
      pairs.findIndex(([next], after) => after > at && next === "0"),
    );
    return [Object.fromEntries(own.map(([code, value]) => [code, Number(value)]))];
  });
}

const exportDxf = async (/** @type {Editor} */ editor) =>
  (await editor.download(() => editor.button("Export DXF").click())).bytes;

editing("a plate with a true hole is calibrated and cut", ["plate.csv"], {}, async (editor) => {
  const { field, points, button } = editor;
  const buffer = Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="100" height="60"><path d="M70 0h30v10H70z" fill="red"/></svg>',
  );
  await field("Picture").setInputFiles({ name: "part.svg", mimeType: "image/svg+xml", buffer });
  await editor.painted([85, 55], isRed);
  await field("Snap to grid").check();
  await field("Rectangle").check();
  await drag(editor, [20, 10], [80, 46]);
  await field("Circle").check();
  await drag(editor, [40, 30], [46, 38]);
  const drawn = ["20,10! 80,10! 80,46! 20,46!", "50,30 40,40 30,30 40,20"];
  assert.deepEqual(await points(), drawn);

  await button("Calibrate…").click();
  await editor.click([20.2, 10.2], [80, 10]);
  await editor.shows("are 60 units apart");
  await type(editor, "True distance", "150");
  await editor.shows("now 150 mm apart");
  assert.equal((await points())[0], "50,25! 200,25! 200,115! 50,115!");
  await editor.painted([85 * 2.5, 55 * 2.5], isRed);
  await button("Undo").click();
  assert.deepEqual(await points(), drawn);
  await editor.painted([85, 55], isRed);
  await button("Redo").click();

  const plain = await exportDxf(editor);
  assert.match(String(plain), /\$INSUNITS\s+70\s+4\s/);
  assert.deepEqual(
    entities(plain, "CIRCLE").map((own) => [own[10], own[20], own[40]]),
    [[100, 75, 25]],
  );
  await type(editor, "Kerf", "4");
  await field("Export as arcs").check();
  await editor.shows("--kerf 4 --arcs");
  assert.ok(Math.abs(entities(await exportDxf(editor), "CIRCLE")[0][40] - 23) < 1e-9);
  await screenshot(editor.page, "editor-plate");
  await save(editor);
  await assertExportsMatch(editor);

  await field("Unit").selectOption("Centimetres");
  assert.equal((await points())[0], "5,2.5! 20,2.5! 20,11.5! 5,11.5!");
  await editor.shows("--kerf 0.4");
});

editing("a traced airfoil keeps each point where it was clicked", [], {}, async (editor) => {
  const half = (/** @type {number} */ x) =>
    60 * (0.2969 * x ** 0.5 - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
  const stations = [0.97, 0.9, 0.75, 0.55, 0.35, 0.18, 0.07, 0.02];
  const side = (/** @type {number} */ sign) => stations.map((x) => [100 * x, 30 + sign * half(x)]);
  const clicks = [[100, 30], ...side(1), [0, 30], ...side(-1).slice(1).reverse(), [95, 29.5]];
  for (const [index, click] of clicks.entries()) {
    await editor.click(click);
    await editor.shows(`${index + 1} of ${index + 1}`);
  }
  const placed = (await editor.points())[0].split(" ").map((point) => point.split(",").map(Number));
  // A click is at a whole pixel, which is about 0.13 units.
  placed.forEach(([x, y], at) => assert.ok(Math.hypot(x - clicks[at][0], y - clicks[at][1]) < 0.2));
});

editing(
  "a click inserts where it is, or only deselects",
  ["a.csv"],
  { "a.csv": TABLE },
  async (editor) => {
    await editor.click([80, 30], [50, 30]);
    await editor.shows("none selected");
    assert.deepEqual(await editor.points(), [POINTS]);
    // The curve passes through (70.625, 16.25).
    await editor.click([70.625, 16]);
    await editor.shows("3 of 5");
    const [x, y] = (await editor.points())[0].split(" ")[2].split(",").map(Number);
    assert.ok(Math.hypot(x - 70.625, y - 16) < 0.12, `${x},${y}`);
    await editor.shows("Added to fit");
    assert.ok(await editor.field("Gaussian solver’s curve").isHidden());
  },
);

const BOW = "x,y,corner\n0,0,0\n60,40,0\n60,0,0\n0,40,0\n";

editing("a curve that crosses itself is ringed", ["a.csv"], { "a.csv": BOW }, async (editor) => {
  await editor.shows("The curve crosses itself at (30, 20)");
  await editor.field("Fill").uncheck();
  await editor.painted([30, 20.6], ([red, green]) => red - green > 15);
  await screenshot(editor.page, "editor-crossing");
  await exportDxf(editor);
  await editor.shows("see the warning");
  await editor.click([60, 0]);
  await editor.press("Delete");
  await editor.page.getByText("crosses itself").waitFor({ state: "hidden" });
  await editor.painted([30, 17], isBlank);
});

const FLAG = "x,y,corner\n0,0,1\n40,0,1\n0,20,1\n";

editing(
  "a whole contour is moved, scaled and mirrored",
  ["a.csv"],
  { "a.csv": FLAG },
  async (editor) => {
    const { field, points } = editor;
    await field("Grid step").fill("1");
    await field("Snap to grid").check();
    await field("Select").check();
    await drag(editor, [10, 5], [12, 4]);
    assert.deepEqual(await points(), ["2,-1! 42,-1! 2,19!"]);
    await editor.page.waitForTimeout(300);
    const [[x, y], to] = [await editor.pixel([42, 19]), await editor.pixel([22, 9])];
    await editor.drag([x + 10, y - 10], [to[0] + 10, to[1] - 10]);
    assert.deepEqual(await points(), ["2,-1! 22,-1! 2,9!"]);
    await editor.page.waitForTimeout(300);
    await editor.button("Mirror left to right").click();
    assert.deepEqual(await points(), ["22,-1! 2,-1! 22,9!"]);
    await type(editor, "Height", "30");
    await editor.painted([20, 12], (rgb) => !isBlank(rgb));
    await editor.page.locator("canvas").press("ArrowRight");
    assert.deepEqual(await points(), ["23,-11! 3,-11! 23,19!"]);
    await editor.click([35, 15]);
    await editor.shows("none selected");
    await editor.press("a Delete");
    await editor.press("o Enter");
    await type(editor, "Diameter", "7");
    await editor.shows("Circle");
    await editor.page.waitForTimeout(300);
    const [right, , left] = (await points())[0].split(" ").map((point) => parseFloat(point));
    assert.ok(Math.abs(right - left - 7) < 1e-9);
  },
);

editing(
  "a spline is stretched to the size that is typed",
  ["a.csv"],
  { "a.csv": `${TABLE}30,48,0\n` },
  async (editor) => {
    await editor.page.locator("canvas").press("a");
    const height = await editor.field("Height").inputValue();
    await type(editor, "Width", "150");
    await editor.shows("Unsaved");
    await editor.page.locator("canvas").focus();
    await editor.page.waitForFunction(
      ([wide, high]) =>
        String(
          ["width", "height"].map((side) =>
            Number(
              /** @type {HTMLInputElement} */ (document.getElementById(`box-${side}`)).value,
            ).toFixed(3),
          ),
        ) === String([wide, high]),
      ["150.000", Number(height).toFixed(3)],
    );
  },
);
