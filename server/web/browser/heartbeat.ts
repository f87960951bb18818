// The heartbeats that this page has taken over, and the bar that shows them below every view.
import type { HeartbeatLease } from "../messages/heartbeat.js";
import { post, postHeaders } from "./api.js";
import { button, el } from "./dom.js";
import { timeText } from "./format.js";
import type { Order } from "./heartbeat-worker.js";
import { attempt } from "./notice.js";

/** Names the cards whose heartbeat this tab sends, so that a reloaded page can say what ended. */
const SENDING_KEY = "heartbeats";
const RELEASE_LIMIT_MS = 15_000;
const CONSEQUENCE = "The watchdog will trip unless another client sends the heartbeat.";

interface Sending {
  readonly worker: Worker;
  readonly order: Order;
}

/** The part of Trusted Types that is used here, which not every browser has. */
interface Policies {
  createPolicy(
    name: string,
    rules: { createScriptURL(): string },
  ): { createScriptURL(url: string): string };
}

const WORKER_FILE = "heartbeat-worker.js";
const workerAddress =
  (globalThis as { trustedTypes?: Policies }).trustedTypes
    ?.createPolicy("heartbeat", { createScriptURL: () => WORKER_FILE })
    .createScriptURL("") ?? WORKER_FILE;

/** This is only for the other consoles and the journal. If it is lost, the server notices the silence. */
async function tellOfEnd({ card, id, headers }: Order): Promise<void> {
  const request = { method: "POST", headers, body: JSON.stringify({ card, id }), keepalive: true };
  const signal = AbortSignal.timeout(RELEASE_LIMIT_MS);
  await fetch("api/heartbeat/release", { ...request, signal }).catch(() => undefined);
}

class Heartbeats {
  readonly element = el("div", { className: "heartbeats", role: "log", ariaLabel: "Heartbeat" });
  private readonly sending = new Map<string, Sending>();
  private readonly lines = new Map<string, HTMLElement>();

  constructor() {
    for (const card of sessionStorage.getItem(SENDING_KEY)?.split(",") ?? [])
      this.showEnd(card, "has ended, because the page was left or reloaded.");
    sessionStorage.removeItem(SENDING_KEY);
    addEventListener("beforeunload", (event) => {
      if (this.sending.size > 0) event.preventDefault();
    });
    addEventListener("pagehide", () => {
      for (const card of this.sending.keys()) void this.release(card, "The page was left.", true);
    });
  }

  isSending(card: string): boolean {
    return this.sending.has(card);
  }

  async take(card: string): Promise<void> {
    await attempt(async () => {
      const lease = (await post("heartbeat/take", { card })) as HeartbeatLease;
      this.sending.get(card)?.worker.terminate();
      this.start({ ...lease, headers: postHeaders() });
    });
  }

  /** Asks the user first. Resolves with true if this page no longer sends any heartbeat. */
  async releaseForLogout(): Promise<boolean> {
    const cards = [...this.sending.keys()];
    if (cards.length === 0) return true;
    if (!confirm(`Logging out ends the heartbeat of ${cards.join(", ")}. ${CONSEQUENCE}`))
      return false;
    await Promise.all(cards.map((card) => this.release(card, "You logged out.")));
    return true;
  }

  private start(order: Order): void {
    const { card } = order;
    const worker = new Worker(workerAddress, { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<string>) => void this.release(card, data);
    worker.onerror = () => void this.release(card, "The browser could no longer send it.");
    worker.postMessage(order);
    this.sending.set(card, { worker, order });
    this.remember();
    const stop = () =>
      confirm(`Stop sending the heartbeat of ${card}? ${CONSEQUENCE}`) &&
      this.release(card, "You stopped it.");
    const text = `This page sends the heartbeat of ${card}. Keep it open.`;
    this.show(card, el("p", "warn", text, button("Stop", stop, `Stop the heartbeat of ${card}`)));
  }

  private async release(card: string, reason: string, isLeaving = false): Promise<void> {
    const sending = this.sending.get(card);
    if (!sending) return;
    // A page that is being left has little time, so this comes first.
    const told = tellOfEnd(sending.order);
    sending.worker.terminate();
    this.sending.delete(card);
    if (!isLeaving) this.remember();
    this.showEnd(card, `ended at ${timeText(Date.now()).slice(11)}. ${reason}`);
    await told;
  }

  private remember(): void {
    if (this.sending.size === 0) sessionStorage.removeItem(SENDING_KEY);
    else sessionStorage.setItem(SENDING_KEY, [...this.sending.keys()].join());
  }

  private showEnd(card: string, how: string): void {
    const dismiss = button("Dismiss", () => line.remove(), `Dismiss the heartbeat of ${card}`);
    const line = el("p", "bad", `This page's heartbeat for ${card} ${how}`, dismiss);
    this.show(card, line);
  }

  private show(card: string, line: HTMLElement): void {
    const former = this.lines.get(card);
    if (former?.parentNode) former.replaceWith(line);
    else this.element.append(line);
    this.lines.set(card, line);
  }
}

export const heartbeats = new Heartbeats();
