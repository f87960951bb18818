import { afterEach, beforeEach, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { waitFor } from "../support/wait.js";
import { FORMULA_PLANT, FORMULA_TAGS } from "../web/formula-plant.js";
import { startConsole, type Console } from "../web/rig.js";
import { downloadedRows, openPage, shows } from "./browser.js";

let web: Console;
beforeEach(async () => void (web = await startConsole(FORMULA_PLANT)));
afterEach(() => web.stop());

const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const rowOf = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });
const valueOf = (tag: string) => web.core.registry.points.get(tag).reading.value;

test("the overview shows calculated signals, and History and Tags have them", async () => {
  const page = await openPage(web.address);
  await shows(rowOf(page, "F1.Twice"), /F1\.Twice\s+Doubled\s+2 \* TT-1\s+500\.00\s+°C\s+Good/);
  await shows(rowOf(page, "Warm"), /Warm\s+TT-1 > 100\s+Glowing\s+Good/);
  await shows(rowOf(page, "Void"), /—\s+No result/);
  for (const tag of ["F1.Twice", "Warm"])
    await rowOf(page, tag).locator("path[d^=M]").waitFor({ state: "attached" });
  await web.write("Simulator.AI.01", 4.6875);
  await shows(rowOf(page, "F1.Twice"), /937\.50\s+°C\s+Good\s*High/);

  await rowOf(page, "F1.Twice").getByRole("link").click();
  await shows(region(page, "F1.Twice"), /500 to 937\.5 °C/);
  await page.getByLabel("Signal").selectOption("/OverTemp");
  await button(page, "Add").click();
  await shows(region(page, "OverTemp"), /Normal · every change/);
  const rows = await downloadedRows(button(page, "Export trend"));
  expect(new Set(rows.slice(1).map(([signal]) => signal))).toEqual(
    new Set(["F1.Twice", "OverTemp"]),
  );

  await page.getByRole("navigation").getByRole("link", { name: "Tags" }).click();
  await shows(rowOf(page, "OverTemp.Reset"), /Good/);
  const listed = await page.locator(".tag").allInnerTexts();
  const beforeCards = listed.slice(
    0,
    listed.findIndex((path) => path.startsWith("Card0.")),
  );
  expect(beforeCards).toEqual(expect.arrayContaining(FORMULA_TAGS));
});

test("a total is reset only once that is confirmed", async () => {
  await web.write("DO.00", true);
  await waitFor("the total to grow", () => valueOf("Hours") > 0);
  await web.write("DO.00", false);
  const page = await openPage(web.address);
  page.once("dialog", (dialog) => void dialog.dismiss());
  await button(page, "Reset Hours").click();
  await web.write("Simulator.AI.01", 0);
  await shows(rowOf(page, "Warm"), /Cold/);
  expect(valueOf("Hours")).toBeGreaterThan(0);
  page.once("dialog", (dialog) => void dialog.accept());
  await button(page, "Reset Hours").click();
  await shows(rowOf(page, "Hours"), /\s0\s+s\s/);
});

test.each([1366, 375])(
  "at %d pixels, an interlock shows its trip and its refusals, and resets",
  async (width) => {
    const page = await openPage(web.address, { viewport: { width, height: 800 } });
    const [panel, reset] = [region(page, "Interlocks"), button(page, "Reset OverTemp")];
    await shows(panel, /OverTemp\s+Normal\s+Trips when TT-1 > 500/);
    expect(await reset.isDisabled()).toBe(true);
    const outputs = ["Digital outputs", "Analog output"].map((name) => region(page, name));
    const boxes = () => Promise.all([panel, ...outputs].map((each) => each.boundingBox()));
    const before = await boxes();

    await web.write("Simulator.AI.01", 7.5);
    await shows(panel, /Tripped\s+Cause: TT-1 > 500/);
    for (const output of outputs) await shows(output, /Held by OverTemp/);
    // No switch below it has moved, and the button needs no scrolling.
    expect(await boxes()).toEqual(before);
    const place = (await reset.boundingBox())!;
    expect(place.x + place.width).toBeLessThan(width);
    await reset.click();
    await shows(page.getByRole("status"), /OverTemp cannot be reset.*is still true/);
    await button(page, "Dismiss").click();
    await page.getByRole("switch", { name: "DO.00 XY-1" }).click();
    await shows(page.getByRole("status"), /interlock OverTemp/);

    await web.write("Simulator.AI.01", 0);
    await shows(panel, /Tripped\s+Ready to reset · Cause: TT-1 > 500/);
    // Without samples the condition is unknown, and a reset would be refused.
    await web.write("Acquisition.Running", false);
    await shows(panel, /Tripped\s+Cause/);
    await web.write("Acquisition.Running", true);
    await shows(panel, /Ready to reset/);
    await reset.click();
    await shows(panel, /Normal/);
    expect(valueOf("OverTemp")).toBe(false);
    expect(await page.getByText("Held by OverTemp").count()).toBe(0);
  },
);

test("an AC input shows its RMS, until it is steady", async () => {
  const page = await openPage(web.address);
  // 20 A at its peak.
  await shows(rowOf(page, "Motor"), /14\.14\d\s+A RMS\s+Good/);
  await shows(rowOf(page, "AI.01"), /250\.00\s+°C\s+Good/);
  await web.write("Simulator.AI.02", -2.5);
  await shows(rowOf(page, "Motor"), /-12\.500\s+A\s+Good/);
});
