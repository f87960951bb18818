import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import type { Page } from "playwright-core";
import { folderWithLongRamp, LONG_COUNT, msOfSample } from "../export/long-store.js";
import { parquetRows } from "../export/rig.js";
import { rampVolts } from "../history/store-rig.js";
import { hostServer } from "../support/hosted-server.js";
import { waitFor } from "../support/wait.js";
import { startConsole, type Console } from "../web/rig.js";
import { downloadedRows, openPage, shows } from "./browser.js";
import { AGED_SETTINGS, AGED_STORE, msAt, startConsoleOn } from "./stores.js";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const status = (page: Page) => page.getByRole("region", { name: "Export", exact: true });
const formats = (page: Page, name: string) =>
  page.locator(".export", { hasText: name }).locator("select");
const history = (signals: string, from: number, to: number) =>
  `/#view=history&signals=${encodeURIComponent(signals)}&span=${to - from}&to=${to}`;

async function saved(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
}

/** A link to the console that stalls the first long answer, until it is resumed or cut. */
async function stallingLink(web: Console) {
  const sockets: net.Socket[] = [];
  let stalled: { resume(): void; cut(): void } | undefined;
  const proxy = net.createServer((browser) => {
    const server = net.connect(Number(new URL(web.address).port), "127.0.0.1");
    for (const socket of [browser, server]) {
      sockets.push(socket);
      socket
        .on("error", () => undefined)
        .on("close", () => [browser, server].map((s) => s.destroy()));
    }
    browser.pipe(server).pipe(browser);
    server.on("data", () => {
      if (stalled || server.bytesRead < 10e6) return;
      server.unpipe(browser);
      stalled = { resume: () => server.pipe(browser), cut: () => browser.end() };
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  atEndOfFile(() => [proxy.close(), ...sockets.map((socket) => socket.destroy())]);
  return {
    address: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
    stall: () => waitFor("the link to stall", () => stalled),
  };
}

describe("a long ramp", () => {
  let web: Console;
  beforeAll(async () => {
    const folder = folderWithLongRamp();
    web = await startConsole({}, (settings) => hostServer(settings, { folder }));
  });
  afterAll(() => web.stop());

  async function stalledExport() {
    const link = await stallingLink(web);
    const page = await openPage(
      link.address + history("AI.00", msOfSample(0), msOfSample(LONG_COUNT)),
    );
    const downloads: unknown[] = [];
    page.on("download", (download) => downloads.push(download));
    await button(page, "Export samples").click();
    const stall = await link.stall();
    await shows(status(page), /Exporting .*\.csv\s+\d+ %, ([7-9]|1\d)\.\d MB/);
    return { page, stall, downloads };
  }

  test("60 MB show their progress, outlast a change of view, and arrive whole", async () => {
    const { page, stall } = await stalledExport();
    await page.getByRole("navigation").getByRole("link", { name: "Overview" }).click();
    const { bytes } = await saved(page, async () => stall.resume());
    expect(bytes.length).toBeGreaterThan(60e6);
    const lines = bytes.toString("latin1").trim().split("\r\n").slice(1);
    expect(lines).toHaveLength(LONG_COUNT);
    expect(lines.findIndex((line, at) => !line.endsWith(`,${rampVolts(at)},good`))).toBe(-1);
    await shows(
      status(page),
      /Saved .*: 1,100,000 rows, with no gaps\.\s+A spreadsheet shows only/,
    );
  });

  test("Cancel saves nothing, and frees the server for the next export", async () => {
    const { page, downloads } = await stalledExport();
    await button(page, "Cancel").click();
    await status(page).waitFor({ state: "detached" });
    await exportsAgain();
    expect(downloads).toEqual([]);
  });

  test("a link that breaks saves nothing, and says so", async () => {
    const { page, stall, downloads } = await stalledExport();
    stall.cut();
    await shows(status(page), /was lost during the export\. Nothing was saved\./);
    await exportsAgain();
    expect(downloads).toEqual([]);
  });

  function exportsAgain() {
    const query = `tags=Card0.AI.00.Sample&from=${msOfSample(0)}&to=${msOfSample(1)}`;
    const answer = () => web.request(`/api/samples.csv?${query}`);
    return waitFor("the next export", async () => (await answer()).status === 200);
  }

  test("samples come as WAV, with a header that counts them", async () => {
    const page = await openPage(web.address + history("AI.00", msOfSample(0), msOfSample(50_000)));
    await formats(page, "Export samples").selectOption("WAV");
    const { name, bytes } = await saved(page, () => button(page, "Export samples").click());
    expect([name.slice(-4), bytes.toString("latin1", 0, 4)]).toEqual([".wav", "RIFF"]);
    expect([bytes.readUInt32LE(4), bytes.readUInt32LE(40)]).toEqual([bytes.length - 8, 100_000]);
    expect(bytes.readInt16LE(44 + 2 * 49_999)).toBe(19_999);
  });
});

describe("on an aged store", () => {
  let web: Console;
  beforeAll(async () => void (web = await startConsoleOn(AGED_STORE, AGED_SETTINGS)));
  afterAll(() => web.stop());

  test("a table has the browser's times as summer time ends, and the command's warning", async () => {
    const address = web.address + history("AI.02", msAt(179), msAt(181));
    const page = await openPage(address, { timezoneId: "Europe/Berlin" });
    const rows = await downloadedRows(button(page, "Export table"));
    expect(rows.map(([time]) => time)).toEqual([
      "Time (Europe/Berlin)",
      "2024-10-27T02:59:00.0000000+02:00",
      "2024-10-27T02:00:00.0000000+01:00",
    ]);
    await shows(status(page), /Saved .*2 rows[^]*to one value a minute/);
  });

  test("a trend comes as Parquet, and is not offered as WAV", async () => {
    const page = await openPage(web.address + history("AI.00", msAt(29), msAt(32)));
    await formats(page, "Export trend").selectOption("Parquet");
    const { bytes } = await saved(page, () => button(page, "Export trend").click());
    expect((await parquetRows(bytes)).map((record) => record.Maximum)).toEqual([0, 5, 0]);
    expect(await formats(page, "Export trend").locator("option:enabled").allInnerTexts()).toEqual([
      "CSV",
      "CSV 1,5",
      "Parquet",
    ]);
  });

  test("expired samples give a message that says what to export", async () => {
    const page = await openPage(web.address + history("AI.00", msAt(29), msAt(32)));
    await button(page, "Export samples").click();
    await shows(status(page), /have expired\. In their place, export .* Nothing was saved\./);
  });
});
