import { afterAll, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { connect, type TestClient } from "../support/client.js";
import { simulatedCard } from "../support/server.js";
import type { Console } from "../web/rig.js";
import { columnsOf, downloadedRows, openPage, shows, type PageOptions } from "./browser.js";
import { startConsoleOn, STORES } from "./stores.js";

const PRESSURE = { input: 1, tag: "PT-1", unit: "bar", scale: { volts: [0, 5], to: [0, 100] } };
const settingsWith = (name: string) => ({
  cards: [
    simulatedCard({
      acquisition: { lastInput: 3, scanRateHz: 5000 },
      inputs: [{ ...PRESSURE, name }],
      capture: { mode: "level", level: 4.5 },
      simulator: { signals: { 2: { kind: "sine", amplitude: 4, frequencyHz: 50 } } },
    }),
  ],
});

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const caption = (page: Page) => page.getByRole("note", { name: "Shown" });
const levelField = (page: Page) =>
  page.getByRole("form", { name: "Capture.ScaledLevel" }).getByRole("textbox");

describe.each(STORES)("the scope on $name", (store) => {
  let web: Console;
  let client: TestClient;
  const open = (place = "", options?: PageOptions) =>
    openPage(`${web.address}/#view=scope&${place}`, { timezoneId: "UTC", ...options });
  const becomes = (name: string, wanted: unknown) =>
    client.until(`Card0.${name}`, ({ value }) => value.value === wanted);
  async function set(values: Record<string, unknown>): Promise<void> {
    for (const [name, value] of Object.entries(values))
      expect(await client.write(`Card0.${name}`, value)).toBe("Good");
  }

  /** Gives its number. */
  async function captureByHand(): Promise<number> {
    const count = await client.value("Card0.Capture.Count");
    await set({ "Capture.Armed": true });
    await becomes("Capture.Ready", true);
    await set({ "Capture.TriggerNow": true });
    await becomes("Capture.Count", count + 1);
    return client.value("Card0.Capture.Number");
  }

  /** Changes the gain and a name, and waits until the page has both. */
  async function disturb(page: Page): Promise<void> {
    await set({ "AI.Gain": 2 });
    await web.reload(settingsWith("Renamed"));
    await shows(page.getByLabel("Signal"), /Renamed/);
  }

  beforeAll(async () => {
    web = await startConsoleOn(store, settingsWith("Line pressure"));
    client = await connect(web.url);
  });
  beforeEach(async () => {
    await web.reload(settingsWith("Line pressure"));
    await set({ "Capture.Armed": false, "AI.Gain": 1, "Capture.Input": 0, "Capture.Level": 4.5 });
    await set({ "Simulator.AI.01": 1, "Acquisition.ScanRateHz": 5000 });
  });
  afterAll(async () => {
    await client.close();
    await web.stop();
  });

  test("offers named inputs first, draws a live waveform and finds it in the spectrum", async () => {
    const page = await open();
    const picker = page.getByLabel("Signal");
    await shows(region(page, "AI.01"), /PT-1 Line pressure[^]*RMS 20\.0\d* bar/);
    expect(await picker.locator("[label=Unused] option").count()).toBe(12);
    await picker.selectOption("AI.02");
    await press(page, "Show");
    const lane = region(page, "AI.02");
    await shows(lane, /RMS 2\.8[23]\d* V[^]*Peak 4\.00 V at 50 Hz/);
    await press(page, "Hold");
    const waveform = await columnsOf(lane.getByRole("img", { name: "Waveform" }));
    expect(waveform.filter(({ hasTrace }) => !hasTrace).length).toBeLessThan(5);
    const spectrum = await columnsOf(lane.getByRole("img", { name: "Spectrum" }));
    expect(spectrum.some(({ hasTrace }) => hasTrace)).toBe(true);

    // At this rate the axis starts just below 10 Hz.
    await set({ "Acquisition.ScanRateHz": 20_000 });
    await page.evaluate(() => {
      CanvasRenderingContext2D.prototype.fillText = (text) => {
        if (text.endsWith("Hz")) document.body.dataset.labels += `, ${text}`;
      };
    });
    await page.getByLabel("Steady").uncheck();
    await press(page, "Hold");
    await page.locator("[data-labels*=', 10 Hz, 100 Hz, 1 kHz']").waitFor();
  });

  test("takes a level in the input's unit, and shows and exports the capture with its trigger", async () => {
    const page = await open("inputs=AI.01");
    await page.getByRole("combobox", { name: "Input" }).selectOption("AI.01 PT-1 Line pressure");
    await press(page, "Set");
    await shows(page.getByRole("form", { name: "Capture.ScaledLevel" }), /bar/);
    await levelField(page).fill("37,5");
    await page.keyboard.press("Enter");
    await becomes("Capture.Level", 1.875);
    const number = (await client.value("Card0.Capture.Number")) + 1;
    await page.getByRole("switch", { name: "Arm", exact: true }).click();
    await shows(region(page, "Capture"), /Waiting for the level/);
    await set({ "Simulator.AI.01": 2.5 });
    await shows(region(page, "Capture"), new RegExp(`last capture is number ${number}\\.`));
    await press(page, "Show the last");
    const told = `Capture ${number}.* AI.01 PT-1 rising through 37.5 bar · 100 scans before, 900 after`;
    await shows(caption(page), new RegExp(told));
    await shows(region(page, "AI.01"), /Min 20\.0\d* bar · Max 50\.000 bar/);

    const [header, ...rows] = await downloadedRows(page.getByRole("button", { name: "Export" }));
    const column = header.findIndex((title) => title.startsWith("PT-1"));
    const exported = rows
      .filter((row) => row[column] !== "")
      .map((row) => Math.round(Number(row[column])));
    expect(exported).toEqual([...Array(100).fill(20), ...Array(900).fill(50)]);
  });

  test("triggers by hand, and the capture's address survives a reload and Back", async () => {
    const page = await open("inputs=AI.02,AI.09");
    const trigger = page.getByRole("button", { name: "Trigger now" });
    expect(await trigger.isDisabled()).toBe(true);
    const number = (await client.value("Card0.Capture.Number")) + 1;
    await page.getByRole("switch", { name: "Arm", exact: true }).click();
    await trigger.click();
    await page.getByLabel("Source").selectOption(String(number));
    await page.reload();
    await shows(caption(page), new RegExp(`^Capture ${number}.*Triggered by hand`));
    await shows(region(page, "AI.02"), /Peak (4\.00|3\.99) V at 50 Hz/);
    await shows(region(page, "AI.09"), /Not in this capture/);
    await page.goBack();
    await shows(caption(page), /^Live/);
  });

  test("keeps a held frame and a typed level through a change of gain and a reload", async () => {
    const page = await open("inputs=AI.01");
    await shows(region(page, "AI.01"), /RMS 20\.0/);
    await press(page, "Hold");
    await levelField(page).fill("1.2");
    await set({ "Simulator.AI.01": 2 });
    await disturb(page);
    await shows(region(page, "AI.01"), /Renamed[^]*RMS 20\.0/);
    await shows(caption(page), /^Held at/);
    expect(await levelField(page).inputValue()).toBe("1.2");
    await press(page, "Hold");
    await shows(region(page, "AI.01"), /RMS (40\.0|39\.9)/);
  });

  test("keeps an open capture, its zoom and a typed time through the same", async () => {
    const number = await captureByHand();
    const page = await open(`inputs=AI.02&capture=${number}`);
    const lane = region(page, "AI.02");
    const [whole] = await shows(lane, /Min.*/);
    for (let turn = 0; turn < 3; turn++) await press(page, "Zoom in");
    const [zoomed] = await shows(lane, /Min.*/);
    expect(zoomed).not.toBe(whole);
    await page.getByLabel("Go to the capture").fill("2025-01-02T03:04:05");
    await disturb(page);
    expect((await shows(lane, /Min.*/))[0]).toBe(zoomed);
    expect(await page.getByLabel("Go to the capture").inputValue()).toBe("2025-01-02T03:04:05");
  });

  test("says so if the address has a capture that history lacks", async () => {
    const page = await open("capture=99999");
    await shows(caption(page), /History holds no capture 99999 of Card0/);
    await press(page, "Live");
    await shows(region(page, "AI.01"), /RMS 20\.0/);
  });

  test("fits a phone", async () => {
    const page = await open(`capture=${await captureByHand()}`, {
      viewport: { width: 390, height: 800 },
    });
    await shows(region(page, "AI.01"), /RMS/);
    const rightmost = await page
      .locator("main :is(button, input, select, .plot)")
      .evaluateAll((all) => Math.max(...all.map((each) => each.getBoundingClientRect().right)));
    expect(rightmost).toBeLessThanOrEqual(390);
  });

  if (!store.isAged) return;

  // Capture n of the aged store was triggered n + 100 minutes after 2024-10-26 22:00.
  test("finds any of its captures by time, and steps to the older and the newer", async () => {
    const page = await open("inputs=AI.00");
    await page.getByLabel("Go to the capture").fill("2024-10-26T23:42:20");
    await press(page, "Go");
    await shows(caption(page), /^Capture 2\s+2024-10-26 23:42:00\.0+ .* 20 scans before, 80 after/);
    await shows(region(page, "AI.00"), /Min 0\.0+ V · Max 5\.0+ V/);
    await press(page, "Older capture");
    await shows(caption(page), /^Capture 1\s+2024-10-26 23:41:00/);
    expect(await page.getByRole("button", { name: "Older capture" }).isDisabled()).toBe(true);
    await press(page, "Newer capture");
    await shows(caption(page), /^Capture 2\s+2024/);
  });

  test("reaches the 101st newest from the end of its list", async () => {
    const page = await open("inputs=AI.00");
    const wanted = (await client.value("Card0.Capture.Number")) - 100;
    await page.getByLabel("Source").selectOption({ index: 100 });
    await press(page, "Older capture");
    await shows(caption(page), new RegExp(`^Capture ${wanted}\\s+2024`));
  });
});
