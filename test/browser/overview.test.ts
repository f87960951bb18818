// The views Overview and Tags, for one card and for several.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Locator, Page } from "playwright-core";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import type { Console } from "../web/rig.js";
import { openPage, shows, type PageOptions } from "./browser.js";
import { AGED_SETTINGS, startConsoleOn, STORES } from "./stores.js";

const LONG_NAME = "Bearing at the drive end of the second circulation fan, behind the shield";
const SETTINGS = {
  ...AGED_SETTINGS,
  cards: [
    ...AGED_SETTINGS.cards,
    simulatedCard({
      name: "Rig",
      inputs: [{ input: 0, tag: "PLANT7-AREA12-VT-70001", name: LONG_NAME, alarms: { low: 1 } }],
      digitalOutputs: { initial: 0b100, lines: [{ line: 0, name: "Pump" }] },
      watchdog: { timeoutMs: 3_600_000 },
    }),
    simulatedCard({ name: "Bare" }),
  ],
};

const region = (within: Page | Locator, name: string) =>
  within.getByRole("region", { name, exact: true });
const rowOf = (within: Page | Locator, text: string) =>
  within.getByRole("row").filter({ hasText: text });
const textbox = (within: Page | Locator, name: string) => within.getByRole("textbox", { name });
const holds = (field: Locator, text: string) =>
  waitFor(`the field to hold ${text}`, async () => (await field.inputValue()) === text);

async function enter(field: Locator, text: string): Promise<void> {
  await field.fill(text);
  await field.press("Enter");
}

describe.each(STORES)("on $name", (store) => {
  let web: Console;
  beforeAll(async () => void (web = await startConsoleOn(store, SETTINGS)));
  afterAll(() => web.stop());

  const open = (place: string, options?: PageOptions) =>
    openPage(`${web.address}/#${place}`, options);
  const valueOf = (path: string) => web.core.registry.points.get(path).reading.value;
  const becomes = (path: string, value: unknown) =>
    waitFor(`${path} to be ${value}`, () => valueOf(path) === value);
  const set = async (path: string, value: unknown) =>
    expect((await web.request("/api/write", { body: { path, value } })).json).toEqual({});

  test("all cards are on one page, with named signals first and the rest a press away", async () => {
    await set("Server.Batch.Name", "Heat 12");
    const page = await open("");
    const [first, rig] = [region(page, "Card0"), region(page, "Rig")];
    await shows(region(page, "Operation"), /Batch\s+Running\s+Heat 12 · since/);
    await shows(rowOf(page, "Zone1"), /500\.00\s+°C\s+Good/);
    await shows(rowOf(first, "TT-101"), /250\.00\s+°C\s+Good/);
    await shows(rowOf(rig, "VT-70001"), /0\.0000\s+V\s+Good\s*Low/);
    await shows(region(rig, "Digital outputs"), /Pump\s+19 unused lines, 1 on/);
    expect(await rowOf(region(page, "Bare"), "AI.").count()).toBe(16);
    expect(await rowOf(first, "AI.").count()).toBe(2);
    await first.getByText("14 unused inputs").click();
    await shows(rowOf(first, "AI.00"), /0\.0000\s+V\s+Good/);

    await set("Rig.Simulator.Unplugged", true);
    await shows(region(page, "Cards"), /Card0\s+Acquiring\s+1 000[^]*Rig\s+Failed\s+—/);
    await shows(page.getByRole("alert"), /Rig has failed/);
    await set("Rig.Simulator.Unplugged", false);
    await rig.getByRole("link", { name: "Details of Rig" }).click();
    await shows(region(page, "Acquisition"), /Achieved\s+1 000/);
    await page.getByLabel("Card", { exact: true }).selectOption("All cards");
    await page.getByRole("link", { name: "Batches" }).last().click();
    expect(page.url()).toContain("view=batches");
  });

  test("on that page each real card begins locked, and is unlocked by itself", async () => {
    const page = await open("");
    await page.route("**/api/plant*", async (route) => {
      const json = await (await route.fetch()).json();
      json.cards[0].isSimulated = json.cards[1].isSimulated = false;
      await route.fulfill({ json });
    });
    await page.reload();
    const pump = page.getByRole("switch", { name: "Pump" });
    const controls = [
      page.getByRole("switch", { name: "Heater" }),
      pump,
      region(page, "Bare").getByRole("switch", { name: "DO.00", exact: true }),
      page.getByRole("button", { name: "Reset Used" }),
    ];
    const enabled = () => Promise.all(controls.map((each) => each.isEnabled()));
    expect(await enabled()).toEqual([false, false, true, false]);
    await page.getByLabel("Lock controls of Rig").uncheck();
    expect(await enabled()).toEqual([false, true, true, false]);
    await page.getByLabel("Lock resets").uncheck();
    expect(await enabled()).toEqual([false, true, true, true]);
    await pump.click();
    await becomes("Rig.DO.00", true);
    expect(valueOf("Card0.DO.00")).toBe(false);
    await set("Rig.DO.00", false);
  });

  test("a ramp and a counter are worked with decimal commas and plain refusals", async () => {
    const page = await open("card=Card0");
    const output = region(page, "Analog output");
    await enter(textbox(page, "Ramp rate"), "0,005");
    await becomes("Card0.AO.RampRate", 0.005);
    await enter(textbox(page, "Ramp to"), "7,5");
    await shows(output, /Ramp\s+Ramping/);
    await holds(textbox(page, "Ramp to"), "7.5");
    await enter(textbox(page, "Output"), "2,5");
    await shows(output, /Ramp\s+Steady/);
    await holds(textbox(page, "Ramp to"), "2.5");

    await page.getByText("8254 counters").click();
    const counter = (index: number) => page.getByRole("group", { name: `Counter ${index}` });
    await shows(counter(1), /Held by the pacer/);
    expect(await textbox(counter(1), "Reload").isDisabled()).toBe(true);
    await enter(textbox(counter(0), "Reload"), "70000");
    await shows(page.getByRole("status"), /0 to 65535; got 70000/);
    await enter(textbox(counter(0), "Reload"), "500");
    await becomes("Card0.Counter.0.Reload", 500);
    await enter(textbox(page, "Last input"), "300");
    await shows(page.getByRole("status"), /^The last input must be from 0 to 15; got 300\./);
    await enter(textbox(page, "Scan rate"), "0");
    await shows(page.getByRole("status"), /^The scan rate must be from 0\.001 to 25000 Hz/);
  });

  test("a stopped card achieves no rate, and a field that is left shows the card's value", async () => {
    const page = await open("card=Bare");
    const [output, acquisition] = [textbox(page, "Output"), region(page, "Acquisition")];
    await output.fill("7");
    await acquisition.getByRole("switch", { name: "Run", exact: true }).click();
    await shows(acquisition, /Stopped[^]*Achieved\s+—/);
    expect([await output.inputValue(), valueOf("Bare.Simulator.AO")]).toEqual(["0", 0]);
    await set("Bare.Acquisition.Running", true);
    await shows(acquisition, /Achieved\s+1 000/);
  });

  test("what is being typed outlasts a change of gain", async () => {
    async function typeThrough(page: Page, field: Locator, gain: number, seen: RegExp) {
      const text = await field.inputValue();
      await set("Bare.AI.Gain", gain);
      await shows(page.locator("main"), seen);
      await page.keyboard.type("5");
      expect(await field.inputValue()).toBe(`${text}5`);
    }
    const page = await open("card=Bare");
    await textbox(page, "Ramp rate").fill("1,");
    // A narrower range shows more decimals.
    await typeThrough(page, textbox(page, "Ramp rate"), 16, /AI\.00\s+0\.00000\s/);
    await page.keyboard.press("Enter");
    await becomes("Bare.AO.RampRate", 1.5);

    await page.getByRole("navigation").getByRole("link", { name: "Tags" }).click();
    await page.getByLabel("Find").fill("value bare.ai.0");
    await typeThrough(page, page.getByLabel("Find"), 1, /AI\.00\.Value\s+0\.0000\s/);
  });

  test("Tags finds words in any order, a NodeId and another card's alarm, or says that it did not", async () => {
    const page = await open("view=tags");
    const [find, first] = [page.getByLabel("Find"), page.getByRole("row").nth(1)];
    await find.fill("level tank");
    await shows(first, /LT-1\s+Tank level\s+[\d.]+\s+m\s+Good/);
    await find.fill("ns=2;s=Card0.AI.02.Max");
    await shows(first, /Card0\.AI\.02\.Max[^]*250\.00\s+°C\s+Good/);
    await find.fill("bearing lowlimit");
    await shows(first, /VT-70001\.Alarm\.LowLimit[^]*1\.0000\s+V\s+Good/);
    await find.fill("<b>tank");
    await shows(region(page, "Tags"), /Nothing matches "<b>tank"/);
  });

  test("on a phone every quality and control is on the screen", async () => {
    const page = await open("", { viewport: { width: 360, height: 700 }, hasTouch: true });
    const places = {
      "": "Cards",
      "card=Rig": "Setup",
      "view=tags": "Tags",
      "view=simulator": "Faults",
    };
    for (const [place, title] of Object.entries(places)) {
      await page.goto(`${web.address}/#${place}`);
      await region(page, title).waitFor();
      const outside = await page
        .locator("main :is(td, .value, button, input, select, a):visible")
        .evaluateAll((all) =>
          all.flatMap((each) => (each.getBoundingClientRect().right > 360 ? each.outerHTML : [])),
        );
      expect({ place, outside }).toEqual({ place, outside: [] });
    }
  });
});
