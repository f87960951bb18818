import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { simulatedCard } from "../support/server.js";
import { waitFor } from "../support/wait.js";
import { AWKWARD_NAME, PASSWORD, type Console } from "../web/rig.js";
import { openPage, shows, type PageOptions } from "./browser.js";
import { startConsoleOn, STORES } from "./stores.js";

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
const percent = { unit: "%", scale: { volts: [0, 5], to: [0, 100] } };
const settings = {
  cards: [
    simulatedCard({
      inputs: [
        { input: 0, name: AWKWARD_NAME, alarms: { high: 4 } },
        {
          input: 1,
          tag: "LT-1",
          name: "Tank level",
          ...percent,
          alarms: { high: 80, highHigh: 90 },
        },
        { input: 2, name: "Spikes", alarms: { high: 4, everySample: true } },
      ],
    }),
    simulatedCard({ name: "Card1", inputs: [{ input: 0, tag: "PT-7", alarms: { low: -3 } }] }),
  ],
  calculated: [{ tag: "Twice", unit: "%", formula: "2 * LT-1", alarms: { high: 500 } }],
};

describe.each(STORES)("on $name", (store) => {
  let web: Console;
  beforeEach(async () => void (web = await startConsoleOn(store, settings)));
  afterEach(() => web.stop());

  const open = (place = "", options?: PageOptions) =>
    openPage(`${web.address}/#view=alarms${place}`, options);
  const rowOf = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });
  const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
  const becomes = (name: string, wanted: unknown) =>
    waitFor(`${name} to be ${wanted}`, async () => (await web.read(name)) === wanted);

  /** Resolves once the alarm has judged it. */
  async function drive(input: string, volts: number, level: number): Promise<void> {
    await web.write(`Simulator.AI.${input}`, volts);
    await becomes(`AI.${input}.Alarm.Level`, level);
  }

  test("a cleared alarm lies below the active ones, and says what tripped and how far", async () => {
    await drive("01", 4.6, 2);
    await web.write("Simulator.AI.01", 4.85);
    await waitFor("the peak", async () => (await web.read("AI.01.Value")) > 96.995);
    await drive("01", 1, 0);
    await drive("02", 11, 1);
    await drive("00", 5, 1);
    await drive("02", 0, 0);
    const page = await open();
    const { input } = await shows(
      page.getByRole("table"),
      /Active[^]*img[^]*Cleared[^]*above its high(-high)? limit[^]*Became active 20.* Highest value (96\.99\d|97(\.00\d)?) %[^]*Spikes/,
    );
    expect(input).not.toContain("is normal");
    await shows(rowOf(page, "Spikes"), /Highest value (10|9\.999\d) V or more \(clipped\)/);
  });

  test("a double-click acknowledges only the chosen alarm, and nothing moves under the pointer", async () => {
    for (const input of ["00", "01"]) {
      await drive(input, 4.2, 1);
      await drive(input, 0, 0);
    }
    const page = await open();
    const other = button(page, "Acknowledge Card0.AI.00.Alarm");
    await other.waitFor();
    const place = await other.boundingBox();
    await button(page, "Acknowledge Card0.AI.01.Alarm").click();
    expect(await page.locator("tr.gone").innerText()).not.toMatch(/Acknowledge|Shelve|Cleared/);
    await drive("02", 5, 1);
    await rowOf(page, "Spikes").waitFor();
    // The border of a new last row takes a fraction of a pixel from the one above it.
    expect((await other.boundingBox())!.y).toBeCloseTo(place!.y, 0);
    // The second click comes late, as on a fast link, where the row has gone by then.
    for (const clickCount of [2, 1]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
    }
    await button(page, "Acknowledge Card0.AI.02.Alarm").dblclick();
    const audited = async (words: string) =>
      (await web.request(`/api/journal?text=Condition.Acknowledge+${words}`)).json.rows;
    await waitFor("the audit record", async () => (await audited("AI.02+called")).length > 0);
    expect((await audited("")).map(({ source }) => source)).toEqual([
      "Card0.AI.02.Alarm.Condition",
      "Card0.AI.01.Alarm.Condition",
    ]);
  });

  test("a comment outlasts a change of gain and a failed acknowledgement", async () => {
    await drive("00", 4.5, 1);
    const page = await open();
    const comment = page.getByLabel("Comment");
    await comment.fill("Valve <b>B</b>");
    const described = page.waitForResponse(/api\/plant/);
    await web.write("AI.Gain", 2);
    await described;
    await page.route(/api\/acknowledge/, (route) => route.abort(), { times: 1 });
    await button(page, "Acknowledge Card0.AI.00.Alarm").click();
    await shows(page.locator(".notice"), /did not answer/);
    expect(await comment.inputValue()).toBe("Valve <b>B</b>");
    await comment.fill(`Valve <b>B</b>${" sticks".repeat(50)}`);
    const size = await rowOf(page, "img").boundingBox();
    await button(page, "Acknowledge Card0.AI.00.Alarm").click();
    await shows(rowOf(page, "img"), /anonymous: Valve <b>B<\/b>/);
    // Under the pointer, a row that grew would move those below it.
    expect(await rowOf(page, "img").boundingBox()).toEqual(size);
    await waitFor("an empty field", async () => (await comment.inputValue()) === "");
  });

  test("on a phone an operator acknowledges, shelves and unshelves, and cannot write a limit", async () => {
    await drive("00", 5, 1);
    const page = await open("", { ...PHONE, timezoneId: "UTC" });
    await button(page, "Log in").tap();
    await page.getByLabel("Name").fill("operator");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.keyboard.press("Enter");
    await shows(page.getByRole("banner"), /\soperator\s+Log out/);
    const overflows = () =>
      page
        .locator("html, .scroll")
        .evaluateAll((all) => all.some((each) => each.scrollWidth > each.clientWidth));
    const acknowledge = button(page, "Acknowledge Card0.AI.00.Alarm");
    const box = (await acknowledge.boundingBox())!;
    expect([box.x + box.width <= 390, await overflows()]).toEqual([true, false]);
    await acknowledge.tap();
    await becomes("AI.00.Alarm.Unacknowledged", false);

    await button(page, "Shelve Card0.AI.00.Alarm").tap();
    await page.getByLabel("How long").selectOption("For 2 h");
    const before = Date.now();
    await button(page, "Shelve").tap();
    const [, end] = await shows(rowOf(page, "img"), /Active\. Shelved until ([\d :-]+)\./);
    const start = Date.parse(`${end}Z`) - 7_200_000;
    expect(start > before - 2000 && start <= Date.now() + 1000).toBe(true);
    await button(page, "Unshelve Card0.AI.00.Alarm").tap();
    await becomes("AI.00.Alarm.Shelved", false);

    await button(page, "Shelve an alarm…").tap();
    await page.getByRole("dialog").getByRole("combobox").first().selectOption("Card1.AI.00.Alarm");
    await page.getByLabel("How long").selectOption("once");
    await button(page, "Shelve").tap();
    await shows(rowOf(page, "PT-7"), /Not active\. Shelved until it next clears/);

    await button(page, "Limits").tap();
    expect(await page.getByLabel("High limit of LT-1", { exact: true }).isDisabled()).toBe(true);
    expect(await overflows()).toBe(false);
  });

  test("an engineer writes the limits of any card and of a calculated signal", async () => {
    const page = await open("&tab=limits");
    const limit = (name: string) => page.getByLabel(name, { exact: true });
    async function enter(name: string, text: string): Promise<void> {
      await limit(name).fill(text);
      await limit(name).press("Enter");
    }
    const inForce = (path: string) => web.core.registry.points.get(path).reading.value;
    await enter("Low limit of PT-7", "-2,5");
    await shows(rowOf(page, "PT-7"), /Settings: -3/);
    await enter("High limit of Twice", "450");
    await shows(rowOf(page, "Twice"), /%[^]*Settings: 500/);
    expect(["Card1.AI.00.Alarm.LowLimit", "Twice.Alarm.HighLimit"].map(inForce)).toEqual([
      -2.5, 450,
    ]);

    await enter("High limit of LT-1", "95");
    await shows(page.locator(".notice"), /must be below 90 %/);
    await web.write("AI.01.Alarm.HighLimit", 70);
    await web.write("AI.Gain", 2);
    await shows(rowOf(page, "Tank level"), /In effect: 70/);
    expect(await limit("High limit of LT-1").inputValue()).toBe("95");
    await limit("High limit of LT-1").press("Escape");
    expect(await limit("High limit of LT-1").inputValue()).toBe("70");

    await page.getByLabel("Find").fill("level tank");
    expect(await page.locator("tbody b:visible").allInnerTexts()).toEqual(["LT-1"]);
  });
});
