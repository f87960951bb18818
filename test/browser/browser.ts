import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { chromium, type Browser, type BrowserContextOptions, type Locator } from "playwright-core";
import { waitFor } from "../support/wait.js";

const PATIENCE_MS = 60_000;
const WITHOUT_BACKGROUND_TRAFFIC = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

let browser: Browser;
let problems: string[] = [];

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM;
  browser = await chromium.launch({ executablePath, args: WITHOUT_BACKGROUND_TRAFFIC });
});
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const found = problems;
  problems = [];
  expect(found).toEqual([]);
});
afterAll(() => browser.close());

export type PageOptions = BrowserContextOptions & { mayGoStale?: boolean };

/** A script's error, a breach of the content policy or a request elsewhere fails the test. */
export async function openPage(url: string, { mayGoStale, ...options }: PageOptions = {}) {
  const context = await browser.newContext({
    viewport: { width: 1366, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  // With its clock stopped, the page does not take a loaded machine for a lost link.
  if (!mayGoStale) await context.addInitScript(`Date.now = () => ${Date.now()}`);
  const page = await context.newPage();
  page.on("pageerror", (error) => problems.push(String(error.stack)));
  page.on("console", (message) => {
    if (!message.text().startsWith("Failed to load resource")) problems.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
  });
  await page.goto(url);
  return page;
}

/** Waits until the element's text matches, and returns the match. */
export async function shows(element: Locator, pattern: RegExp): Promise<RegExpExecArray> {
  let text = "";
  return waitFor(
    String(pattern),
    async () => pattern.exec((text = await element.innerText())),
    PATIENCE_MS,
  ).catch((error) => Promise.reject(new Error(`${error.message}; it shows: ${text}`)));
}

export async function downloadedRows(button: Locator): Promise<string[][]> {
  const [download] = await Promise.all([button.page().waitForEvent("download"), button.click()]);
  return parse(readFileSync(await download.path()), { bom: true });
}

/** For each column of pixels inside a chart's axes: whether it holds the trace, and a gap's red. */
export function columnsOf(chart: Locator) {
  return chart.evaluate((element) => {
    const canvas = element.querySelector("canvas")!;
    const area = element.querySelector<HTMLElement>(".u-over")!;
    const { offsetLeft, offsetTop, offsetWidth: width, offsetHeight: height } = area;
    // Reading a copy leaves the page's own canvas as it is.
    const copy = new OffscreenCanvas(width, height).getContext("2d")!;
    copy.drawImage(canvas, -offsetLeft, -offsetTop);
    const { data } = copy.getImageData(0, 0, width, height);
    return Array.from({ length: width }, (_, x) => {
      const pixels = Array.from({ length: height }, (_, y) => data.subarray(4 * (y * width + x)));
      return {
        hasTrace: pixels.some(([red, , , alpha]) => alpha > 100 && red < 160),
        isRed: pixels.some(([red, green, , alpha]) => alpha === 255 && red > green + 20),
      };
    });
  });
}
