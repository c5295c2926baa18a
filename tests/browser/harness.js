// What the browser tests share: the command, scratch folders, and a headless browser.

import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium, firefox } from "playwright-core";

/** The project's root. */
export const root = fileURLToPath(new URL("../..", import.meta.url));

/** The command under test. FAIRLINE_BIN is absolute, or from the project's root. */
export const fairline = resolve(root, process.env.FAIRLINE_BIN ?? "target/debug/fairline");

/** An empty folder that is removed when the tests end. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "fairline-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Whether FAIRLINE_BROWSER asks for Firefox in place of Chromium. */
export const inFirefox = process.env.FAIRLINE_BROWSER === "firefox";

const downloads = scratch();

/**
 * Starts the browser that is on PATH, on a system that is light or dark. The caller closes it.
 *
 * Firefox is driven over WebDriver BiDi. Playwright is held at 1.60, since later versions send it
 * commands that Firefox ESR does not have.
 */
export function launch(dark = false) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = inFirefox
    ? ["firefox-esr", "firefox"]
    : ["chromium", "chromium-browser", "google-chrome"];
  const executablePath = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error(`these tests need ${names[0]} on PATH`);
  if (!inFirefox) return chromium.launch({ executablePath });
  const firefoxUserPrefs = {
    "layout.css.prefers-color-scheme.content-override": dark ? 0 : 1,
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
  };
  return firefox.launch({
    channel: "moz-firefox",
    executablePath,
    firefoxUserPrefs,
    downloadsPath: downloads,
  });
}

/** @type {import("playwright-core").BrowserContextOptions} With `launch(true)`, a dark system. */
export const DARK = { colorScheme: "dark" };

/**
 * Opens a page. `problems` collects its uncaught errors and what it logs as errors.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function open(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
  /** @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.goto(url);
  return { page, problems };
}

/**
 * The name and bytes of the file that an action downloads. Firefox does not announce it, so there
 * its folder is watched.
 * @param {import("playwright-core").Page} page
 * @param {() => Promise<unknown>} action
 */
export async function download(page, action) {
  if (!inFirefox) {
    const [file] = await Promise.all([page.waitForEvent("download"), action()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }
  await action();
  for (let tries = 0; tries < 200; tries++) {
    await page.waitForTimeout(100);
    const [name, partial] = readdirSync(downloads);
    if (!name || partial || name.endsWith(".part")) continue;
    const bytes = readFileSync(join(downloads, name));
    if (bytes.length === 0) continue;
    rmSync(join(downloads, name));
    return { name, bytes };
  }
  throw new Error("nothing was downloaded");
}

/**
 * Saves NAME.png in the folder FAIRLINE_SCREENSHOTS, if that is set.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export async function screenshot(page, name) {
  const folder = process.env.FAIRLINE_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(resolve(root, folder), { recursive: true });
  await page.screenshot({ path: resolve(root, folder, `${name}.png`) });
}
