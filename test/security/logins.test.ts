import { beforeAll, expect, test } from "@jest/globals";
import { scryptSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Accounts } from "../../server/security/accounts.js";
import { Logins, type FailedLogin } from "../../server/security/logins.js";
import { quote } from "../../server/common/quote.js";
import { commandLine } from "../../server/security/text.js";
import { Warnings } from "../../server/security/warnings.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

const accounts = new Accounts(scratchFolder());
const fileOf = (name: string) => path.join(accounts.folder, `${name}.json`);
const scada = { origin: "opcua 10.0.0.7", application: "scada" };
const PASSWORD = "größe matters";

beforeAll(() => accounts.save("hmi", "operator", { password: PASSWORD }));

/** Logins whose delays last until the test ends them. */
function heldLogins() {
  const waits: { milliseconds: number; end: () => void }[] = [];
  const logins = new Logins(
    accounts,
    (milliseconds) => new Promise<void>((end) => waits.push({ milliseconds, end })),
  );
  const failures: FailedLogin[] = [];
  logins.failures.subscribe((failure) => failures.push(failure));
  return { logins, failures, waits, nextWait: () => waitFor("a delay", () => waits.shift()) };
}

test("a password is stored as its salted scrypt hash, and matches however it is composed", async () => {
  const text = readFileSync(fileOf("hmi"), "utf8");
  const { salt, hash, cost } = JSON.parse(text).password;
  const expected = scryptSync(PASSWORD, Buffer.from(salt, "base64"), 32, { cost, maxmem: 2 ** 26 });
  expect([hash, cost]).toEqual([expected.toString("base64"), 32768]);
  expect(text).not.toContain("matters");
  const login = await new Logins(accounts).withPassword("hmi", PASSWORD.normalize("NFD"), scada);
  expect(login?.actor).toEqual({ name: "hmi", role: "operator", origin: scada.origin });
});

test("after a wrong guess even the right password waits, but only that caller's", async () => {
  const { logins, nextWait } = heldLogins();
  expect(await logins.withPassword("hmi", "guess", scada)).toBeUndefined();
  let isAnswered = false;
  const retry = logins.withPassword("hmi", PASSWORD, scada).finally(() => (isAnswered = true));
  const delay = await nextWait();

  for (const other of [{ origin: "opcua 10.0.0.8" }, { ...scada, application: "historian" }]) {
    expect(await logins.withPassword("hmi", PASSWORD, other)).toBeDefined();
  }
  expect(isAnswered).toBe(false);
  delay.end();
  expect(await retry).toBeDefined();
});

test("the delay doubles with each new guess up to 4 s, and a crowd of guesses is turned away", async () => {
  const { logins, failures, nextWait } = heldLogins();
  await logins.withPassword("nobody", "first", scada);
  for (const longest of [250, 500, 1000, 2000, 4000, 4000]) {
    const attempt = logins.withPassword("nobody", `guess ${failures.length}`, scada);
    const delay = await nextWait();
    expect(delay.milliseconds).toBeLessThanOrEqual(longest);
    if (longest === 4000) expect(delay.milliseconds).toBeGreaterThan(500);
    delay.end();
    await attempt;
  }
  failures.length = 0;
  for (let count = 0; count < 10; count++) void logins.withPassword("nobody", `${count}`, scada);
  await waitFor("the refusals", () => failures.length === 6);
  expect(new Set(failures.map(({ reason }) => reason))).toEqual(
    new Set(["too many attempts at once"]),
  );
});

test("a client that repeats an old password does not hold up the right one", async () => {
  const { logins, waits, nextWait } = heldLogins();
  await logins.withPassword("hmi", "last year's", scada);
  for (let count = 0; count < 20; count++) void logins.withPassword("hmi", "last year's", scada);
  await waitFor("the repeats", () => waits.length === 20);
  waits.length = 0;
  const right = logins.withPassword("hmi", PASSWORD, scada);
  const delay = await nextWait();
  expect(delay.milliseconds).toBeLessThanOrEqual(250);
  delay.end();
  expect(await right).toBeDefined();
});

test("a login lapses with its account, and the old password with it", async () => {
  const logins = new Logins(accounts, () => Promise.resolve());
  await accounts.save("temp", "engineer", { password: "first password" });
  const login = (await logins.withPassword("temp", "first password", scada))!;
  expect(await logins.stillHolds(login)).toBe(true);
  await accounts.save("temp", "engineer", { password: "second password" });
  expect(await logins.stillHolds(login)).toBe(false);
  expect(await logins.withPassword("temp", "first password", scada)).toBeUndefined();
  await accounts.remove("temp");
  expect(await logins.stillHolds(login)).toBe(false);
});

test.each([
  "",
  "../hmi",
  "a/b",
  ".hidden",
  "Anonymous",
  "two words",
  "line\nbreak",
  "x".repeat(51),
])("%j cannot name an account", async (name) => {
  const saving = accounts.save(name, "observer", { password: PASSWORD });
  await expect(saving).rejects.toThrow("cannot be an account's name");
  expect(await accounts.find(name)).toBeUndefined();
});

test.each([
  ['{ "version": 2 }', "newer version"],
  ['{ "version": 1, "role": "root" }', "is damaged"],
  ["", "is damaged"],
])("the account file %j admits nobody, and spoils no other", async (content, complaint) => {
  writeFileSync(fileOf("odd"), content);
  const { logins, failures } = heldLogins();
  expect(await logins.withPassword("odd", "", scada)).toBeUndefined();
  expect(failures[0].reason).toContain(complaint);
  expect((await accounts.list()).accounts.map(({ name }) => name)).toEqual(["hmi"]);
  expect(readFileSync(fileOf("odd"), "utf8")).toBe(content);
});

test("a client's text cannot break a line, hide, or close its own quotes", () => {
  expect(quote('a"\r\n\u001b[2K\u0085\u2028\u202eb')).toBe(
    '"a\\"\\r\\n\\u001b[2K\\u{85}\\u{2028}\\u{202e}b"',
  );
  expect(quote("x".repeat(1e6))).toHaveLength(203);
  expect(commandLine("cert list", "/my plant/it's.yaml")).toBe(
    `pci9111 cert list --config '/my plant/it'\\''s.yaml'`,
  );
});

test("retries cannot fill the log, and none goes uncounted", () => {
  const log = memoryLog();
  const warnings = new Warnings(log);
  for (let count = 0; count < 1000; count++) warnings.warn("Again");
  for (let count = 0; count < 1000; count++) warnings.warn(`Name ${count}`);
  warnings.flush();
  expect(log.lines).toHaveLength(102);
  expect(log.lines.slice(-2)).toEqual([
    "warn: Again (999 more in the last minute)",
    "warn: 901 other refusals in the last minute.",
  ]);
});
