import { expect, jest, test } from "@jest/globals";
import { isoFromTicks, msFromTicks, now, ticksFromMs } from "../../server/common/time.js";

test("times print with all seven decimals, before 1970 too", () => {
  const noon = ticksFromMs(Date.UTC(2026, 0, 2, 12));
  expect(isoFromTicks(noon + 1_600n)).toBe("2026-01-02T12:00:00.0001600Z");
  expect(isoFromTicks(-1n)).toBe("1969-12-31T23:59:59.9999999Z");
});

test("the clock follows a step of the system clock", () => {
  const realNow = Date.now.bind(Date);
  const stepped = jest.spyOn(Date, "now").mockImplementation(() => realNow() - 1_800_000);
  const during = msFromTicks(now());
  stepped.mockRestore();
  expect(Math.round((msFromTicks(now()) - during) / 60_000)).toBe(30);
});
