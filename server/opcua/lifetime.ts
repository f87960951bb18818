import type { OPCUAServer } from "node-opcua";
import { withDeadline } from "../common/deadline.js";

/** node-opcua's shutdown takes milliseconds. Past this time it is taken to be stuck. */
const SHUTDOWN_MS = 1000;

/** Orders a server's initialisation, start and stop, so that a stop may come at any moment. */
export class Lifetime {
  private step: Promise<unknown> = Promise.resolve();
  private stopping: Promise<void> | undefined;
  private closeConnections: (() => void) | undefined;

  constructor(private readonly server: OPCUAServer) {}

  initialize(): Promise<void> {
    return this.run(() => this.server.initialize());
  }

  start(): Promise<void> {
    return this.run(() => this.server.start());
  }

  /** `close` frees the port and the sockets after the shutdown, even if that failed. */
  closeAtLast(close: () => void): void {
    this.closeConnections = close;
  }

  async stop(): Promise<void> {
    this.stopping ??= this.step.then(() => this.shutDown());
    await this.stopping;
  }

  private async run(step: () => Promise<void>): Promise<void> {
    this.checkNotStopped();
    const running = step();
    this.step = running.catch(() => undefined);
    await running;
    this.checkNotStopped();
  }

  private checkNotStopped(): void {
    if (this.stopping) throw new Error("The OPC UA server was stopped while it started");
  }

  private async shutDown(): Promise<void> {
    try {
      await withDeadline(this.server.shutdown(0), SHUTDOWN_MS, "node-opcua did not shut down");
    } finally {
      this.closeConnections?.();
    }
  }
}
