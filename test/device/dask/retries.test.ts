import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { Refusal, UserError } from "../../../server/common/errors.js";
import { Connection } from "../../../server/device/connection.js";
import { PROMPT_RETRIES, Retries, SPARING_RETRIES } from "../../../server/device/retries.js";
import { memoryLog } from "../../support/log.js";

const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

async function attemptsIn(spanMs: number, error: Error, policy = SPARING_RETRIES) {
  const log = memoryLog();
  const opener = jest.fn(() => Promise.reject(error));
  const connection = new Connection("Card0", log, opener, new Retries(policy));
  await connection.open([]);
  await jest.advanceTimersByTimeAsync(spanMs);
  await connection.close();
  return { attempts: opener.mock.calls.length, lines: log.lines };
}

test("a card whose opening fails is opened once an hour in the end, and the log says so", async () => {
  const { attempts, lines } = await attemptsIn(48 * HOUR_MS, new Refusal("deviceFailure", "Gone."));
  expect(attempts).toBeGreaterThan(48);
  expect(attempts).toBeLessThan(48 + 20);
  expect(lines.length).toBeLessThan(10);
  expect(lines.at(-1)).toMatch(/next try is in 60 min, or when the server is restarted/);
});

test.each([
  ["a missing library", new UserError("No library."), SPARING_RETRIES],
  ["a lock that is held", new Refusal("invalidState", "In use."), SPARING_RETRIES],
  ["a missing card of another back end", new Refusal("deviceFailure", "Gone."), PROMPT_RETRIES],
])("%s moves no output, so it is tried twice a second", async (_, error, policy) => {
  expect(await attemptsIn(MINUTE_MS, error, policy)).toEqual({ attempts: 121, lines: [] });
});

test("failures soon after each opening lengthen the wait, and a long spell of work ends that", () => {
  const retries = new Retries(SPARING_RETRIES);
  const waits = Array.from({ length: 6 }, () => retries.afterFailure(MINUTE_MS));
  expect(waits).toEqual([500, 500, 500, 1000, 2000, 4000]);
  expect(retries.afterFailedOpening(false)).toBe(500);
  expect(retries.afterFailure(MINUTE_MS)).toBe(8000);
  expect(retries.afterFailure(HOUR_MS)).toBe(500);
});

test.each(["Card0: No library.", "No library."])("%s names the card once", async (text) => {
  const opener = () => Promise.reject(new UserError(text));
  const connection = new Connection("Card0", memoryLog(), opener, new Retries(PROMPT_RETRIES));
  const messages: string[] = [];
  connection.events.subscribe(({ message }) => messages.push(message));
  await connection.open([]);
  expect(connection.health.value).toMatchObject({ reason: "No library." });
  expect(messages).toEqual(["Card0 is offline: No library."]);
  await connection.close();
});

test("what a card reports during an opening that then fails does not stay Good", async () => {
  const told: string[] = [];
  const opener = (onEvent) => {
    onEvent({ type: "outputs" });
    return Promise.reject(new Refusal("deviceFailure", "Gone."));
  };
  const connection = new Connection("Card0", memoryLog(), opener, new Retries(SPARING_RETRIES));
  await connection.open([{ handle: () => told.push("Good"), lost: () => told.push("Bad") }]);
  await jest.advanceTimersByTimeAsync(1000);
  await connection.close();
  expect(told).toEqual(["Good", "Bad", "Good", "Bad", "Good", "Bad"]);
});
