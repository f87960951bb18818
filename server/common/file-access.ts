// Why this user cannot use a file, and what to do about it.
import { constants, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { platform } from "../platform/platform.js";
import { codeOf, messageOf, UserError } from "./errors.js";

const { R_OK, W_OK, X_OK } = constants;
/** What the server keeps in its data folder. Files in the first list are changed in place. */
const WRITTEN = ["lock", "logs", "history"];
const REPLACED = [
  "certificates",
  "accounts",
  "outputs",
  "calibration",
  "alarms.json",
  "settings-in-force.json",
];
const DENIALS = ["EACCES", "EPERM", "EROFS"];
const FAULTS = ["EISDIR", "ENOTDIR", "ELOOP", "ENOSPC", "EDQUOT", "EFBIG", "EIO", "EBUSY"];
const DATABASE_FAULT = /^SQLITE_(CANTOPEN|READONLY|PERM|FULL|IOERR)/;

interface Obstacle {
  readonly entry: string;
  readonly verb: "read" | "write";
  readonly code: string;
}

/** Whether an error is about a file or its disk, as opposed to a fault of the program. */
export function isFileError(error: unknown): boolean {
  const code = codeOf(error) ?? "";
  // Node has no code for some errors of Windows, such as a quota that is used up.
  if (code === "UNKNOWN") return true;
  return DENIALS.includes(code) || FAULTS.includes(code) || DATABASE_FAULT.test(code);
}

/** The cause and the fix, if this user cannot use all that the server keeps in its data folder. */
export function accessProblem(dataDir: string): string | undefined {
  const [first, ...others] = obstaclesIn(dataDir);
  if (!first) return undefined;
  const more = others.length > 0 ? `, and ${others.length} more in the data folder` : "";
  return `${denial(first)}${more}. ${remedy(first, dataDir)}`;
}

/** The cause and the fix of an error for which `isFileError` is true. */
export function explainFileError(error: unknown, dataDir: string): string {
  const { path: file } = error as { path?: string };
  const code = codeOf(error) ?? "";
  if (file !== undefined && DENIALS.includes(code)) {
    const obstacle = obstacleOnWayTo(file, R_OK) ?? obstacleOnWayTo(path.dirname(file), W_OK);
    if (obstacle) return `${denial(obstacle)}. ${remedy(obstacle, dataDir)}`;
  }
  // SQLite does not say which file it could not use.
  const problem = FAULTS.includes(code) ? undefined : accessProblem(dataDir);
  if (problem) return problem;
  const place = file ?? `the data folder ${dataDir}`;
  return `Cannot use ${place} (${messageOf(error)}). ${adviceFor(error)}.`;
}

function adviceFor(error: unknown): string {
  if (platform.files.isInUse(error)) {
    return "Close any program that has it open, and check this user's rights to it";
  }
  const isMisplaced = codeOf(error) === "EISDIR" || codeOf(error) === "ENOTDIR";
  return isMisplaced
    ? "A file is where a folder should be, or the reverse. Move it elsewhere"
    : "Check the disk and its free space";
}

/** Turns a file error into a UserError, and returns any other error unchanged. */
export function asUserError(error: unknown, dataDir: string): unknown {
  return isFileError(error) ? new UserError(explainFileError(error, dataDir)) : error;
}

function* obstaclesIn(dataDir: string): Generator<Obstacle> {
  const outer = obstacleOnWayTo(dataDir, R_OK | W_OK);
  if (outer) yield outer;
  if (outer?.verb === "read") return;
  for (const name of WRITTEN) yield* obstaclesBelow(path.join(dataDir, name), R_OK | W_OK);
  for (const name of REPLACED) yield* obstaclesBelow(path.join(dataDir, name), R_OK);
}

function* obstaclesBelow(entry: string, fileAccess: number): Generator<Obstacle> {
  const isFolder = statOf(entry)?.isDirectory();
  if (isFolder === undefined) return;
  const obstacle = obstacleAt(entry, isFolder ? R_OK | W_OK | X_OK : fileAccess);
  if (obstacle) yield obstacle;
  if (obstacle || !isFolder) return;
  for (const name of readdirSync(entry).filter((each) => !each.startsWith("."))) {
    yield* obstaclesBelow(path.join(entry, name), fileAccess);
  }
}

/** If the entry is missing or cannot be examined, checks the nearest folder above it instead. */
function obstacleOnWayTo(entry: string, access: number): Obstacle | undefined {
  const status = statOf(entry);
  if (status) return obstacleAt(entry, status.isDirectory() ? access | X_OK : access);
  const parent = path.dirname(entry);
  return parent === entry ? undefined : obstacleOnWayTo(parent, access & W_OK);
}

function obstacleAt(entry: string, access: number): Obstacle | undefined {
  for (const [verb, mode] of [
    ["read", access & ~W_OK],
    ["write", access & W_OK],
  ] as const) {
    try {
      platform.files.checkAccess(entry, mode);
    } catch (error) {
      const code = codeOf(error) ?? "";
      if (DENIALS.includes(code)) return { entry, verb, code };
    }
  }
  return undefined;
}

function statOf(entry: string) {
  try {
    return statSync(entry);
  } catch {
    return undefined;
  }
}

function denial({ entry, verb, code }: Obstacle): string {
  if (code === "EROFS") return `${entry} is on a read-only disk`;
  return `The user ${platform.userName()} may not ${verb} ${entry}${platform.advice.whose(entry)}`;
}

function remedy({ entry, code }: Obstacle, dataDir: string): string {
  if (code === "EROFS") return platform.advice.forReadOnlyDisk;
  if (entry !== dataDir && isWithin(entry, dataDir)) {
    return "Set a different dataDir, or give the server's user access to that folder and its parent folders.";
  }
  return platform.advice.forDeniedFile(entry, isWithin(dataDir, entry) ? dataDir : entry);
}

/** A folder counts as within itself. */
export function isWithin(outer: string, inner: string): boolean {
  const way = path.relative(outer, inner);
  // There is no relative path to another drive, so `path.relative` then returns an absolute one.
  return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
}
