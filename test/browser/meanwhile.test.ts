// A press or a number does only what the user meant, whatever has changed since it was begun.
import { afterAll, beforeAll, beforeEach, expect, test } from "@jest/globals";
import type { Locator, Page } from "playwright-core";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { startConsole, type Console } from "../web/rig.js";
import { openPage, shows } from "./browser.js";

const inPercent = { unit: "%", scale: { volts: [0, 10], to: [0, 100] } };

function plant({ tags = ["TT-1", "TT-2"], output = inPercent as object } = {}) {
  const inputs = tags.map((tag, input) => ({ input, tag, alarms: { high: 4 } }));
  return { cards: [simulatedCard({ inputs, analogOutput: { tag: "JY-1", ...output } })] };
}

let web: Console;
beforeAll(async () => void (web = await startConsole(plant())));
beforeEach(() => web.reload(plant()));
afterAll(() => web.stop());

const open = (place = "") => openPage(`${web.address}/#${place}`);
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const textbox = (page: Page, name: string) => page.getByRole("textbox", { name });
const valueOf = (path: string) => web.core.registry.points.get(path).reading.value;
const nameBatch = (value: string) =>
  web.request("/api/write", { body: { path: "Server.Batch.Name", value } });
const holds = (field: Locator, text: RegExp) =>
  waitFor(`the field to hold ${text}`, async () => text.test(await field.inputValue()));

/** The values that the page asks to write, in order. */
function writesOf(page: Page): unknown[] {
  const values: unknown[] = [];
  page.on("request", (request) => {
    if (request.url().includes("/api/write")) values.push(request.postDataJSON().value);
  });
  return values;
}

test("a double-click or a held key works a switch once", async () => {
  const page = await open();
  const writes = writesOf(page);
  await page.getByText("20 unused lines").last().click();
  const relay = page.getByRole("switch", { name: "DO.00", exact: true });
  await relay.click();
  await shows(relay, /On/);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await page.keyboard.down("Enter");
  await shows(relay, /Off/);
  await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  await page.getByRole("switch", { name: "DO.01", exact: true }).click();
  await waitFor("the last write", () => valueOf("Card0.DO.01"));
  expect(writes).toEqual([true, false, true]);
});

test("a number replaces the selected value, although that has moved on", async () => {
  await web.write("AO.Value", 0);
  const page = await open();
  const output = textbox(page, "Output");
  await output.selectText();
  await web.write("AO.Value", 50);
  await holds(output, /^(49|50)/);
  await page.keyboard.type("0");
  expect(await output.inputValue()).toBe("0");
});

test("a number that was typed in one unit is not written in another", async () => {
  await web.write("AO.Value", 0);
  const page = await open();
  const writes = writesOf(page);
  await textbox(page, "Output").fill("5");
  await web.reload(plant({ output: {} }));
  await shows(page.getByRole("region", { name: "Analog output" }), /Output\s+V/);
  await page.keyboard.press("Enter");
  await shows(page.getByRole("status"), /Nothing was written.* from JY-1 in % to JY-1 in V/);
  expect([writes, await textbox(page, "Output").inputValue()]).toEqual([[], "0"]);
});

test("a typed limit follows its tag to another input, where nothing is shelved unseen", async () => {
  const page = await open("view=alarms&tab=limits");
  await textbox(page, "High limit of TT-1").fill("3");
  await web.reload(plant({ tags: ["TT-2", "TT-1"] }));
  await shows(page.getByRole("row").filter({ hasText: "TT-1" }), /Card0\.AI\.01/);
  await holds(textbox(page, "High limit of TT-1"), /^3$/);
  expect(await textbox(page, "High limit of TT-2").inputValue()).toBe("4");

  await button(page, "Alarms").click();
  await button(page, "Shelve an alarm…").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("combobox").first().selectOption("TT-1 (Card0.AI.01.Alarm)");
  await web.reload(plant());
  await button(page, "Limits").click();
  await shows(page.getByRole("row").filter({ hasText: "TT-1" }), /Card0\.AI\.00/);
  await button(page, "Alarms").click();
  await button(page, "Shelve").click();
  await shows(page.getByRole("status"), /Nothing was shelved: a reload has changed TT-1/);
  expect((await web.request("/api/live")).json.alarms).toEqual([]);
});

test("End batch leaves a batch that was begun while its question was open", async () => {
  await nameBatch("First");
  const page = await open("view=batches");
  const asked = page.waitForEvent("dialog");
  const pressed = button(page, "End batch").click();
  const question = await asked;
  await nameBatch("Second");
  await question.accept();
  await pressed;
  await shows(page.getByRole("status"), /the running batch has changed/);
  expect(valueOf("Server.Batch.Name")).toBe("Second");
});

test("the list has a batch that came and went while the page was hidden", async () => {
  await nameBatch("Before");
  await nameBatch("");
  const page = await open("view=batches");
  const setHidden = (value: boolean) =>
    page.evaluate((is) => {
      Object.defineProperty(document, "hidden", { value: is, configurable: true });
    }, value);
  await shows(page.getByRole("table"), /Before/);
  await setHidden(true);
  const running = page.getByRole("region", { name: "Running batch" });
  await nameBatch("Unseen");
  await shows(running, /Unseen/);
  await nameBatch("");
  await shows(running, /No batch/);
  await setHidden(false);
  await shows(page.getByRole("table"), /Unseen/);
});

test("a held frame says whose it is after its tag has moved", async () => {
  const page = await open("view=scope&inputs=AI.00");
  const lane = page.getByRole("region", { name: "AI.00" });
  await shows(lane, /Min/);
  await button(page, "Hold").click();
  await web.reload(plant({ tags: ["TT-2", "TT-1"] }));
  await shows(lane, /AI\.00 TT-2\s+This input was TT-1 at the time of the capture/);
});
