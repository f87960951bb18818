// Sends one card's heartbeat. It is a worker because the page's own timers are slowed to one a
// minute in a hidden tab, and stand still while a question or the print dialog is open.
import type { HeartbeatLease } from "../messages/heartbeat.js";

export interface Order extends HeartbeatLease {
  readonly headers: Record<string, string>;
}

const LONGEST_PAUSE_MS = 1000;
const BEATS_IN_A_TIMEOUT = 4;

/** Resolves with why it has ended. A heartbeat that is lost is tried again while time remains. */
async function keepSending({ card, id, timeoutMs, headers }: Order): Promise<string> {
  const request = { method: "POST", headers, body: JSON.stringify({ card, id }) };
  let answeredAt = performance.now();
  while (performance.now() - answeredAt < timeoutMs) {
    const answer = await send(request, timeoutMs / 2).catch(() => undefined);
    if (answer && "error" in answer) return answer.error;
    if (answer) [answeredAt, timeoutMs] = [performance.now(), answer.timeoutMs];
    const pauseMs = Math.min(timeoutMs / BEATS_IN_A_TIMEOUT, LONGEST_PAUSE_MS);
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
  return `The server did not answer for ${timeoutMs} ms.`;
}

async function send(
  request: RequestInit,
  patienceMs: number,
): Promise<HeartbeatLease | { error: string }> {
  const signal = AbortSignal.timeout(Math.ceil(patienceMs));
  const response = await fetch("api/heartbeat/beat", { ...request, signal });
  return (await response.json()) as HeartbeatLease | { error: string };
}

onmessage = ({ data }: MessageEvent<Order>) => {
  // A browser does not put a tab to sleep while it holds a lock.
  void navigator.locks
    .request(data.id, () => keepSending(data))
    .then((reason) => postMessage(reason));
};
