import { expect, jest, test } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import net, { type Socket } from "node:net";
import { withoutWaiting } from "../../server/app/terminal.js";
import { listenFailure } from "../../server/common/listening.js";
import { ClockWatch, type ClockStep } from "../../server/history/clock-steps.js";
import { AgeClock, systemUptime } from "../../server/history/writing/age-clock.js";
import { platform } from "../../server/platform/platform.js";
import { windowsClock } from "../../server/platform/windows/clock.js";
import { namedPipes } from "../../server/platform/windows/named-pipes.js";
import { backgroundOutput } from "../../server/platform/windows/terminal.js";
import { windows } from "../../server/platform/windows/windows.js";
import { waitFor } from "../support/wait.js";
import { failure } from "./as-windows.js";

const HOUR = 3_600_000;

test("a sleep is a gap in history and does not age it, and the system's jitter is no sleep", () => {
  const pc = { monotonicMs: 5000, suspendedMs: 0 };
  const clock = windowsClock(() => ({
    dateMs: () => 1e12 + pc.monotonicMs,
    suspendedMs: () => pc.suspendedMs,
  }));
  jest.spyOn(platform.clock, "dateMs").mockImplementation(clock.dateMs);
  jest.spyOn(platform.clock, "sleptMs").mockImplementation(clock.sleptMs);
  jest.spyOn(process.hrtime, "bigint").mockImplementation(() => BigInt(pc.monotonicMs * 1e6));
  const steps: ClockStep[] = [];
  const watch = new ClockWatch((step) => steps.push(step));
  const age = new AgeClock(undefined, systemUptime);

  Object.assign(pc, { monotonicMs: 6000, suspendedMs: 15 });
  const before = watch.now();
  Object.assign(pc, { monotonicMs: 6100 + HOUR, suspendedMs: HOUR });
  watch.now();
  expect(steps).toEqual([{ from: before, to: before + BigInt(HOUR) * 10_000n }]);
  expect(age.now).toBe(1100);
});

test("another run, on a PC that has been up for longer, does not age history", () => {
  const runAt = (milliseconds: number) => {
    const clock = windowsClock(() => ({ dateMs: Date.now, suspendedMs: () => 0 }));
    return () => ({ boot: clock.bootId(), milliseconds });
  };
  const saved = new AgeClock(undefined, runAt(1000)).save();
  expect(new AgeClock(saved, runAt(900 * HOUR)).now).toBe(0);
});

test("while the console blocks, lines wait in bounded memory, and they follow in order", async () => {
  const shown: string[] = [];
  let isBlocked = true;
  const console = backgroundOutput(2, {
    writeInBackground: (_descriptor, text) => void shown.push(text),
    isWritingInBackground: () => isBlocked,
  });
  const output = withoutWaiting(console);
  for (let line = 0; line < 3000; line++) output.write(`${`${line} °C`.padEnd(999)}\n`);
  expect([shown.length, console.writableLength < 1_100_000]).toEqual([1, true]);

  isBlocked = false;
  const [, lost] = await waitFor("the note", () => /^(\d+) lines were not/m.exec(shown.join("")));
  const numbers = shown.join("").match(/^\d+(?= °C)/gm)!;
  expect(numbers.map(Number)).toEqual([...Array(3000 - Number(lost)).keys()]);
});

// Linux's abstract sockets stand in for pipes.
const [PROTECTED, ORDINARY] = ["\0pci9111-protected-", "\0pci9111-ordinary-"];
const saying = (text: string) => (socket: Socket) => void socket.end(text);
async function answerAt(name: string): Promise<string> {
  const socket = (await namedPipes([PROTECTED, ORDINARY]).connect(name)) as Socket;
  return String(await once(socket, "data").finally(() => socket.destroy()));
}

test("the service gets its pipe, and the commands, though a user has taken the name first", async () => {
  const name = randomUUID();
  const user = await namedPipes([ORDINARY]).listen(name, saying("user"));
  const service = await namedPipes([PROTECTED, ORDINARY]).listen(name, saying("service"));
  expect(await answerAt(name)).toBe("service");
  for (const server of [user, service]) server?.close();
});

test("a server that may not make a protected pipe is reached through an ordinary one", async () => {
  const name = randomUUID();
  jest.spyOn(net.Server.prototype, "listen").mockImplementationOnce(function (this: net.Server) {
    process.nextTick(() => this.emit("error", failure("EADDRINUSE")));
    return this;
  });
  const server = await namedPipes([PROTECTED, ORDINARY]).listen(name, saying("user"));
  expect(await answerAt(name)).toBe("user");
  server?.close();
});

test("a denied port is explained by the ranges that Windows reserves", () => {
  jest.spyOn(platform.advice, "forDeniedPort").mockImplementation(windows.advice.forDeniedPort);
  const { message } = listenFailure(failure("EACCES"), { host: "::", port: 4840 }, "server");
  expect(message).toMatch(/reserved port 4840.* change server\.port.*excludedportrange/);
});
