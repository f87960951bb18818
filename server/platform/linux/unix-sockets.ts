// Sockets in a folder that only the server's user, and root, can enter. That is not the data folder,
// which may be read-only, too deep for a socket's path, or unknown because the settings are invalid.
import { once } from "node:events";
import { lstat, mkdir, readdir, rm } from "node:fs/promises";
import { connect, createServer, type Server, type Socket } from "node:net";
import path from "node:path";
import { codeOf } from "../errors.js";
import { shortName, type Transport } from "../transport.js";

/** systemd makes the folder in /run for a service, because commands cannot see its private /tmp. */
const FOLDERS = [
  { parent: "/run", name: /^pci9111[\w.@-]{0,40}$/ },
  { parent: "/tmp", name: /^pci9111-\d+$/ },
];
const OTHERS = 0o077;

export const unixSockets: Transport = { listen: listenAs, connect: connectByName };

async function listenAs(
  name: string,
  onConnection: (socket: Socket) => void,
): Promise<Server | undefined> {
  const address = socketIn(await makeOwnFolder(), name);
  const other = await connectTo(address);
  other?.destroy();
  if (other) return undefined;
  // A server that was killed has left its socket behind.
  await rm(address, { force: true });
  const server = createServer(onConnection).listen(address);
  await once(server, "listening");
  return server;
}

async function connectByName(name: string): Promise<Socket | "absent" | "denied"> {
  let outcome: "absent" | "denied" = "absent";
  for (const { folder, isOwn } of await knownFolders()) {
    const mayEnter = isOwn || process.getuid?.() === 0;
    const socket = mayEnter ? await connectTo(socketIn(folder, name)) : undefined;
    if (socket) return socket;
    if (!mayEnter) outcome = "denied";
  }
  return outcome;
}

function socketIn(folder: string, name: string): string {
  return path.join(folder, `${shortName(name)}.sock`);
}

async function makeOwnFolder(): Promise<string> {
  const uid = Number(process.getuid?.());
  const given = process.env.RUNTIME_DIRECTORY ?? "";
  const isGiven = FOLDERS.some(
    ({ parent, name }) => path.dirname(given) === parent && name.test(path.basename(given)),
  );
  const folder = isGiven ? given : `/tmp/pci9111-${uid}`;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const status = await lstat(folder);
  if (status.isDirectory() && status.uid === uid && (status.mode & OTHERS) === 0) return folder;
  throw new Error(`${folder} must be a folder that this user owns, with mode 700; remove it`);
}

/** Services' folders come first, then this user's, so that no other user can impersonate them. */
async function knownFolders(): Promise<{ folder: string; isOwn: boolean }[]> {
  const folders = [];
  for (const { parent, name } of FOLDERS) {
    const found = [];
    for (const entry of await readdir(parent).catch(() => [])) {
      const folder = path.join(parent, entry);
      const status = name.test(entry) ? await lstat(folder).catch(() => undefined) : undefined;
      if (status?.isDirectory()) found.push({ folder, isOwn: status.uid === process.getuid?.() });
    }
    folders.push(...found.sort((a, b) => Number(b.isOwn) - Number(a.isOwn)));
  }
  return folders;
}

/** Undefined if nothing listens there. A link is not followed. */
async function connectTo(address: string): Promise<Socket | undefined> {
  try {
    if (!(await lstat(address)).isSocket()) return undefined;
    const socket = connect(address);
    await once(socket, "connect");
    return socket;
  } catch (error) {
    if (["ENOENT", "ECONNREFUSED"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}
