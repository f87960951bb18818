import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { now, ticksFromMs } from "../../server/common/time.js";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { AWKWARD_NAME, PASSWORD, type Console } from "../web/rig.js";
import { downloadedRows, openPage, shows, type PageOptions } from "./browser.js";
import { msAt, startConsoleOn, STORES } from "./stores.js";

describe.each(STORES)("on $name", (store) => {
  let web: Console;
  beforeAll(async () => {
    const inputs = [{ input: 0, tag: "PT-9", name: AWKWARD_NAME, alarms: { high: 4 } }];
    web = await startConsoleOn(store, { cards: [simulatedCard({ inputs })] });
  });
  afterAll(() => web.stop());

  const open = (place = "", options?: PageOptions) =>
    openPage(`${web.address}/#view=journal${place}`, options);
  const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
  const status = (page: Page) => page.locator(".journal-end");
  const messages = (page: Page) => page.locator("td.message").allInnerTexts();
  const write = (path: string, value: unknown) =>
    web.request("/api/write", { body: { path, value } });

  /** Each test has words of its own, so they share the journal. */
  function record(message: string, time = now()): void {
    const event = { type: "StorageEventType", source: "Server", severity: 100 };
    web.core.journal.record({ ...event, time, message });
  }

  test("finds an acknowledgement by words in any order, with its user, and keeps the search in the address", async () => {
    await web.write("Simulator.AI.00", 5);
    await waitFor("the alarm", () => web.read("AI.00.Alarm.Active"));
    const [{ path, eventId }] = (await web.request("/api/live?card=Card0")).json.alarms;
    const body = { path, eventId, comment: "Gasket <b>leaks</b>" };
    await web.request("/api/acknowledge", { token: await web.logIn("operator"), body });

    const page = await open();
    await page.getByLabel("Find").fill("LEAKS pt-9 gasket");
    await shows(status(page), /^2 events/);
    await page.getByLabel("Audit").uncheck();
    await shows(status(page), /^1 event\b/);
    await page.reload();
    await shows(page.locator("tbody"), /^\S+ \S+\tAlarm\tPT-9\t.*<b>leaks<\/b>.*<img.*\toperator$/);
    const [headings, ...rows] = await downloadedRows(button(page, "Export"));
    const exported = (name: string) => rows.map((cells) => cells[headings.indexOf(name)]);
    expect(["Message", "Comment"].map(exported)).toEqual([await messages(page), [body.comment]]);
    await page.goBack();
    await shows(status(page), /^2 events/);

    await button(page, "Log in").click();
    await page.getByLabel("Name").fill("operator");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await shows(status(page), /^1 event\b/);
    expect(await page.getByLabel("Audit").count()).toBe(0);
  });

  test("gives older pages on demand, and new events wait while the list is being read", async () => {
    for (let index = 1; index <= 130; index++) record(`Pump ${index}`);
    const page = await open("&text=pump");
    await shows(status(page), /^100 events back to 20/);
    record("Pump 131");
    await shows(page.locator("tbody tr").first(), /Pump 131/);

    await button(page, "Show older").click();
    await shows(status(page), /^131 events\. No older event matches/);
    const read = page.getByText("Pump 40", { exact: true });
    const place = await read.boundingBox();
    record("Pump 132");
    await button(page, "Show 1 new event").waitFor();
    expect(await read.boundingBox()).toEqual(place);
    await button(page, "Show 1 new event").click();
    expect(await messages(page)).toEqual(
      Array.from({ length: 132 }, (_, at) => `Pump ${132 - at}`),
    );
  });

  test("goes on through thousands of events, and catches up after a flood", async () => {
    record("Needle");
    const page = await open("&text=needle");
    await shows(status(page), /^1 event\b/);
    await page.mouse.move(0, 0);
    record("Second needle");
    for (let index = 0; index < 5500; index++) record("Hay");
    await shows(status(page), /^2 events\. No older event matches/);
    expect(await messages(page)).toEqual(["Second needle", "Needle"]);
  });

  test("keeps to a batch or to a range in local time, on a phone too", async () => {
    record("Valve before");
    await write("Server.Batch.Name", "Heat 12");
    record("Valve during");
    await write("Server.Batch.Name", "");
    record("Valve after", now() + ticksFromMs(2));
    const phone = { viewport: { width: 390, height: 800 }, timezoneId: "Europe/Berlin" };
    const page = await open("&text=valve", phone);
    await shows(status(page), /^3 events/);
    const batches = page.getByRole("combobox", { name: "Batch" });
    await batches.selectOption(await batches.getByText("Heat 12").innerText());
    await shows(status(page), /^1 event\b/);
    expect(await messages(page)).toEqual(["Valve during"]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    // Minute 70 of the aged store is 01:10 in Berlin.
    await page.getByLabel("Find").fill("tt-101");
    await page.getByLabel("From").fill("2024-10-27T01:10");
    await page.getByLabel("To", { exact: true }).fill("2024-10-27T01:14");
    expect(page.url()).toContain(`since=${msAt(70)}&until=${msAt(74)}`);
    if (store.isAged)
      await shows(page.locator("tbody"), /01:12:00[^]*anna[^]*Door was open[^]*01:10:00/);
    else await shows(status(page), /No event matches/);
    await page.getByLabel("To", { exact: true }).fill("2024-10-27T01:00");
    await shows(status(page), /must be later/);
  });
});
