// The views for engineers: Settings and Clients.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { TrustStore } from "../../server/security/trust.js";
import { makeApplication } from "../opcua/security/rig.js";
import { connect } from "../support/client.js";
import { simulatedCard, writeSettings } from "../support/server.js";
import { AWKWARD_NAME, PASSWORD, type Console } from "../web/rig.js";
import { openPage, shows } from "./browser.js";
import { startConsoleOn, STORES } from "./stores.js";

const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

describe.each(STORES)("on $name", (store) => {
  let web: Console;
  beforeAll(async () => void (web = await startConsoleOn(store, { cards: [simulatedCard()] })));
  afterAll(() => web.stop());

  test("an engineer sees what a reload would do, and applies nothing unseen; an operator cannot", async () => {
    function edit(tag: string, port = 0): void {
      const cards = [simulatedCard({ inputs: [{ input: 1, tag, name: AWKWARD_NAME }] })];
      writeSettings({ cards, web: { port } }, web.folder);
    }
    edit("LT-100", 8112);
    const page = await openPage(`${web.address}/#view=settings`);
    const [answer, reload] = [region(page, "Settings"), button(page, "Reload settings")];
    await shows(answer, /web\.port: 0 -> 8112 needs a restart\nNothing was changed/);
    expect(await reload.isDisabled()).toBe(true);

    edit("LT-100");
    await button(page, "Check the files").click();
    await shows(answer, /would apply \d+ changes[^]*tag: \(none\) -> LT-100/);
    edit("LT-200");
    await reload.click();
    await shows(answer, /have changed since you checked them/);
    expect([await reload.isDisabled(), web.core.registry.has("LT-200")]).toEqual([true, false]);

    await button(page, "Check the files").click();
    await shows(answer, /would apply[^]*LT-200/);
    await reload.click();
    const { input } = await shows(answer, /Applied \d+ changes[^]*tag: \(none\) -> LT-200/);
    expect(input).toContain(JSON.stringify(AWKWARD_NAME));
    await page.getByRole("link", { name: "Journal" }).click();
    await shows(page.getByRole("row").filter({ hasText: "reloaded the" }), /LT-200[^]*anonymous$/);

    await button(page, "Log in").click();
    await page.getByLabel("Name").fill("operator");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await shows(page.getByRole("banner"), /\soperator\s+Log out/);
    expect(await page.getByRole("link", { name: "Settings" }).count()).toBe(0);
  });

  test("a client that was refused connects once its certificate is trusted", async () => {
    const { options } = await makeApplication("Historian");
    const securely = () => connect(web.url, { ...options, applicationName: AWKWARD_NAME });
    await expect(securely()).rejects.toThrow();
    const page = await openPage(`${web.address}/#view=clients`);
    await shows(region(page, "Refused clients"), /Historian[^]*Its certificate is not trusted/);
    page.once("dialog", (dialog) => void dialog.accept());
    await button(page, "Trust Historian").click();
    await shows(region(page, "Client certificates"), /Trusted\s+Historian/);
    const trusted = await securely();
    const { input } = await shows(region(page, "Connected clients"), /Basic256Sha256 SignAndEnc/);
    expect(input).toContain(AWKWARD_NAME);
    expect(input).toContain("Web console");
    await page.mouse.move(0, 0);
    await shows(region(page, "Refused clients"), /^(?![^]*Historian)/);
    await trusted.close();
  });

  test("a trusted client that is refused for its dates shows why, on a phone too", async () => {
    const { certificate, options } = await makeApplication("Old HMI", { daysLeft: -1 });
    await new TrustStore(web.dataDir).trust(certificate);
    await expect(connect(web.url, options)).rejects.toThrow();
    const viewport = { width: 390, height: 800 };
    const page = await openPage(`${web.address}/#view=clients`, { viewport });
    await shows(region(page, "Refused clients"), /Old HMI[^]*valid only from 20[^]*Renew it/);
    const parts = page.locator("html, .scroll, .panel");
    const areTooWide = await parts.evaluateAll((all) =>
      all.map((each) => each.scrollWidth > each.clientWidth),
    );
    expect(areTooWide).not.toContain(true);
  });
});
