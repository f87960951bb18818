// The messages that a client has not acknowledged, kept for Republish (Part 4, 5.14.1.1).
import type { NotificationMessage } from "node-opcua";

const MOST_MESSAGES = 100;

export class SentMessages {
  discardedCount = 0;
  /** By sequence number, the oldest first. */
  private readonly kept = new Map<number, { message: NotificationMessage; bytes: number }>();
  private bytes = 0;

  get count(): number {
    return this.kept.size;
  }

  get sequenceNumbers(): number[] {
    return [...this.kept.keys()];
  }

  /** Drops the oldest messages, to leave no more than `mostBytes`. The newest always stays. */
  add(message: NotificationMessage, bytes: number, mostBytes: number): void {
    for (const oldest of this.kept.keys()) {
      if (this.count < MOST_MESSAGES && this.bytes + bytes <= mostBytes) break;
      this.remove(oldest);
      this.discardedCount++;
    }
    this.kept.set(message.sequenceNumber, { message, bytes });
    this.bytes += bytes;
  }

  find(sequenceNumber: number): NotificationMessage | undefined {
    return this.kept.get(sequenceNumber)?.message;
  }

  /** False if it is not there. */
  remove(sequenceNumber: number): boolean {
    this.bytes -= this.kept.get(sequenceNumber)?.bytes ?? 0;
    return this.kept.delete(sequenceNumber);
  }
}
