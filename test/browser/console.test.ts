import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { connect, type TestClient } from "../support/client.js";
import { hostServer } from "../support/hosted-server.js";
import { simulatedCard, startServer } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { AWKWARD_NAME, PASSWORD, startConsole, type Console } from "../web/rig.js";
import { downloadedRows, openPage, shows, type PageOptions } from "./browser.js";

const RATE_HZ = 5000;
const VIEWS = ["Overview", "Scope", "History", "Alarms", "Tags", "Clients", "Simulator"];
const cards = [
  simulatedCard({
    acquisition: { lastInput: 3, scanRateHz: RATE_HZ },
    inputs: [
      { input: 1, name: "Tank level", unit: "%", scale: { volts: [0, 5], to: [0, 100] } },
      { input: 3, name: AWKWARD_NAME, alarms: { high: 4 } },
    ],
    digitalInputs: { lines: [{ line: 2, name: "Door", states: ["Closed", "Open"] }] },
    digitalOutputs: { lines: [{ line: 1, name: "Heater" }] },
    simulator: {
      signals: {
        0: { kind: "counter" },
        1: { kind: "dc", volts: 2.5 },
        2: { kind: "sine", amplitude: 5, frequencyHz: 50 },
      },
    },
  }),
  simulatedCard({ name: "Card1", model: "DG", acquisition: { lastInput: 0, scanRateHz: 10 } }),
];
let web: Console;
/** What the page does is checked over OPC UA. */
let client: TestClient;

async function serve(start = hostServer): Promise<void> {
  web = await startConsole({ cards }, start);
  // The first client makes the certificate that all share, and no subject can hold such a name.
  await (await connect(web.url)).close();
  client = await connect(web.url, { applicationName: AWKWARD_NAME });
}

async function stop(): Promise<void> {
  await client.close();
  await web.stop();
}

beforeEach(() => serve());
afterEach(stop);

const open = (place = "", options?: PageOptions) =>
  openPage(`${web.address}/#card=Card0&${place}`, options);
const go = (page: Page, view: string) =>
  page.getByRole("navigation").getByRole("link", { name: view }).click();
const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const rowOf = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });
const heater = (page: Page) => page.getByRole("switch", { name: "DO.01 Heater" });
const becomes = (name: string, wanted: unknown) =>
  client.until(`Card0.${name}`, ({ value }) => value.value === wanted);
const set = async (name: string, value: unknown) =>
  expect(await client.write(`Card0.${name}`, value)).toBe("Good");

async function enter(page: Page, label: string, text: string): Promise<void> {
  const field = page.getByRole("textbox", { name: label });
  await field.fill(text);
  await field.press("Enter");
}

async function logIn(page: Page, name: string, password = PASSWORD): Promise<void> {
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
}

describe("the overview", () => {
  test("shows each input with its name, unit, quality and trend, and copies NodeIds", async () => {
    const page = await open();
    await shows(rowOf(page, "AI.01"), /Tank level\s+50\.000\s+%\s+Good/);
    await page.getByText("14 unused inputs").click();
    await shows(rowOf(page, "AI.04"), /—\s+V\s+Out of service/);
    await rowOf(page, "AI.02").locator("path[d^=M]").waitFor({ state: "attached" });
    await shows(region(page, "Acquisition"), /Overruns\s+0/);
    await shows(region(page, "Status"), /Recording[^]*B of 2 GB/);
    const cutOff = await page
      .locator("label.field > :first-child")
      .evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent),
      );
    expect(cutOff).toEqual([]);

    await press(page, "Copy the NodeId of AI.01.Value");
    await shows(page.getByRole("status"), /Copied/);
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    expect(copied).toBe("ns=2;s=Card0.AI.01.Value");
    expect(await client.value(copied)).toBe(50);

    await page.getByLabel("Card", { exact: true }).selectOption("Card1");
    await page.getByRole("banner").getByText("PCI-9111DG").waitFor({ state: "attached" });
    await shows(page.getByRole("banner"), /Simulated/);
    await shows(rowOf(page, "AI.01"), /Out of service/);
  });

  test("works the outputs by keyboard, and only when asked to", async () => {
    const page = await open();
    await heater(page).press("Space");
    await becomes("Simulator.DO", 0b10);
    await shows(heater(page), /On/);
    await set("DO.01", false);
    await shows(heater(page), /Off/);

    const output = page.getByRole("textbox", { name: "Output" });
    await output.fill("7");
    await output.blur();
    await output.press("Escape");
    await page.getByText("Run", { exact: true }).click();
    await enter(page, "Output", "11");
    await shows(page.getByRole("status"), /-10 to 10/);
    expect(await client.value("Card0.Simulator.AO")).toBe(0);
    expect(await client.value("Card0.Acquisition.Running")).toBe(true);
    await enter(page, "Output", "2.5");
    await becomes("Simulator.AO", 2.5);

    await page.getByLabel("Lock controls").check();
    expect([await heater(page).isDisabled(), await output.isDisabled()]).toEqual([true, true]);
  });

  test.each(["en-US", "de-DE"])(
    "in %s, a decimal comma is one, and doubt is refused",
    async (locale) => {
      const page = await open("", { locale });
      const output = page.getByRole("textbox", { name: "Output" });
      async function type(text: string) {
        await output.clear();
        await output.pressSequentially(text);
        await output.press("Enter");
      }
      const pin = () => client.value("Card0.Simulator.AO");
      await type("0,5");
      // The D/A's steps are 4.9 mV apart.
      expect(await waitFor("the pin to move", pin)).toBeCloseTo(0.5, 2);
      await waitFor("the field to show it", async () => /^0\.\d+$/.test(await output.inputValue()));
      for (const text of ["1,000", "0,5,", "0 5", "5-"]) {
        await type(text);
        await shows(page.getByRole("status"), new RegExp(`Nothing was written.*"${text}"`));
        expect([await output.inputValue(), await pin()]).toEqual([text, expect.closeTo(0.5, 2)]);
      }
    },
  );

  test("fits a refusal on a phone, however long the text that it quotes", async () => {
    const page = await open("", { viewport: { width: 375, height: 700 } });
    const output = page.getByRole("textbox", { name: "Output" });
    for (const text of ["1,000", "x".repeat(150)]) {
      await output.fill(text);
      await output.press("Enter");
      await shows(page.getByRole("status"), new RegExp(text));
      const overflows = await page
        .locator(".notice *")
        .evaluateAll((all) => all.map((each) => each.scrollWidth > each.clientWidth));
      expect(overflows).toEqual([false, false]);
    }
  });

  test("changes the gain, and then shows the input that it clips", async () => {
    const page = await open();
    await page.getByLabel("Gain").last().selectOption("8");
    await press(page, "Set");
    await becomes("AI.Gain", 8);
    await shows(rowOf(page, "AI.01"), /Clipped high/);
    await set("AI.Gain", 1);
    await shows(rowOf(page, "AI.01"), /50\.000\s+%\s+Good/);
  });

  test("keeps a real card's controls locked until they are unlocked", async () => {
    const page = await open();
    await page.route("**/api/plant*", async (route) => {
      const json = await (await route.fetch()).json();
      json.cards[0].isSimulated = false;
      await route.fulfill({ json });
    });
    await page.reload();
    expect(await heater(page).isDisabled()).toBe(true);
    expect(await page.getByRole("banner").innerText()).not.toMatch(/Simulat/);
    await page.getByLabel("Lock controls").uncheck();
    await waitFor("the switch", () => heater(page).isEnabled());
  });
});

test("the simulator's pins raise an alarm, which is acknowledged with a comment", async () => {
  const page = await open("view=simulator");
  await page.getByRole("switch", { name: "DI.02", exact: true }).click();
  await becomes("DI.02", true);
  expect(await page.getByRole("textbox", { name: "AI.03" }).getAttribute("placeholder")).toBe(
    "Not held",
  );
  await enter(page, "AI.03", "5");
  await go(page, "Overview");
  await shows(rowOf(page, "AI.03"), /5\.0000\s+V\s+Good\s*High/);
  await shows(region(page, "Digital inputs"), /DI\.02\s+Open\s+Door/);

  await go(page, "Alarms");
  await page.getByLabel("Comment").fill("<b>Seen</b>");
  await press(page, "Acknowledge Card0.AI.03.Alarm");
  await becomes("AI.03.Alarm.Unacknowledged", false);
  const { input } = await shows(region(page, "Alarms"), /Active[^]*anonymous: <b>Seen<\/b>/);
  expect(input).toContain(AWKWARD_NAME);

  await go(page, "Simulator");
  await enter(page, "AI.03", "");
  await becomes("AI.03.Alarm.Level", 0);
});

test("the simulator's faults show in the overview", async () => {
  const page = await open("view=simulator");
  await press(page, "Overflow the FIFO");
  await becomes("Acquisition.Overruns", 1);
  await page.getByRole("switch", { name: "Unplugged" }).click();
  await go(page, "Overview");
  await shows(page.getByRole("alert"), /Card0 has failed/);
  await shows(rowOf(page, "AI.01"), /—\s+%\s+Card failure/);
  await shows(region(page, "Acquisition"), /Overruns\s+1/);
  await set("Simulator.Unplugged", false);
  await shows(rowOf(page, "AI.01"), /50\.000\s+%\s+Good/);
});

test("every tag that is listed can be read by its NodeId, and found by name", async () => {
  const page = await open("view=tags");
  await shows(rowOf(page, "Card0.AI.01.Rms"), /Tank level\s+50\.000\s+%\s+Good/);
  const more = page.getByRole("button", { name: "Show more" });
  while (await more.isVisible()) await more.click();
  const nodeIds = await page
    .locator(".tag")
    .evaluateAll((tags) => tags.map((tag) => tag.title.replace("Copy ", "")));
  const values = await client.session.read(nodeIds.map((nodeId) => ({ nodeId })));
  expect(nodeIds.length).toBeGreaterThan(16 * 7);
  expect(nodeIds.filter((_, at) => values[at].statusCode.name === "BadNodeIdUnknown")).toEqual([]);
  await page.getByLabel("Find").fill("heater");
  expect(await page.locator(".tag:visible").allInnerTexts()).toEqual(["Card0.DO.01"]);
});

test("a tag that is added while the page is open is listed and trended, until it is removed", async () => {
  const page = await open();
  await shows(rowOf(page, "Tank level"), /Good/);
  // Its path is also the name of the card's analog output, for which it must not pass.
  const semantics = { label: "Zone 1", unit: "°C", range: [0, 1200] };
  const tag = web.core.registry
    .scope("")
    .point("AO", "Double", { history: "values", initial: 20, semantics });
  tag.set(612.5);
  await shows(rowOf(page, "Zone 1"), /612\.50.*°C.*Good/s);
  await rowOf(page, "Zone 1").getByRole("link").click();
  await shows(region(page, "AO"), /Zone 1/);
  const rows = await downloadedRows(page.getByRole("button", { name: "Export trend" }));
  expect(rows.slice(1, 3).map((row) => row[3])).toEqual(["20", "612.5"]);
  await go(page, "Tags");
  await page.getByLabel("Find").fill("zone");
  await shows(rowOf(page, "Zone 1"), /612\.50/);
  web.core.registry.remove("AO");
  await rowOf(page, "Zone 1").waitFor({ state: "detached" });
});

test("a plant's tag is shown once, with its signal, and the open page follows a reload", async () => {
  const page = await open();
  await shows(rowOf(page, "Tank level"), /Good/);
  const sensor = { tag: "TT-101", description: AWKWARD_NAME, alarms: { high: 1 } };
  const lines = [{ line: 1, tag: "XY-130", description: "Main contactor" }];
  const reload = (input: object) =>
    web.reload({ cards: [{ ...cards[0], inputs: [input], digitalOutputs: { lines } }, cards[1]] });

  await reload({ input: 2, ...sensor });
  await shows(rowOf(page, "AI.02"), /TT-101 =<img/);
  await page.getByRole("switch", { name: "DO.01 XY-130 Main contactor" }).waitFor();
  expect(await page.getByText(/TT-101|XY-130/).count()).toBe(2);

  await reload({ input: 1, ...sensor, description: "Zone 1 top" });
  await shows(rowOf(page, "TT-101"), /AI\.01\s+TT-101 Zone 1 top\s+2\.500/);
  await reload({ input: 1, ...sensor, description: "Zone 1 roof" });
  await shows(rowOf(page, "TT-101"), /Zone 1 roof/);

  await go(page, "Alarms");
  await region(page, "Alarms").getByRole("cell", { name: "TT-101", exact: true }).waitFor();
  await go(page, "Tags");
  await page.getByLabel("Find").fill("contactor");
  expect(await page.locator(".tag:visible").allInnerTexts()).toEqual(["XY-130", "Card0.DO.01"]);
});

test("on a tablet every view fits the width, has room for fingers and keeps names as text", async () => {
  await set("Simulator.AI.03", 5);
  await becomes("AI.03.Alarm.Active", true);
  const tablet = { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true };
  const page = await open("inputs=AI.03&signals=AI.03", tablet);
  for (const view of VIEWS) {
    await page.getByRole("navigation").getByRole("link", { name: view }).tap();
    await waitFor(view, async () => (await page.title()).includes(view));
    await page
      .locator("main :not(option)")
      .getByText(AWKWARD_NAME)
      .locator("visible=true")
      .first()
      .waitFor();
    const faults = await page.evaluate(() => {
      const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
      return [
        ...all("html, .scroll").filter((each) => each.scrollWidth > each.clientWidth),
        ...all("button, select").filter(
          ({ offsetHeight }) => offsetHeight > 0 && offsetHeight < 40,
        ),
        ...all("img"),
      ].map((each) => each.outerHTML.slice(0, 80));
    });
    expect({ view, faults }).toEqual({ view, faults: [] });
  }
});

test("an observer's login leaves nothing to work", async () => {
  const page = await open();
  await press(page, "Log in");
  await logIn(page, "observer");
  await shows(page.getByRole("banner"), /\sobserver\s+Log out/);
  await shows(rowOf(page, "AI.01"), /Good/);
  await page.getByText("19 unused lines").last().click();
  await page.getByRole("switch", { name: "EDO.03" }).waitFor();
  const controls = page.locator("main").locator("[role=switch], input, select");
  expect(await controls.count()).toBeGreaterThan(20);
  expect(await controls.and(page.locator(":enabled")).count()).toBe(0);
  expect(await page.getByRole("link", { name: "Clients" }).count()).toBe(0);
  await press(page, "Log out");
  await shows(page.getByRole("banner"), /anonymous \(engineer\)/);
});

test("values look stale while the server is silent or gone, and a restart asks for a login", async () => {
  // Only a process of its own can be made to fall silent.
  await stop();
  await serve(startServer);
  const page = await open("", { mayGoStale: true });
  async function expectStale(): Promise<void> {
    await shows(page.getByRole("alert"), /No connection to the server\. These values are from/);
    await shows(rowOf(page, "AI.01"), /Stale/);
    expect(await heater(page).isDisabled()).toBe(true);
    const look = await page.locator("main").evaluate((main) => getComputedStyle(main).filter);
    expect(look).toBe("grayscale(1)");
  }
  await shows(rowOf(page, "AI.01"), /Good/);
  web.child.kill("SIGSTOP");
  await expectStale().finally(() => web.child.kill("SIGCONT"));
  await shows(rowOf(page, "AI.01"), /Good/);

  await client.close();
  expect(await web.stop()).toBe(0);
  await expectStale();
  const port = Number(new URL(web.address).port);
  const { folder } = web;
  web = await startConsole({ cards, security: {}, web: { port } }, (settings) =>
    hostServer(settings, { folder }),
  );
  await logIn(page, "operator", "a bad guess");
  await shows(page.getByRole("status"), /Wrong name or password/);
  await logIn(page, "operator");
  await heater(page).click();
  await shows(heater(page), /On/);
  expect(web.output.stderr).toContain("operator (web 127.0.0.1) wrote Card0.DO.01");
});
