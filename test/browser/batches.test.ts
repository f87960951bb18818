import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { hostname } from "node:os";
import type { Page } from "playwright-core";
import { waitFor } from "../support/wait.js";
import { AWKWARD_NAME, PASSWORD, type Console } from "../web/rig.js";
import { downloadedRows, openPage, shows, type PageOptions } from "./browser.js";
import { AGED_SETTINGS, AGED_STORE, startConsoleOn, STORES } from "./stores.js";

const BERLIN = { timezoneId: "Europe/Berlin" };
let web: Console;

const open = (place = "", options?: PageOptions) =>
  openPage(`${web.address}/#view=batches&${place}`, options);
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const rowsOf = (page: Page, name: string) => region(page, name).locator("tbody tr");
const valueOf = (part: string) =>
  web.core.registry.points.get(`Server.Batch.${part}`).reading.value;
const write = (part: string, value: string) =>
  web.request("/api/write", { body: { path: `Server.Batch.${part}`, value } });
const isRead = (page: Page) => button(page, "Print").click({ trial: true });

describe.each(STORES)("Batches on $name", (store) => {
  beforeAll(async () => {
    web = await startConsoleOn(store, AGED_SETTINGS);
  });
  afterAll(() => web.stop());

  test("an operator begins a batch with a note, ends it, and reads its report", async () => {
    await write("Name", "");
    const page = await open();
    await shows(region(page, "Running batch"), /No batch is running/);
    await page.getByLabel("Name of the next batch").fill(AWKWARD_NAME);
    await page.getByLabel("Note").fill("First line\nSecond line");
    await button(page, "Begin batch").click();
    await waitFor("the note", () => valueOf("Note") === "First line\nSecond line");
    expect(valueOf("Name")).toBe(AWKWARD_NAME);
    const number = valueOf("Number");
    await shows(rowsOf(page, "Batches").first(), /onerror[^]*Running[^]*First line/);
    await web.write("DO.01", true);
    await web.write("DO.01", false);

    page.once("dialog", (dialog) => void dialog.dismiss());
    await button(page, "End batch").click();
    await page.getByLabel("Note").fill("Went well");
    expect(valueOf("Number")).toBe(number);
    page.once("dialog", (dialog) => void dialog.accept());
    await button(page, "End batch").click();
    await shows(region(page, "Running batch"), /No batch is running/);

    await page.getByRole("link", { name: `Report of batch ${number}` }).click();
    await isRead(page);
    const text = await page.getByRole("article").innerText();
    expect(text).toContain(`Batch ${number}: ${AWKWARD_NAME}`);
    expect(text).toMatch(/Started by\s+anonymous[^]*Note\s+Went well/);
    expect(text).toMatch(/Signal\s+Minimum\s+Maximum/);
    expect(text).toMatch(/TT-101 Zone 1 top[ *]*\s+250\s+250\s+250\s+°C/);
    expect(text).toMatch(/XY-130 Heater\s+On for [^,]+, 2 changes\s+100 %/);
    expect(text).toContain("No alarm was active");
  });

  test("what is typed survives a change of gain, another's note and a look at a report", async () => {
    await write("Name", "Long run");
    const page = await open();
    const fields = ["Name of the next batch", "Note", "Search batches"].map((label) =>
      page.getByLabel(label),
    );
    for (const field of fields) await field.fill("long");
    await web.write("AI.Gain", (await web.read("AI.Gain")) === 1 ? 2 : 1);
    await write("Note", "From the HMI");
    await shows(rowsOf(page, "Batches").first(), /Long run[^]*From the HMI/);
    await page.getByRole("link", { name: `Report of batch ${valueOf("Number")}` }).click();
    await shows(page.getByRole("article"), /Still running at[^]*so far/);
    await page.goBack();
    for (const field of fields) expect(await field.inputValue()).toBe("long");
  });

  test("an observer sees the running batch and no controls, and a wrong address says so", async () => {
    await write("Name", "Watched");
    const page = await open();
    await button(page, "Log in").click();
    await page.getByLabel("Name", { exact: true }).fill("observer");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await shows(page.locator("header"), /\sobserver\s+Log out/);
    await shows(region(page, "Running batch"), /Watched\s+Since/);
    expect(await region(page, "Running batch").getByRole("button").count()).toBe(0);
    await page.goto(`${web.address}/#view=batches&batch=999`);
    await shows(page.locator("main"), /History holds no batch "#999"/);
  });
});

describe("batches of months ago", () => {
  beforeAll(async () => {
    web = await startConsoleOn(AGED_STORE, AGED_SETTINGS);
  });
  afterAll(() => web.stop());

  test("are paged and searched to the oldest, which opens in History", async () => {
    const page = await open();
    const rows = rowsOf(page, "Batches");
    await shows(rows.first(), /#122 Trial 122/);
    for (const first of [72, 22]) {
      await button(page, "Older").click();
      await shows(rows.first(), new RegExp(`#${first} `));
    }
    await shows(rows.last(), /#1 Heat 11[^]*1 h\s+anna/);
    expect(await button(page, "Older").isDisabled()).toBe(true);
    await page.getByLabel("Search batches").fill("order 4711");
    await shows(region(page, "Batches").locator("tbody"), /^#2 Heat 12[^#]*$/);
    await page.getByRole("link", { name: "History of batch 2" }).click();
    await shows(page.locator(".caption"), /^Batch #2 Heat 12: 3 h/);
  });

  test("a report has the facts, figures, alarms and a trend for each named signal", async () => {
    const page = await open("batch=2", BERLIN);
    await isRead(page);
    const facts = (await page.locator("dl").innerText()).replaceAll("\n", " ");
    expect(facts).toContain("Start 2024-10-27 01:00:00 End 2024-10-27 03:00:00 Duration 3 h");
    expect(facts).toContain("Europe/Berlin (UTC+02:00, then UTC+01:00) Started by anna");
    const textsOf = async (name: string) =>
      (await rowsOf(page, name).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
    // The averages are those that test/web/trends.test.ts works out.
    expect((await textsOf("Figures")).sort()).toEqual([
      "FV-140 * 0 4 2.82353 V 94.4 %",
      "LT-1 Tank level *† From 2024-10-27 01:00:00 50 50 50 % 88.8 %",
      "LT-1 Tank level *† From 2024-10-27 02:30:00 UTC+02:00 2.5 2.5 2.5 m 94.4 %",
      "TT-101 Zone 1 top *† 159 340 252.735 °C 94.4 %",
      expect.stringMatching(/^Used Gas used \*†‡ Gained about 1074 l, across 1 reset /),
      "XY-130 Heater * On for 30 min, 4 changes 94.4 %",
      "Zone1 (2 * TT-101) *†‡ 320 678 505.471 °C 94.4 %",
    ]);
    expect(await textsOf("Alarms")).toEqual([
      expect.stringMatching(/^2024-10-27 01:10:00 TT-101.*01:15:00.*01:12:00 anna: Door was open$/),
      expect.stringMatching(/^2024-10-27 02:40:00 UTC\+01:00 TT-101.* No$/),
    ]);
    expect(await page.getByRole("article").getByRole("img").count()).toBe(6);
  });

  test("a batch exports as a table of the chosen signals, and as its events", async () => {
    const page = await open("batch=1&report=/TT-101,/XY-130", BERLIN);
    await page.getByLabel("Interval of the table").selectOption("10min");
    const [heading, ...table] = await downloadedRows(button(page, "Export table"));
    const heater = heading.findIndex((text) => text.startsWith("XY-130"));
    expect(table.map((row) => [row[0].slice(11, 16), row[heater]].join())).toEqual(
      ["00,0", "10,1", "20,0", "30,0", "40,0", "50,0"].map((text) => `00:${text}`),
    );
    const events = (await downloadedRows(button(page, "Export events"))).map(String).join("\n");
    expect(events).toMatch(/began batch 1,[^]*ended batch 1,/);
  });

  test("the choice of signals is in the address", async () => {
    const page = await open("batch=1");
    await page.getByText("Signals in the report").click();
    await button(page, "None").click();
    await page.getByText("Terminals of Card0").click();
    await page.getByRole("checkbox", { name: "AI.00" }).check();
    await page.reload();
    await isRead(page);
    await shows(
      region(page, "Figures").locator("tbody"),
      /^AI\.00 †\s+0\s+5\s+[\d.]+\s+V\s+100 %$/,
    );
  });

  test("a report prints in black on white with nothing else, and fits a phone", async () => {
    const phone = { viewport: { width: 390, height: 800 }, colorScheme: "dark" } as const;
    const page = await open("batch=2", phone);
    await isRead(page);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
    await page.emulateMedia({ media: "print" });
    expect(await page.locator(":is(nav, button, summary, footer):visible").count()).toBe(0);
    const origin = await shows(
      page.locator("article"),
      /server (\S+) at the time of this report:\s+Card0 \(PCI-9111HR\) Simulated/,
    );
    expect(origin[1]).toBe(hostname());
    const colour = await page.locator("article").evaluate((each) => getComputedStyle(each).color);
    expect(colour).toBe("rgb(0, 0, 0)");
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString("latin1");
    // A4 is 595 by 842 points.
    expect(pdf).toMatch(/\/MediaBox \[0 0 59[45][.\d]* 84[12]/);
  });
});
