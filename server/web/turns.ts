// All consoles together do one piece of work on history at a time, so OPC UA's reads keep their share.
import { Refusal } from "../common/errors.js";
import { KeyedQueue } from "../common/keyed-queue.js";
import { HttpError, type Call } from "./request.js";

const MOST_WAITING = { reads: 16, exports: 1 };
const TIME_LIMIT_MS = 20_000;

export class Turns {
  private readonly queue = new KeyedQueue();

  /** `checkWanted` throws once the browser has left or has waited too long. */
  take<T>(
    kind: keyof typeof MOST_WAITING,
    { request }: Call,
    work: (checkWanted: () => void) => Promise<T>,
  ): Promise<T> {
    if (this.queue.length(kind) >= MOST_WAITING[kind]) {
      throw new HttpError(429, `The console is busy with other ${kind}. Try again in a moment.`);
    }
    const deadline = performance.now() + TIME_LIMIT_MS;
    function checkWanted(): void {
      if (!request.socket.destroyed && performance.now() < deadline) return;
      throw new Refusal(
        "timeout",
        "Reading history took too long. Choose fewer signals or a shorter time range.",
      );
    }
    return this.queue.take(kind, () => {
      checkWanted();
      return work(checkWanted);
    });
  }
}
