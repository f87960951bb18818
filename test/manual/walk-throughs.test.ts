// Follows each walk-through to its end: the files and commands as printed, and the console by its labels.
import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import type { Page } from "playwright-core";
import { columnsOf, openPage, shows } from "../browser/browser.js";
import { waitFor } from "../support/wait.js";
import { Reader } from "./reader.js";
import { PASSWORD } from "./terminal.js";

const PATIENCE_MS = 300_000;

async function consoleOf(reader: Reader) {
  const page = await openPage(reader.consoleUrl);
  page.on("dialog", (dialog) => void dialog.accept());
  return {
    page,
    open: (view: string) =>
      page
        .locator("header")
        .getByRole("link", { name: reader.sees(view) })
        .click(),
    button: (name: string) => page.getByRole("button", { name: reader.sees(name) }),
    field: (label: string) => page.getByLabel(reader.sees(label)),
  };
}

const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

async function beginBatch(reader: Reader, web, name: string) {
  await web.open("Batches");
  await web.field("Name of the next batch").fill(reader.sees(name));
  await web.button("Begin batch").click();
  await shows(region(web.page, "Running batch"), new RegExp(`${name}\\s+Since`));
}

async function endBatch(web) {
  await web.open("Batches");
  await web.button("End batch").click();
  await shows(region(web.page, "Running batch"), /No batch is running/);
}

/** Waits until the scan has run on for that many samples. */
async function record(page: Page, samples: number) {
  const acquired = async () => {
    const metrics = await (await fetch(new URL("/metrics", page.url()))).text();
    return Number(/^pci9111_samples_acquired_total\S* (\d+)/m.exec(metrics)![1]);
  };
  const enough = (await acquired()) + samples;
  await waitFor("the samples", async () => (await acquired()) >= enough);
}

const rowsIn = (file: string) => parse(readFileSync(file), { bom: true, columns: true });

test(
  "the furnace: from its I/O list to an interlock and a batch report",
  async () => {
    const reader = new Reader("docs/walk-furnace.md");
    await reader.follow("1. List the signals");
    await reader.follow("2. Describe the card");

    await reader.follow("3. Start the server");
    const web = await consoleOf(reader);
    const { page } = web;
    await page.getByLabel("Name", { exact: true }).fill(reader.sees("engineer"));
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    const inputs = region(page, "Analog inputs");
    const AT_800 = /TT-101 Furnace\s+(799|800)\.\d+\s+°C\s+Good/;
    await shows(inputs, AT_800);
    await shows(inputs, /FT-110 Purge flow\s+(39\.99|40\.00)\d*\s+l\/min/);

    await reader.follow("4. Add the interlock");
    const interlocks = region(page, "Interlocks");
    await shows(interlocks, /OverTemp\s+Normal/);

    await reader.follow("5. Run a batch, and trip the interlock");
    const heater = page.getByRole("switch", { name: reader.sees("XY-130") });
    const setPin = async (volts: string) => {
      await web.open("Simulator");
      await web.field("AI.01 TT-101 Furnace").fill(volts);
      await page.keyboard.press("Enter");
      await web.open("Overview");
    };
    await beginBatch(reader, web, "Heat 12");
    await web.open("Overview");
    await heater.click();
    await shows(heater, /^On$/);
    await setPin(reader.sees("0.0441"));
    await shows(inputs, /TT-101 Furnace[^]*?\s(1\s?099|1\s?100)\.\d+\s+°C/);
    await shows(interlocks, /OverTemp\s+Tripped/);
    await shows(heater, /^Off$/);
    await heater.click();
    await shows(page.getByRole("status"), /interlock OverTemp/);
    await setPin("");
    await shows(inputs, AT_800);
    await shows(interlocks, new RegExp(`OverTemp\\s+Tripped\\s+${reader.sees("Ready to reset")}`));
    await web.button("Reset").click();
    await shows(interlocks, /OverTemp\s+Normal/);
    expect(await heater.innerText()).toBe("Off");
    await heater.click();
    await shows(heater, /^On$/);
    await web.open("Alarms");
    for (const alarm of ["Card0.AI.01.Alarm", "OverTemp.Alarm"]) {
      await page.getByRole("button", { name: `${reader.sees("Acknowledge")} ${alarm}` }).click();
    }
    await endBatch(web);

    await reader.follow("6. Print the report");
    await page.getByRole("link", { name: reader.sees("Report") }).click();
    await web.button("Print").click({ trial: true });
    const report = await page.getByRole("article").innerText();
    expect(report).toContain("Batch 1: Heat 12");
    expect(report).toMatch(/TT-101 Furnace\s+(799|800)[.\d]*\s+1\s?(099|100)[.\d]*\s/);
    expect(report).toMatch(/XY-130 Heater\s+On for [^,]+, 3 changes/);
    expect(report).toMatch(/TT-101[^\n]* 950 °C[^]*engineer/);
    expect(report).toMatch(/OverTemp[^\n]*TT-101 > 1050[^]*engineer/);
    const [first] = rowsIn(reader.file("heat12.csv"));
    expect(first).toMatchObject({ "XY-130": "0", "XY-130 quality": "good" });
    expect(Number(first["TT-101 (°C)"])).toBeGreaterThan(799);
    const tags = rowsIn(reader.file("heat12-events.csv")).map(({ Tag }) => Tag);
    expect(tags).toEqual(expect.arrayContaining(["TT-101", "OverTemp"]));
    await reader.pressCtrlC();
  },
  PATIENCE_MS,
);

test(
  "the test stand: from an accelerometer to Parquet in pandas",
  async () => {
    const reader = new Reader("docs/walk-test-stand.md");
    await reader.follow("1. Describe the sensor");

    await reader.follow("2. Start the server");
    const web = await consoleOf(reader);
    const { page } = web;
    await shows(page.locator("main"), /Velocity\s[^\n]*\s4\.(59|60)\d*\s+mm\/s\s+Good/);
    await web.open("Scope");
    const spectrum = page.getByRole("img", { name: "Spectrum" });
    await waitFor("a spectrum", async () => (await columnsOf(spectrum)).some((x) => x.hasTrace));

    await reader.follow("3. Record a run");
    await beginBatch(reader, web, "Run 1");
    // Three seconds resolve the frequency well enough, and spare the reader's ten.
    await record(page, 60_000);
    await endBatch(web);

    await reader.follow("4. Export the run");
    await reader.follow("5. Analyse it in pandas");
    await reader.pressCtrlC();
  },
  PATIENCE_MS,
);
