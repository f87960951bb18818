// The frame around the views: addresses, logins that end, and a server that is replaced.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Locator, Page } from "playwright-core";
import { addRoleAccounts } from "../support/accounts.js";
import { simulatedCard } from "../support/server.js";
import { PASSWORD, startConsole, type Console } from "../web/rig.js";
import { openPage, shows } from "./browser.js";
import { startConsoleOn, STORES } from "./stores.js";

const cards = [simulatedCard(), simulatedCard({ name: "Card1", model: "DG" })];

const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function logIn(page: Page, name: string): Promise<void> {
  await page.getByRole("textbox", { name: "Name", exact: true }).fill(name);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await shows(page.getByRole("banner"), new RegExp(`(?<!,)\\s${name}\\s+Log out`));
}

describe.each(STORES)("on $name", (store) => {
  let web: Console;
  beforeAll(async () => void (web = await startConsoleOn(store, { cards })));
  afterAll(() => web.stop());

  test("an address with an unknown card says so, and offers no switch", async () => {
    const page = await openPage(`${web.address}/#card=Kiln<b>`);
    const main = page.getByRole("main");
    async function expectNoCard(name: string): Promise<void> {
      await shows(main, new RegExp(`No such card\\s+The address names the card ${name},`));
      expect(await page.locator("[role=switch], input, select").count()).toBe(0);
    }
    await expectNoCard("Kiln<b>");
    await main.getByRole("link", { name: "Card1" }).click();
    await shows(main, /Analog inputs/);
    expect(await page.title()).toMatch(/^Card1 /);
    await page.goto(`${web.address}/#card=card1`);
    await expectNoCard("card1");
  });

  test("a removed account is told so, although anonymous may go on", async () => {
    await addRoleAccounts(web.dataDir, PASSWORD);
    const page = await openPage(`${web.address}/#view=history&signals=AI.00`);
    await press(page, "Log in");
    await logIn(page, "operator");
    await web.accounts.remove("operator");
    await shows(page.locator(".login"), /the account operator was changed or removed/);
    expect(await page.getByRole("banner").isVisible()).toBe(false);
    await press(page, "Go on as anonymous");
    await shows(page.getByRole("banner"), /anonymous \(engineer\)\s+Log in/);
  });

  test("whoever logs in again after a session's end finds what was typed, and another user does not", async () => {
    await addRoleAccounts(web.dataDir, PASSWORD);
    const page = await openPage(`${web.address}/#view=tags`);
    const search = page.getByRole("searchbox");
    async function endSession(): Promise<void> {
      const token = await page.evaluate(() => sessionStorage.getItem("token"));
      await web.request("/api/logout", { token, body: {} });
      await shows(page.locator(".login"), /The session has ended, because/);
      expect(await search.isVisible()).toBe(false);
    }
    await press(page, "Log in");
    await logIn(page, "engineer");
    await search.fill("gain");
    const typedInto = await search.elementHandle();
    await endSession();
    await logIn(page, "engineer");
    expect(await typedInto.isVisible()).toBe(true);
    expect(await search.inputValue()).toBe("gain");

    await endSession();
    await logIn(page, "observer");
    expect(await typedInto.evaluate((input) => input.isConnected)).toBe(false);
  });
});

test("no open view keeps what it read from a server that another has replaced", async () => {
  const nameBatch = ({ request }: Console, value: string) =>
    request("/api/write", { body: { path: "Server.Batch.Name", value } });
  const old = await startConsole({ cards });
  for (const name of ["Old heat", ""]) await nameBatch(old, name);
  const mains: Locator[] = [];
  for (const view of ["batches", "batches&batch=1", "journal"]) {
    const page = await openPage(`${old.address}/#view=${view}`);
    await shows(page.getByRole("main"), /Old heat/);
    mains.push(page.getByRole("main"));
  }
  await old.stop();
  const port = Number(new URL(old.address).port);
  const next = await startConsole({ cards, web: { port } });
  for (const main of mains) await shows(main, /^(?![^]*Old heat)/);
  await nameBatch(next, "New heat");
  await shows(mains[0].getByRole("table"), /New heat/);
  await next.stop();
});
