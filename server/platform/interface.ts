import type { Writable } from "node:stream";
import type { Transport } from "./transport.js";

/** All that differs between Linux and Windows. */
export interface Platform {
  readonly name: "linux" | "windows";
  /** Quoted if need be, so that it can be pasted into a shell. */
  shellWord(text: string): string;
  /** The name of the user that runs this process. */
  userName(): string;
  /** Makes timers keep to about a millisecond, for as long as the process runs. */
  useFineTimers(): void;
  readonly stopping: Stopping;
  readonly terminal: Terminal;
  readonly clock: Clock;
  readonly files: Files;
  readonly secrets: Secrets;
  readonly advice: Advice;
  /** Carries `reload` to its server. */
  readonly transport: Transport;
}

export interface Stopping {
  /** The signals that end the process at once, unless they are handled. */
  readonly signals: readonly NodeJS.Signals[];
  /** The system may end the process a few seconds after it has asked it to stop. */
  readonly isUrgent: boolean;
  /** Whether SIGHUP means reload. Ask at the start: a terminal that hung up is no longer a TTY. */
  hangUpReloads(): boolean;
}

export interface Terminal {
  /** A stream to the same place whose writes never block. It may be the one that was given. */
  nonBlocking(stream: Writable & { fd?: number }): Writable;
  /** Gives those streams a moment to write what they have buffered, before the process exits. */
  flush(): Promise<void>;
}

export interface Clock {
  /** The system clock, in whole milliseconds since 1970. */
  dateMs(): number;
  /** How much of the monotonic clock's time the PC has slept. It changes only with a sleep. */
  sleptMs(): number;
  /** Never the same after a reboot or on another PC. It may also change within one boot. */
  bootId(): string;
}

export interface Files {
  /** Whether the error may only mean that another program has the file open. */
  isInUse(error: unknown): boolean;
  /** Whether another program has the file open in a way that prevents this use. */
  isLocked(file: string, use: "read" | "write"): boolean;
  /** Throws unless this user has all of `mode`, which is made of `R_OK`, `W_OK` and `X_OK`. */
  checkAccess(entry: string, mode: number): void;
  /** Puts a file's content, or the names in a folder, on the disk, as far as the system can. */
  syncToDisk(fileOrFolder: string): void;
  syncFolder(folder: string): Promise<void>;
  /** Returns only if the name is gone. */
  deleteLarge(file: string): void;
  /** The same for all spellings of one absolute path. */
  pathKey(file: string): string;
  /** An absolute path as a relative one, which can be put below another folder. */
  withoutRoot(file: string): string;
}

/** Keeps keys and accounts from the PC's ordinary users. Their modes are set as they are made. */
export interface Secrets {
  /** Lets the server's user, and no ordinary one, use a file or folder that was just made. */
  protectNew(entry: string): Promise<void>;
  /**
   * Where a folder's mode has no effect (Windows), restricts access by other means, if possible.
   */
  protectFolder(folder: string): void;
  isOpenToOthers(file: string): Promise<boolean>;
  /** Does nothing if the file is not there, or this user may not change it. */
  closeToOthers(file: string): Promise<void>;
}

/** Parts of messages. */
export interface Advice {
  /** Such as ", which belongs to root". It may be empty. */
  whose(entry: string): string;
  /** Advice on how to get access to `target`, after access to `entry` was denied. */
  forDeniedFile(entry: string, target: string): string;
  readonly forReadOnlyDisk: string;
  /** `key` is the setting that names the port. */
  forDeniedPort(port: number, key: string): string;
  /** A sentence on how to close a key to other users. */
  forOpenKey(file: string): string;
  /** Such as "run: sudo COMMAND". */
  runAsAdministrator(command: string): string;
}
