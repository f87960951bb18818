/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment -- winston declares its transports as interfaces. */
import fs from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import winston from "winston";
import { messageOf } from "../common/errors.js";
import type { Log } from "../common/log.js";
import { platform } from "../platform/platform.js";
import { LogFile } from "./log-file.js";
import { withoutWaiting } from "./terminal.js";

const ROTATION = { fileBytes: 10_000_000, filesKept: 5 };
const LEVELS = ["error", "warn", "info", "debug"];

export interface Logging {
  readonly log: Log;
  /** Tells whether a line of this level is logged at present. */
  shows(level: string): boolean;
  setLevel(level: string): void;
  /** Adds rotating files, if it can. Call it once the data folder is known to be this server's. */
  writeFiles(dataDir: string): void;
  /** Resolves when every line is in its file. */
  close(): Promise<void>;
}

/** Escapes line breaks and terminal control codes, so that no client can forge a log line. */
export function oneLine(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A stack trace keeps its line breaks. Each further line gets a prefix that no log entry has. */
export function entryText(level: string, message: string): string {
  const lines = level === "error" ? message.split("\n") : [message];
  return lines.map(oneLine).join("\n    | ");
}

function checkWritable(file: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  platform.files.checkAccess(path.dirname(file), fs.constants.W_OK);
  fs.closeSync(fs.openSync(file, "a"));
}

/** Logs to standard error, so that standard output carries only the server's addresses. */
export function startLogging(level: string, output: Writable = process.stderr): Logging {
  const stream = withoutWaiting(output);
  // winston filters by level as a line leaves its queue, when a reload may have changed the level.
  let leastSevere = LEVELS.indexOf(level);
  const shows = (lineLevel: string): boolean => LEVELS.indexOf(lineLevel) <= leastSevere;
  const logger = winston.createLogger({
    level: "debug",
    format: winston.format.printf((line) => {
      const head = `${new Date().toISOString()} ${line.level.padEnd(5)} ${String(line.component)}`;
      return `${head}: ${entryText(line.level, String(line.message))}`;
    }),
    transports: [new winston.transports.Stream({ stream })],
  });
  // A full disk or a closed pipe must not stop acquisition.
  logger.on("error", () => undefined);
  let file: LogFile | undefined;

  function named(component: string): Log {
    const at = (lineLevel: string) => (message: string) => {
      if (logger.writable && shows(lineLevel)) logger.log({ level: lineLevel, message, component });
    };
    return { error: at("error"), warn: at("warn"), info: at("info"), debug: at("debug"), named };
  }

  return {
    log: named("server"),
    shows,
    setLevel(next) {
      leastSevere = LEVELS.indexOf(next);
    },
    writeFiles(dataDir) {
      const filename = path.join(dataDir, "logs", "pci9111.log");
      try {
        checkWritable(filename);
      } catch (error) {
        named("server").warn(
          `Cannot write the log file, so the log goes to standard error only: ${messageOf(error)}`,
        );
        return;
      }
      file = new LogFile(filename, ROTATION);
      logger.add(new winston.transports.Stream({ stream: file }));
    },
    close: () =>
      new Promise((resolve) => {
        logger.once("finish", () => (file ? file.end(resolve) : resolve()));
        setTimeout(resolve, 2000).unref();
        logger.end();
      }),
  };
}
