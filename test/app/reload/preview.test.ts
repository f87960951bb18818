import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { askToReload } from "../../../server/app/reload/command-client.js";
import { runCommand, simulatedCard, writeSettings } from "../../support/server.js";
import { startConsole, type Console } from "../../web/rig.js";

const withAlarms = (alarms: object) => ({
  web: { port: 0 },
  cards: [simulatedCard({ inputs: [{ input: 0, alarms }] })],
});
let web: Console;
beforeEach(async () => void (web = await startConsole(withAlarms({ low: -5, high: 5 }))));
afterEach(() => web.stop());

const edit = (alarms: object) => writeSettings(withAlarms(alarms), web.folder);
const preview = async () => (await web.request("/api/reload-preview")).json;
const reload = async (body: object) => (await web.request("/api/reload", { body })).json;
const highLimit = () => web.read("AI.00.Alarm.HighLimit");
const reloadsOnRecord = async () => (await web.request("/api/journal?text=reload")).json.rows;

test("a preview and a dry run change and record nothing, and their reload applies only what they listed", async () => {
  edit({ low: -5, high: 6 });
  const { lines, fingerprint } = await preview();
  expect(lines).toEqual([
    `A reload would apply 1 change from ${web.configFile}`,
    expect.stringMatching(/Card0\.AI\.00 alarms\.high: 5 -> 6/),
  ]);
  const dryRun = await runCommand(["reload", "--dry-run", "--config", web.configFile]);
  expect(dryRun).toMatchObject({ code: 0, stdout: `${lines.join("\n")}\n` });
  expect([await highLimit(), await reloadsOnRecord()]).toEqual([5, []]);

  edit({ low: -5, high: 7 });
  expect(await reload({ fingerprint })).toMatchObject({ outcome: "refused" });
  expect(await highLimit()).toBe(5);
  expect(await reloadsOnRecord()).toMatchObject([
    { message: expect.stringMatching(/failed to call Server\.Reload.*changed since you checked/) },
  ]);

  edit({ low: -5, high: 6 });
  const answer = await reload({ fingerprint });
  expect([answer.outcome, answer.lines[1], await highLimit()]).toEqual(["applied", lines[1], 6]);
});

test("a preview names what the running server would refuse, in the reload's words", async () => {
  await web.write("AI.00.Alarm.LowLimit", 4);
  edit({ low: -5, high: 3 });
  const answer = await askToReload(web.configFile, true);
  expect(answer).toEqual({
    outcome: "refused",
    lines: expect.arrayContaining([expect.stringContaining("a client has written low: 4")]),
  });
  expect(await reloadsOnRecord()).toEqual([]);
  expect(await reload({})).toEqual(answer);
});
