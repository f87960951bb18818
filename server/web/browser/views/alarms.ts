import type { AlarmRow, EventRow } from "../../protocol.js";
import { get } from "../api.js";
import { button, el, panel, row } from "../dom.js";
import { severityTone, timeText } from "../format.js";
import { listing } from "../listing.js";
import type { Page } from "../page.js";

const EVENTS_PAUSE_MS = 2000;

export function alarmsView(page: Page): HTMLElement {
  return el("div", "stack", alarmsPanel(page), eventsPanel(page));
}

function alarmsPanel(page: Page): HTMLElement {
  const mayAcknowledge = page.description.who.role !== "observer";
  const comment = el("input", { id: "comment", className: "wide", maxLength: 200 });

  function acknowledgement({ path, eventId, isAcknowledged, ...alarm }: AlarmRow): Node | string {
    if (isAcknowledged) return [alarm.user, alarm.comment].filter(Boolean).join(": ");
    async function acknowledge(): Promise<void> {
      await page.act("acknowledge", { path, eventId, comment: comment.value });
      comment.value = "";
    }
    const element = button("Acknowledge", acknowledge, `Acknowledge ${path}`);
    return Object.assign(element, { id: path, disabled: !mayAcknowledge });
  }

  const headings = ["State", "Since", "Source", "Message", "Severity", "Acknowledged"];
  const list = listing(headings, "No alarms.", (alarm: AlarmRow) =>
    row(
      stateBadge(alarm),
      el("td", "time", timeText(alarm.since)),
      sourceCell(alarm),
      el("td", "name", alarm.message),
      String(alarm.severity),
      el("td", "name", acknowledgement(alarm)),
    ),
  );
  const controls = el("fieldset", {}, list.element);
  page.watch(() => {
    list.draw(page.snapshot.alarms);
    controls.disabled = page.isStale;
  });
  const note = el("label", "toolbar", "Comment for the next acknowledgement", comment);
  return panel("Alarms", controls, mayAcknowledge && note);
}

function sourceCell({ source, tag }: AlarmRow | EventRow): HTMLElement {
  return el("td", { className: "quiet", title: source }, tag ?? source);
}

function stateBadge({ isActive, isAcknowledged, isShelved, severity }: AlarmRow): HTMLElement {
  if (isShelved) return el("span", "count quiet", "Shelved");
  const style = `count ${severityTone(severity)} ${isAcknowledged ? "" : "filled"}`;
  return el("span", style, isActive ? "Active" : "Cleared");
}

function eventsPanel(page: Page): HTMLElement {
  const list = listing(["Time", "Message", "Source"], "No events.", (event: EventRow) =>
    row(
      el("td", "time", timeText(event.time, 3)),
      el("td", "name", event.message),
      sourceCell(event),
    ),
  );
  const element = panel("Recent events", el("div", "events", list.element));
  page.poll(element, EVENTS_PAUSE_MS, async () => list.draw(await get("events")));
  return element;
}
