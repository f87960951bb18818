// The furnace's outputs wait for a heartbeat, which an operator's page can send.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { waitFor } from "../support/wait.js";
import { PASSWORD, type Console } from "../web/rig.js";
import { openPage, shows } from "./browser.js";
import { furnaceSettings } from "./furnace.js";
import { startConsoleOn, STORES } from "./stores.js";

/** No stall of a busy machine lasts this long, and a page still sends one a second. */
const AN_HOUR_MS = 3_600_000;
let web: Console;
let beats = 0;

const valueOf = (name: string) => web.core.registry.points.get(`Furnace.${name}`).reading.value;
const setTimeoutMs = (value: number) =>
  web.request("/api/write", { body: { path: "Furnace.Watchdog.TimeoutMs", value } });
const senders = async () => (await web.request("/api/live")).json.heartbeats;
const bar = (page: Page) => page.getByRole("log", { name: "Heartbeat" });
const button = (page: Page, name: string) => page.getByRole("button", { name });
const takeButton = (page: Page) => button(page, "Take over the heartbeat");

async function pressAndConfirm(page: Page, name: string): Promise<string> {
  const asked = page.waitForEvent("dialog").then(async (dialog) => {
    await dialog.accept();
    return dialog.message();
  });
  await button(page, name).click();
  return asked;
}

async function takeOver(page: Page): Promise<string> {
  const question = await pressAndConfirm(page, "Take over the heartbeat");
  await shows(bar(page), /This page sends the heartbeat of Furnace/);
  return question;
}

function anotherBeat(): Promise<unknown> {
  const before = beats;
  return waitFor("a heartbeat", () => beats > before);
}

describe.each(STORES)("on $name", (store) => {
  beforeAll(async () => {
    web = await startConsoleOn(store, furnaceSettings());
    web.core.control.outcomes.subscribe(({ action, refusal }) => {
      if (action.path === "Furnace.Watchdog.Feed" && !refusal) beats++;
    });
  });
  afterAll(() => web.stop());

  test("it frees the outputs at a press, on every view, until the page is closed", async () => {
    await setTimeoutMs(1);
    await waitFor("the trip", () => valueOf("Watchdog.Tripped"));
    // Unlike a write, this leaves the trip standing.
    await web.core.cards[0].watchdog.retime(AN_HOUR_MS);
    const page = await openPage(web.address);
    const fan = page.getByRole("switch", { name: "Fan" });
    await shows(page.getByRole("region", { name: "Operation" }), /Watchdog\s+Tripped/);
    await fan.click();
    await shows(page.getByRole("status"), /watchdog/);
    await page.getByLabel("Lock controls").check();
    expect(await takeButton(page).isDisabled()).toBe(true);
    await page.getByLabel("Lock controls").uncheck();
    expect(valueOf("Watchdog.Tripped")).toBe(true);

    await takeOver(page);
    await fan.click();
    await shows(fan, /Running/);
    await page.getByLabel("Lock controls").check();
    await page.getByRole("navigation").getByRole("link", { name: "Tags" }).click();
    await page.getByLabel("Find").waitFor();
    await anotherBeat();
    await shows(bar(page), /This page sends/);

    await page.goto("about:blank");
    // A browser may drop a page's last request. One that still sent would stay within this time.
    await web.core.cards[0].watchdog.retime(2500);
    await waitFor("the fan to stop", () => valueOf("DO.02") === false);
    await page.goto(web.address);
    await shows(bar(page), /has ended, because the page was left/);
    await waitFor("the server to notice", async () => (await senders()).length === 0);
  });

  test("it goes on while the page's own timers stand still, and stops at a press", async () => {
    await setTimeoutMs(AN_HOUR_MS);
    const page = await openPage(web.address);
    await takeOver(page);
    const asked = page.waitForEvent("dialog");
    const pressed = button(page, "Stop the heartbeat").click();
    const dialog = await asked;
    await anotherBeat();
    await anotherBeat();
    await dialog.accept();
    await pressed;
    await shows(bar(page), /ended at [\d:]+\. You stopped it/);
    await waitFor("the page to give it up", async () => (await senders()).length === 0);
  });

  test("a second console takes it from the first, and a logout ends it", async () => {
    await setTimeoutMs(AN_HOUR_MS);
    const [first, second] = await Promise.all([openPage(web.address), openPage(web.address)]);
    await takeOver(first);
    await button(second, "Log in").click();
    await second.getByLabel("Name").fill("operator");
    await second.getByLabel("Password").fill(PASSWORD);
    await second.keyboard.press("Enter");
    await shows(second.getByRole("banner"), /\soperator\s+Log out/);
    await shows(second.getByRole("region", { name: "Operation" }), /The console of anonymous/);
    expect(await takeOver(second)).toContain("from anonymous");
    await shows(bar(first), /ended at .* taken over by operator/);

    expect(await pressAndConfirm(second, "Log out")).toMatch(/Logging out ends the heartbeat/);
    await shows(bar(second), /You logged out/);
    await waitFor("the page to give it up", async () => (await senders()).length === 0);
  });

  test("a page whose link comes back leaves the trip standing, and says so", async () => {
    await setTimeoutMs(AN_HOUR_MS);
    const page = await openPage(web.address);
    await takeOver(page);
    await page.context().setOffline(true);
    await setTimeoutMs(100);
    await waitFor("the trip", () => valueOf("Watchdog.Tripped"));
    await page.context().setOffline(false);
    await shows(bar(page), /ended at .* for 100 ms/);
    expect(valueOf("Watchdog.Tripped")).toBe(true);
  });
});
