// Redraws docs/images/editor.png.

import { join } from "node:path";

import { startEditor } from "./editor.driver.js";
import { launch, root } from "./harness.js";

const browser = await launch();
const editor = await startEditor(browser, ["g.csv"]);
await editor.button("Glyph…").click();
await editor.field("Character or glyph name").fill("g");
await editor.press("Enter");
await editor.shows("Unsaved");
await editor.field("Curvature comb").check();
await editor.page.locator("canvas").press("]");
await editor.page.mouse.move(0, 0);
await editor.page.waitForTimeout(500);
await editor.page.screenshot({ path: join(root, "docs/images/editor.png") });
await editor.close();
await browser.close();
