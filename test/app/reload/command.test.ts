// The way from `pci9111 reload` to its server, with a stand-in for the reloader.
import { afterEach, expect, jest, test } from "@jest/globals";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, statSync, symlinkSync } from "node:fs";
import type { Socket } from "node:net";
import path from "node:path";
import { askToReload } from "../../../server/app/reload/command-client.js";
import { answerCommands } from "../../../server/app/reload/command-listener.js";
import { asLine, receive } from "../../../server/app/reload/command-protocol.js";
import { unixSockets as localTransport } from "../../../server/platform/linux/unix-sockets.js";
import { namedPipes } from "../../../server/platform/windows/named-pipes.js";
import type { ReloadAnswer } from "../../../server/face/face.js";
import { memoryLog } from "../../support/log.js";
import { scratchFolder } from "../../support/scratch.js";
import { writeSettings } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";

const DONE: ReloadAnswer = { outcome: "applied", lines: ["Done"] };
const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

async function listening(folder = scratchFolder()) {
  const file = writeSettings({}, folder);
  const request = jest.fn(async (): Promise<ReloadAnswer> => DONE);
  const log = memoryLog();
  const stop = await answerCommands({ dataDir: path.join(folder, "data") }, { file, request }, log);
  stops.push(stop);
  expect(log.lines).toEqual([]);
  const connect = async () =>
    ((await localTransport.connect(`file ${file}`)) as Socket).on("error", () => undefined);
  return { file, request, stop, connect };
}

test("a server is found by a path of any length, and through a link", async () => {
  const deep = path.join(scratchFolder(), ...Array(5).fill("é".repeat(100)));
  mkdirSync(deep, { recursive: true });
  const { file } = await listening(deep);
  expect(await askToReload(path.relative(".", file))).toEqual(DONE);
  const link = path.join(scratchFolder(), "link.yaml");
  symlinkSync(file, link);
  expect(await askToReload(link)).toEqual(DONE);
});

test("of two servers, only the one of the given file is asked", async () => {
  const [first, second] = [await listening(), await listening()];
  await askToReload(second.file);
  expect([first, second].map(({ request }) => request.mock.calls.length)).toEqual([0, 1]);
});

test("a client that dies before its request is whole asks for nothing; after that, it goes ahead", async () => {
  const { file, request, connect } = await listening();
  const line = asLine({ version: 1, file, user: "anna" });
  const early = await connect();
  await once(early.resume().end(line.slice(0, -1)), "close");
  expect(request).not.toHaveBeenCalled();

  const late = await connect();
  request.mockImplementationOnce(() => once(late.destroy(), "close").then(() => DONE));
  late.write(line);
  await waitFor("the request", () => request.mock.calls.length === 1);
  expect(await askToReload(file)).toEqual(DONE);
});

test("a request that is garbled, endless or of another release asks for nothing", async () => {
  const { file, request, connect } = await listening();
  for (const text of ["reload\n", "x".repeat(20_000)]) {
    const socket = await connect();
    socket.write(text);
    await expect(receive(socket, 1000)).rejects.toThrow();
  }
  const socket = await connect();
  socket.write(asLine({ version: 2, file, user: "anna" }));
  expect(await receive(socket, 1000)).toMatchObject({ outcome: "failed" });
  socket.destroy();
  expect(request).not.toHaveBeenCalled();
});

test("a server that ends before it answers does not pass for one that changed nothing", async () => {
  const { file, request, stop } = await listening();
  request.mockImplementation(() => new Promise(stop));
  await expect(askToReload(file)).rejects.toThrow("Its log says whether it has reloaded");
});

test("the socket is in a folder that no other user can enter", async () => {
  const server = await localTransport.listen(randomUUID(), () => undefined);
  const { mode, uid } = statSync(path.dirname(server!.address() as string));
  server!.close();
  expect([mode & 0o777, uid]).toEqual([0o700, process.getuid!()]);
});

// Linux's abstract sockets stand in for pipes: they too have no file, and end with their server.
test.each([
  ["Unix sockets", localTransport],
  ["named pipes", namedPipes(["\0pci9111-test-"])],
])("%s give a name to one server at a time", async (_, transport) => {
  const name = randomUUID();
  const greet = (socket: Socket) => socket.on("error", () => undefined).end(asLine(DONE));
  expect(typeof (await transport.connect(name))).toBe("string");
  const server = await transport.listen(name, greet);
  stops.push(() => server?.close());
  expect(await transport.listen(name, greet)).toBeUndefined();
  const socket = (await transport.connect(name)) as Socket;
  expect(await receive(socket, 1000)).toEqual(DONE);
  socket.destroy();
  await once(server!.close(), "close");
  expect(typeof (await transport.connect(name))).toBe("string");
});
