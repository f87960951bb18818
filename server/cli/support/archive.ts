// The archive for a bug report. It is needed most when something is broken, so a part that cannot
// be made contains the error instead. Only the files listed here go in, which excludes keys and
// accounts.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { zipSync } from "fflate";
import { messageOf, UserError } from "../../common/errors.js";
import { VERSION } from "../../common/package.js";
import { storable } from "../../config/compare/compare.js";
import { loadSettings, type Settings } from "../../config/load.js";
import { thisMachine } from "../../device/backends/machine.js";
import { writeFile } from "../../export/file-output.js";
import { checkReport } from "../check.js";
import { describeCards, matchCards } from "../probe.js";
import { SettingsText } from "./settings-text.js";

/** The limit for one file. The server's own logs are smaller. */
const MOST_BYTES = 12e6;
const LOG_NAME = /^(pci9111\d*|service(\.old)?)\.log$/;

type Parts = Record<string, () => string | Promise<string>>;

/** Returns what to tell the user. */
export async function writeSupportArchive(
  config: string | undefined,
  out: string,
): Promise<string> {
  refuseOtherFile(out);
  const text = new SettingsText(config);
  const entries: Record<string, Uint8Array> = {};
  const lines: string[] = [];
  for (const [name, make] of Object.entries(partsOf(config, text))) {
    const { content, remark } = await outcomeOf(make);
    entries[name] = Buffer.from(`${text.scrub(content).trimEnd()}\n`);
    lines.push(`  ${name}${remark}`);
  }
  await writeFile(out, (sink) => sink.append(zipSync(entries)));
  return [
    `Wrote ${out}, with:`,
    ...lines,
    "The archive holds no key or password. It does name your signals, users and computers, so read it before you send it.",
  ].join("\n");
}

async function outcomeOf(make: Parts[string]): Promise<{ content: string; remark: string }> {
  try {
    return { content: await make(), remark: "" };
  } catch (error) {
    return { content: messageOf(error), remark: " (holds an error)" };
  }
}

/** A slip such as `--out plant.yaml` must not overwrite the settings. */
function refuseOtherFile(out: string): void {
  if (out !== "-" && (/\.zip$/i.test(out) || !fs.existsSync(out))) return;
  throw new UserError(
    `--out: got ${JSON.stringify(out)}; expected a new file or a .zip file, such as support.zip`,
    2,
  );
}

function partsOf(config: string | undefined, text: SettingsText): Parts {
  const { dataDir } = text;
  const settings = () => loadSettings(config);
  const inForce = path.join(dataDir, "settings-in-force.json");
  return {
    "versions.txt": versions,
    "settings.yaml": () => text.withoutSecrets(),
    "settings-as-read.json": () => JSON.stringify(storable(settings()), undefined, 2),
    ...(fs.existsSync(inForce) && { "settings-in-force.json": () => endOfFile(inForce) }),
    "check.txt": () => checkReport(settings(), config),
    "probe.txt": () => probeReport(settings),
    "data-folder.txt": () => folderListing(dataDir),
    // The Windows service keeps its log beside the settings.
    ...logsIn(path.dirname(config ?? ".")),
    ...logsIn(path.join(dataDir, "logs")),
  };
}

function versions(): string {
  const cpus = os.cpus();
  const megabytes = (bytes: number) => `${Math.round(bytes / 1e6)} MB`;
  return [
    `pci9111-opcua ${VERSION}`,
    `Node ${process.versions.node}, V8 ${process.versions.v8}, OpenSSL ${process.versions.openssl}`,
    `${os.type()} ${os.release()} ${os.arch()}, ${os.version()}`,
    `${cpus.length} × ${cpus[0]?.model ?? "unknown processor"}`,
    `Memory: ${megabytes(os.totalmem())}, of which ${megabytes(os.freemem())} are free`,
    `Time: ${new Date().toISOString()}, in the zone ${Intl.DateTimeFormat().resolvedOptions().timeZone}`,
    `The PC has run for ${Math.round(os.uptime() / 3600)} h`,
  ].join("\n");
}

async function probeReport(load: () => Settings): Promise<string> {
  let library: string | undefined;
  let match: string;
  try {
    const settings = load();
    library = settings.cards.find((card) => card.library !== undefined)?.library;
    match = matchCards(settings, thisMachine);
  } catch (error) {
    match = messageOf(error);
  }
  return `${await describeCards(thisMachine, library, { mayOpen: false })}\n\n${match}`;
}

/** File names, sizes and times, which show the state of history. */
function folderListing(dataDir: string): string {
  const { bavail, bsize } = fs.statfsSync(dataDir);
  const entriesOf = (folder: string) =>
    fs.readdirSync(path.join(dataDir, folder)).flatMap((entry) => {
      const name = path.join(folder, entry);
      const status = fs.lstatSync(path.join(dataDir, name), { throwIfNoEntry: false });
      return status ? `${status.mtime.toISOString()}\t${status.size}\t${name}` : [];
    });
  const ofHistory = fs.existsSync(path.join(dataDir, "history")) ? entriesOf("history") : [];
  const heading = `${dataDir}, on a disk with ${bavail * bsize} bytes free`;
  return [heading, ...entriesOf(""), ...ofHistory].join("\n");
}

function logsIn(folder: string): Parts {
  try {
    const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
    const logs = names.filter((name) => LOG_NAME.test(name));
    return Object.fromEntries(
      logs.map((name) => [`logs/${name}`, () => endOfFile(path.join(folder, name))]),
    );
  } catch (error) {
    return { "logs/unreadable.txt": () => Promise.reject(error as Error) };
  }
}

function endOfFile(file: string): string {
  const descriptor = fs.openSync(file, "r");
  try {
    const { size } = fs.fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(size, MOST_BYTES));
    const length = fs.readSync(descriptor, bytes, 0, bytes.length, size - bytes.length);
    return bytes.toString("utf8", 0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}
