import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import type { Console } from "../web/rig.js";
import { columnsOf, downloadedRows, openPage, shows, type PageOptions } from "./browser.js";
import { AGED_SETTINGS, AGED_STORE, msAt, startConsoleOn, STORES } from "./stores.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const RATE_HZ = 5000;
const BERLIN = { timezoneId: "Europe/Berlin" };
const settings = {
  ...AGED_SETTINGS,
  cards: [
    ...AGED_SETTINGS.cards,
    simulatedCard({
      name: "Card1",
      acquisition: { lastInput: 2, scanRateHz: RATE_HZ },
      inputs: [
        { input: 1, name: "Oil pressure" },
        { input: 2, tag: "PT-9", unit: "bar", scale: { shuntOhms: 250, to: [0, 16] } },
      ],
      simulator: {
        signals: {
          0: { kind: "counter" },
          1: { kind: "dc", volts: 2.5 },
          2: { kind: "dc", volts: 0 },
        },
      },
    }),
  ],
};
let web: Console;

const open = (place: string, options?: PageOptions) =>
  openPage(`${web.address}/#view=history&${place}`, options);
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const lane = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const caption = (page: Page) => page.locator(".caption");
const write = (path: string, value: unknown) =>
  web.request("/api/write", { body: { path, value } });
const between = (from: number, to: number) => `span=${to - from}&to=${to}`;

async function samplesLater(seconds: number): Promise<void> {
  const count = () =>
    web.core.registry.points.get("Card1.Acquisition.SamplesAcquired").reading.value;
  const goal = count() + 3 * RATE_HZ * seconds;
  await waitFor("samples", () => count() > goal);
}

async function drag(page: Page, name: string, from: number, to: number): Promise<void> {
  const box = (await lane(page, name).locator(".u-over").boundingBox())!;
  await page.mouse.move(box.x + box.width * from, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * to, box.y + 50);
  await page.mouse.up();
}

/** Each column of pixels as `t` with the trace, `g` with a gap's red, or else a space. */
async function picture(page: Page, name: string): Promise<string> {
  const columns = await columnsOf(lane(page, name));
  return columns.map(({ hasTrace, isRed }) => (hasTrace ? "t" : isRed ? "g" : " ")).join("");
}

/** The texts that the chart paints once it is told to show this place. */
async function labelsAt(page: Page, place: string, captionText: RegExp): Promise<string[]> {
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const [texts, paint, clear] = [[] as string[], prototype.fillText, prototype.clearRect];
    Object.assign(window, { texts });
    prototype.fillText = function (text, ...rest) {
      texts.push(text);
      paint.call(this, text, ...rest);
    };
    prototype.clearRect = function (...box) {
      texts.length = 0;
      clear.apply(this, box);
    };
  });
  await page.goto(`${web.address}/#view=history&${place}`);
  await shows(caption(page), captionText);
  return page.evaluate("window.texts");
}

describe.each(STORES)("History on $name", (store) => {
  beforeAll(async () => {
    web = await startConsoleOn(store, settings);
  });
  afterAll(() => web.stop());

  test("offers what is named first, of all cards, and opens on the first", async () => {
    const page = await open("");
    await shows(lane(page, "LT-1"), /2\.5 m/);
    const groups = page.getByLabel("Signal", { exact: true }).locator("optgroup");
    const headings = await groups.evaluateAll((all) => all.map((each) => each.label));
    expect(headings).toEqual(["Named and calculated", "Terminals of Card0", "Terminals of Card1"]);
    expect((await groups.first().locator("option").allTextContents()).sort()).toEqual([
      "Card1.AI.01 Oil pressure",
      ...["FV-140", "LT-1 Tank level", "PT-9", "TT-101 Zone 1 top", "Used Gas used"],
      ...["XY-130 Heater", "Zone1 (2 * TT-101)"],
    ]);
    await page.getByLabel("Signal", { exact: true }).selectOption("/Card1.AI.01");
    await press(page, "Add");
    await shows(lane(page, "Card1.AI.01"), /2\.5 V/);
    await page.goto(`${web.address}/#view=history&signals=/TT-999`);
    await shows(page.locator("main"), /The settings have no signal TT-999/);
  });

  test("shows a stop as a gap with no line across it", async () => {
    await samplesLater(0.1);
    const from = Date.now();
    await samplesLater(0.3);
    await write("Card1.Acquisition.Running", false);
    const page = await open(`card=Card1&signals=AI.01&span=${MINUTE}`);
    await shows(lane(page, "AI.01"), /gap/);
    await write("Card1.Acquisition.Running", true);
    await samplesLater(0.4);
    const to = Date.now() - 200;
    await page.goto(`${web.address}/#view=history&card=Card1&signals=AI.01&${between(from, to)}`);
    await shows(page.locator("main"), /from [-\d :.]+\. Drag[^]*1 gap\s+2\.5 V/);
    expect(await picture(page, "AI.01")).toMatch(/^t+g{5,}t+$/);
  });

  test("an address that ends after the last answer keeps its end", async () => {
    const page = await open(`signals=AI.00&span=${MINUTE}&to=${Date.now() + 50_000}`);
    await shows(caption(page), /^1 min from [-\d :.]+\. Drag/);
  });

  test("zooms to single samples, exports what it shows, and Back undoes each zoom", async () => {
    await samplesLater(0.8);
    const page = await open(`card=Card1&signals=AI.00&span=200&to=${Date.now() - 400}`);
    const counter = lane(page, "AI.00");
    await shows(counter, / (9[89]|10[01])\d samples/);
    await drag(page, "AI.00", 0.5, 0.7);
    await shows(counter, / (19|20)\d samples/);
    await page.getByRole("button", { name: "Zoom in" }).press("Enter");
    const [, count] = await shows(counter, / (4[89]|5[0-2]) samples/);

    for (const [name, column] of [["Export trend", 3] as const, ["Export samples", 2] as const]) {
      const [, ...rows] = await downloadedRows(page.getByRole("button", { name }));
      const codes = rows.map((row) => Math.round((Number(row[column]) * 32768) / 10));
      const steps = codes.map((code) => (code - codes[0]) & 0xffff);
      expect(steps).toEqual([...Array(Number(count)).keys()]);
    }
    await page.goBack();
    await shows(counter, / (19|20)\d samples/);
    await page.goBack();
    await shows(counter, / (9[89]|10[01])\d samples/);
    await press(page, "7 d");
    await shows(counter, /V · extremes of each 10\.1 min/);
  });

  test("+ keeps updating live, and a time that was gone to stays", async () => {
    const page = await open(`signals=/TT-101&span=${HOUR}`, { timezoneId: "UTC" });
    await shows(caption(page), /^1 h from .*updating live/);
    await press(page, "Zoom in");
    await shows(caption(page), /^15 min from .*updating live/);
    await shows(lane(page, "TT-101"), /250 °C/);

    await page.getByLabel("Go to a time").fill("2024-10-26T22:45");
    await press(page, "Go");
    await press(page, "1 h");
    await shows(caption(page), /^1 h from 2024-10-26 22:15:00\. /);
    // Half of seven days reaches from yesterday past the present.
    const yesterday = new Date(Date.now() - DAY).toISOString().slice(0, 10);
    await press(page, "7 d");
    await page.getByLabel("Go to a time").fill(`${yesterday}T12:00`);
    await press(page, "Go");
    await press(page, "1 h");
    await shows(caption(page), new RegExp(`^1 h from ${yesterday} 11:30:00\\. `));
    await press(page, "Now");
    await shows(caption(page), /^1 h from .*updating live/);
  });

  test("labels ten years, and the days and hours around the end of summer time", async () => {
    const page = await open("signals=/XY-130", BERLIN);
    const labels = async (place: string, length: RegExp) =>
      (await labelsAt(page, `signals=/XY-130&${place}`, length)).filter((text) => /\d/.test(text));
    const years = await labels(`span=${3650 * DAY}&to=${Date.UTC(2025, 5)}`, /^3650 d/);
    expect(years).toEqual(["2016", "2018", "2020", "2022", "2024"]);
    const days = await labels(between(Date.UTC(2024, 9, 24), Date.UTC(2024, 9, 30)), /^6 d/);
    expect(days).toEqual([25, 26, 27, 28, 29, 30].map((day) => `2024-10-${day}`));
    expect(await labels(between(msAt(30), msAt(330)), /^5 h/)).toEqual([
      ...["01:00", "02:00", "UTC+02:00", "02:00", "UTC+01:00", "03:00", "04:00"],
    ]);
  });

  test("says Sensor failure of a broken loop", async () => {
    await samplesLater(0.8);
    const page = await open(`signals=/PT-9&span=200&to=${Date.now() - 400}`);
    const { input } = await shows(lane(page, "PT-9"), /Sensor failure/);
    expect(input).not.toMatch(/No data|gap/);
  });

  test("keeps the signals and what was typed through a change of gain", async () => {
    const page = await open("signals=AI.03,/TT-101");
    await shows(lane(page, "TT-101"), /250 °C/);
    const [picker, time] = [page.getByLabel("Signal", { exact: true }), page.getByLabel("Go to a")];
    await picker.selectOption("/Zone1");
    await time.fill("2024-10-26T22:45");
    const described = page.waitForResponse(/api\/plant/);
    await web.write("AI.Gain", (await web.read("AI.Gain")) === 1 ? 2 : 1);
    await described;
    await page.waitForResponse(/api\/trend/);
    expect([await picker.inputValue(), await time.inputValue()]).toEqual([
      "/Zone1",
      "2024-10-26T22:45",
    ]);
    expect(await time.evaluate((element) => element === document.activeElement)).toBe(true);
    expect(await page.locator("main h2").allInnerTexts()).toEqual(["AI.03", "TT-101 Zone 1 top"]);
  });

  test("fits a phone", async () => {
    const page = await open("signals=/LT-1", { viewport: { width: 390, height: 800 } });
    const place = `signals=/LT-1&span=${3650 * DAY}`;
    const years = (await labelsAt(page, place, /^3650 d/)).filter((text) => /^\d{4}$/.test(text));
    expect(years.length).toBeGreaterThanOrEqual(2);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
  });
});

describe("History of months ago", () => {
  beforeAll(async () => {
    web = await startConsoleOn(AGED_STORE, AGED_SETTINGS);
  });
  afterAll(() => web.stop());

  test("draws a spike as wide as its minute, with a note", async () => {
    const page = await open(`signals=AI.00&${between(msAt(28), msAt(33))}`);
    await shows(lane(page, "AI.00"), /0 to 5 V[^]*samples have expired.*extremes of each minute/);
    const [from, to] = await lane(page, "AI.00").evaluate((element) => {
      const area = element.querySelector<HTMLElement>(".u-over")!;
      const [width, middle] = [area.offsetWidth, area.offsetTop + area.offsetHeight / 2];
      const copy = new OffscreenCanvas(width, 1).getContext("2d")!;
      copy.drawImage(element.querySelector("canvas")!, -area.offsetLeft, -Math.round(middle) - 5);
      const { data } = copy.getImageData(0, 0, width, 1);
      const filled = Array.from(
        { length: width },
        (_, x) => data[4 * x + 3] > 100 && data[4 * x] < 160,
      );
      return [filled.indexOf(true) / width, filled.lastIndexOf(true) / width];
    });
    expect(from).toBeCloseTo(2 / 5, 2);
    expect(to).toBeCloseTo(3 / 5, 2);
  });

  test("takes a batch as its range, with each value in the unit of its time", async () => {
    const page = await open("signals=/LT-1&batch=2", BERLIN);
    await shows(caption(page), /^Batch #2 Heat 12: 3 h from 2024-10-27 01:00:00\./);
    await shows(lane(page, "LT-1"), /1 gap, Sensor failure\s+50 %, then 2\.5 m/);
    const box = (await lane(page, "LT-1").locator(".u-over").boundingBox())!;
    await page.mouse.move(box.x + box.width * (10.5 / 180), box.y + 50);
    await shows(page.locator(".pointed"), /^1 min from 2024-10-27 01:10:00: 50 %$/);

    await page.getByLabel("Batch", { exact: true }).selectOption("122");
    await shows(caption(page), /^Batch #122 Trial 122: 1 min from/);
    await press(page, "Zoom out");
    await shows(caption(page), /^4 min from/);
    await page.goto(`${web.address}/#view=history&batch=999`);
    await page.locator('[data-problem*="no batch"]').waitFor({ state: "attached" });
  });
});
