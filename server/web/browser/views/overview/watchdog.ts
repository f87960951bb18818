// A card's watchdog, and the button that takes over its heartbeat.
import { button, el, setText } from "../../dom.js";
import { durationText, NO_VALUE, type Tone } from "../../format.js";
import { heartbeats } from "../../heartbeat.js";
import type { Page } from "../../page.js";

export function watchdogState(page: Page): HTMLElement {
  const element = el("span");
  page.watch(() => {
    const [text, tone] = stateOf(page);
    setText(element, text);
    element.className = `value ${tone}`;
  });
  return element;
}

function stateOf(page: Page): [text: string, tone: Tone] {
  const timeoutMs = page.value("Watchdog.TimeoutMs");
  if (timeoutMs === null) return [NO_VALUE, "quiet"];
  if (timeoutMs === 0) return ["Off", "quiet"];
  return page.value("Watchdog.Tripped") === true ? ["Tripped", "bad"] : ["Running", ""];
}

/** The console that sends the heartbeat, unless it is this one. */
function otherSender(page: Page): string | undefined {
  const { name } = page.card;
  const sender = page.snapshot.heartbeats.find(({ card }) => card === name);
  return sender && !heartbeats.isSending(name) ? `${sender.user} (${sender.origin})` : undefined;
}

function explanation(page: Page): string {
  const timeoutMs = Number(page.value("Watchdog.TimeoutMs"));
  if (timeoutMs === 0) return "";
  if (page.value("Watchdog.Tripped") === true) return "The outputs wait for a heartbeat.";
  if (heartbeats.isSending(page.card.name)) return "This page sends the heartbeat.";
  const other = otherSender(page);
  if (other) return `The console of ${other} sends the heartbeat.`;
  return `It trips after ${durationText(timeoutMs)} without a heartbeat.`;
}

function question(page: Page): string {
  const { name } = page.card;
  const other = otherSender(page);
  return [
    `Take over the heartbeat of ${name}${other ? ` from ${other}` : ""}?`,
    "While this page is open, the watchdog will not trip, even if the controlling client fails.",
  ].join(" ");
}

export function watchdogLine(page: Page): HTMLElement {
  const { name } = page.card;
  const take = button(
    "Take over heartbeat",
    () => confirm(question(page)) && heartbeats.take(name),
    `Take over the heartbeat of ${name}`,
  );
  const words = el("span", "name quiet");
  page.watch(() => {
    const isOn = Number(page.value("Watchdog.TimeoutMs")) > 0;
    take.disabled = !page.mayWrite("Watchdog.Heartbeat") || heartbeats.isSending(name);
    // Hidden but not removed, so that nothing moves when the card goes offline or online.
    take.style.visibility = isOn ? "" : "hidden";
    setText(words, explanation(page));
  });
  return el("li", {}, el("h2", {}, "Watchdog"), watchdogState(page), words, take);
}
