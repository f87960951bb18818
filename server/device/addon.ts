import { types } from "node:util";
import { loadAddon } from "../common/addon.js";
import { codeOf, Refusal, type RefusalCode } from "../common/errors.js";
import type {
  CardCommands,
  CardEvent,
  CardSource,
  NativeCard,
  Opened,
  Opening,
  OpenOptions,
} from "./addon-types.js";

export type * from "./addon-types.js";

/** One card's thread, as native/binding/card_binding.cpp exports it. */
interface CardHandle extends Opening {
  open(source: CardSource, options: OpenOptions): Promise<Opened>;
  command(name: keyof CardCommands, ...args: unknown[]): Promise<unknown>;
  /** The next few events; settles the command that follows them. Undefined when none is left. */
  take(): CardEvent[] | undefined;
  makeSafe(): boolean;
  close(): Promise<void>;
  /** Ends the thread, closing the card if need be, and lets the process exit. */
  release(): void;
}

interface CardPart {
  /** `onReady` is called when there is something to take, and not again until all is taken. */
  CardHandle: new (onReady: () => void) => CardHandle;
}

const REFUSAL_CODES: readonly RefusalCode[] = [
  "outOfRange",
  "invalidArgument",
  "invalidState",
  "notSupported",
  "accessDenied",
  "deviceFailure",
  "timeout",
];

/** Turns an error of the addon into a Refusal. Any other is a fault, and is returned as it is. */
export function asRefusal(error: unknown): unknown {
  const code = REFUSAL_CODES.find((known) => known === codeOf(error));
  // Under Jest, the addon's errors come from another realm and fail `instanceof Error`.
  return code && types.isNativeError(error) ? new Refusal(code, error.message) : error;
}

const openHandles = new Set<CardHandle>();

// Node runs no clean-up hooks of an addon after process.exit() or an uncaught error.
function releaseAll(): void {
  for (const handle of openHandles) handle.makeSafe();
  for (const handle of openHandles) handle.release();
}

function hold(handle: CardHandle): void {
  if (openHandles.size === 0) process.on("exit", releaseAll);
  openHandles.add(handle);
}

function release(handle: CardHandle): void {
  handle.release();
  openHandles.delete(handle);
  if (openHandles.size === 0) process.off("exit", releaseAll);
}

/**
 * Opens a card on a thread of its own and writes the initial outputs. `onEvent` gets everything
 * that happens, in order, beginning with "outputs" and "inputs" before this resolves.
 */
export async function openCard(
  source: CardSource,
  options: OpenOptions,
  onEvent: (event: CardEvent) => void,
  onOpening?: (opening: Opening) => void,
): Promise<NativeCard> {
  // setImmediate makes an error in `onEvent` an uncaught one. The addon's callback would drop it.
  const handle = new (loadAddon<CardPart>().CardHandle)(() => setImmediate(deliver));
  function deliver(): void {
    const events = handle.take();
    if (!events) return;
    // A backlog is worked off in slices, so that clients are served in between.
    setImmediate(deliver);
    deliverAll(events, onEvent);
  }
  hold(handle);
  try {
    const opened = handle.open(source, options);
    onOpening?.(handle);
    return cardOn(handle, await opened);
  } catch (error) {
    release(handle);
    throw asRefusal(error);
  }
}

/** If the listener throws, later events are still delivered: they may report the safe outputs. */
function deliverAll(events: readonly CardEvent[], onEvent: (event: CardEvent) => void): void {
  const faults: unknown[] = [];
  for (const event of events) {
    try {
      onEvent(event);
    } catch (error) {
      faults.push(error);
    }
  }
  if (faults.length > 0) throw faults[0];
}

function cardOn(handle: CardHandle, opened: Opened): NativeCard {
  const command = <Name extends keyof CardCommands>(name: Name) =>
    (async (...args: unknown[]) => {
      try {
        return await handle.command(name, ...args);
      } catch (error) {
        throw asRefusal(error);
      }
    }) as CardCommands[Name];
  let closing: Promise<void> | undefined;
  return {
    ...opened,
    start: command("start"),
    stop: command("stop"),
    setDeliveryInterval: command("setDeliveryInterval"),
    readOnce: command("readOnce"),
    readInputs: command("readInputs"),
    setPollInterval: command("setPollInterval"),
    writeOutputs: command("writeOutputs"),
    pulseDigital: command("pulseDigital"),
    rampAnalog: command("rampAnalog"),
    setRampRate: command("setRampRate"),
    endRamp: command("endRamp"),
    setSafeOutputs: command("setSafeOutputs"),
    setFallbacks: command("setFallbacks"),
    setHolds: command("setHolds"),
    feedWatchdog: command("feedWatchdog"),
    retimeWatchdog: command("retimeWatchdog"),
    programCounter: command("programCounter"),
    readCounter: command("readCounter"),
    latchCounter: command("latchCounter"),
    stopCounter: command("stopCounter"),
    setInterruptSources: command("setInterruptSources"),
    readInterrupts: command("readInterrupts"),
    clearInterrupts: command("clearInterrupts"),
    watchExternalEdges: command("watchExternalEdges"),
    readRegisters: command("readRegisters"),
    makeSafe: () => handle.makeSafe(),
    close: () =>
      (closing ??= handle.close().then(() => {
        release(handle);
      })),
  };
}
