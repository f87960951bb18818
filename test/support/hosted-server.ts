// The built server inside the test's own process, where its libraries are loaded and warm already.
// Clients still reach it over the wire. For signals, crashes and clock steps, take `startServer`.
import { PassThrough } from "node:stream";
import { prepareFolder, type ServeOptions } from "./server.js";

const built = (file: string) => importOutside(`../../dist/${file}`);

export async function hostServer(
  changes: Record<string, unknown> = {},
  options: Pick<ServeOptions, "folder" | "makesKey"> = {},
) {
  const { loadSettings } = await built("config/load.js");
  const { startLogging } = await built("app/logging.js");
  const { Server } = await built("app/server.js");
  const files = prepareFolder(changes, options);
  const settings = await loadSettings(files.configFile);
  const output = { stdout: "", stderr: "" };
  const logStream = new PassThrough({ encoding: "utf8" });
  logStream.on("data", (text) => (output.stderr += text));
  const logging = startLogging(settings.log.level, logStream);
  const server = new Server({ ...settings, configFile: files.configFile }, logging);

  let stopping: Promise<number> | undefined;
  /** Resolves with the exit code that a process would have. */
  const stop = () =>
    (stopping ??= server.stop().then(async (isClean: boolean) => {
      await logging.close();
      return isClean ? 0 : 1;
    }));
  atEndOfFile(async () => {
    if ((await stop()) !== 0) throw new Error(`The server did not stop cleanly:\n${output.stderr}`);
  });

  output.stdout = `${(await server.start()).join("\n")}\n`;
  const [url = ""] = /opc\.tcp:\S+/.exec(output.stdout) ?? [];
  return { url, ...files, output, stop, core: server.core };
}

export type HostedServer = Awaited<ReturnType<typeof hostServer>>;
