// The real driver on its own thread, over the simulator in manual time. The thread is given one
// thing to do and is waited for, so the order of events never depends on the host's scheduler.
import { loadAddon } from "../../../dist/common/addon.js";

const addon = loadAddon();
export const { Simulator: NativeSimulator, CardHandle: NativeHandle } = addon;
const { setImmediate: realImmediate } = globalThis;
const nextTurn = () => new Promise((resolve) => realImmediate(resolve));

const EVENTS_PER_TAKE = 100;
const NO_WIRES = { extendedInputs: 0, edoInputs: 0, stuckHigh: 0, stuckLow: 0 };

/** One card, from the PC's power-on to the next cut. Its clock is the PC's monotonic clock. */
export class Card {
  isUnplugged = false;
  /** The server's hold on the card, while it has one. */
  handle;

  constructor({ model, uptimeMs, onOpened }) {
    this.onOpened = onOpened;
    this.board = new NativeSimulator({
      ...{ bits: model === "HR" ? 16 : 12, revision: 3, unipolarOutput: false, inputs: 16 },
      ...{ clockErrorPpm: 0, accessTimeUs: 0, timing: "manual", originMs: uptimeMs },
    });
    this.uptimeNs = this.board.nowNs();
  }

  setLines(digitalInputs) {
    this.board.setWiring({ ...NO_WIRES, digitalInputs, loopback: false, deadInterrupt: false });
  }

  setUnplugged(isUnplugged) {
    this.isUnplugged = isUnplugged;
    this.board.setUnplugged(isUnplugged);
    if (isUnplugged && this.handle) this.handle.isDoomed = true;
  }

  /** Time passes, and the driver keeps up. */
  async run(milliseconds) {
    const endNs = this.uptimeNs + BigInt(Math.round(milliseconds * 1e6));
    this.board.allow(milliseconds);
    await this.waitForThread();
    if (this.uptimeNs < endNs) await this.jump(Number(endNs - this.uptimeNs) / 1e6);
  }

  /** Time passes without the driver. */
  async jump(milliseconds) {
    this.board.advance(milliseconds);
    await this.waitForThread();
  }

  /** The thread of a card that has failed no longer waits on the bus, so it never seems idle. */
  async waitForThread() {
    const { handle, board } = this;
    while (!handle?.hasFailed && !board.waitUntilIdle(handle?.isDoomed ? 1 : 1000)) {
      if (handle?.isDoomed) await handle.collect();
    }
    this.uptimeNs = board.nowNs();
  }

  /** Carries out one command, and fetches what the thread has to tell. False if there was neither. */
  async work() {
    return (await this.handle?.work()) ?? false;
  }

  /** The process dies, so it cannot set the safe outputs. */
  abandon() {
    if (!this.handle) return;
    this.board.severBus();
    this.handle.release();
  }

  /** What the server gets when it makes its simulator. The pins are not the server's to set. */
  forServer() {
    const { board } = this;
    const passed = ["source", "meter", "misuse"];
    const methodOf = (_, name) => (passed.includes(name) ? board[name].bind(board) : () => {});
    return new Proxy({}, { get: methodOf });
  }
}

/** Stands between the server and the addon's CardHandle. */
export class SteppedHandle {
  isDoomed = false;
  hasFailed = false;
  commands = [];
  /** Events, and the functions that settle the commands between them. */
  queue = [];
  isAnnounced = false;

  constructor(card, onReady) {
    this.card = card;
    this.onReady = onReady;
    this.native = new NativeHandle(() => {});
    card.handle = this;
  }

  open = (...args) => this.request("open", args);
  command = (...args) => this.request("command", args);
  close = () => this.request("close", []);
  makeSafe = () => this.native.makeSafe();

  amendHolds(holds) {
    const opening = this.commands.find(({ method }) => method === "open");
    if (opening) opening.args[1] = { ...opening.args[1], holds };
  }

  release() {
    this.native.release();
    this.card.handle = undefined;
  }

  take() {
    const events = [];
    this.isAnnounced = this.queue.length > 0;
    while (this.queue.length > 0 && events.length < EVENTS_PER_TAKE) {
      const next = this.queue.shift();
      if (typeof next === "function") {
        next();
        break;
      }
      events.push(next);
    }
    return this.isAnnounced ? events : undefined;
  }

  request(method, args) {
    return new Promise((resolve, reject) => this.commands.push({ method, args, resolve, reject }));
  }

  async work() {
    const command = this.commands.shift();
    if (command) await this.carryOut(command);
    await this.collect();
    if (this.isAnnounced || this.queue.length === 0) return command !== undefined;
    this.isAnnounced = true;
    this.onReady();
    return true;
  }

  async carryOut({ method, args, resolve, reject }) {
    let outcome;
    const finish = (settle) => (result) => {
      outcome = settle;
      this.queue.push(() => settle(result));
    };
    await this.card.waitForThread();
    try {
      this.native[method](...args).then(finish(resolve), finish(reject));
    } catch (error) {
      finish(reject)(error);
    }
    if (method === "command") await this.card.waitForThread();
    for (await this.collect(); !outcome; await this.collect()) await this.news();
    await this.card.waitForThread();
    if (method === "open" && outcome === resolve) this.card.onOpened(args[1].initial);
  }

  /** Waits in real time for the thread, which may have spoken already. */
  async news() {
    await nextTurn();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.05);
  }

  async collect() {
    for (let events; (events = this.native.take());) {
      this.queue.push(...events);
      this.hasFailed ||= events.some(({ type }) => type === "failed");
      // Lets the command that ends this batch take its place in the queue.
      await undefined;
    }
  }
}
