// The alarms of all cards, and on a second tab their limits.
import type { AlarmRow, PeakInfo } from "../../../messages/alarms.js";
import { button, commandButton, el, panel, row } from "../../dom.js";
import { rounded, severityTone, timeText } from "../../format.js";
import { listing } from "../../listing.js";
import type { Page } from "../../page.js";
import { parameter, visit } from "../../place.js";
import { sourceCell } from "../source-cell.js";
import { limitsPanel } from "./limits.js";
import { ShelvingDialog } from "./shelving.js";

const HEADINGS = ["State", "Since", "Source", "Message", "Severity", "Acknowledged", "Shelving"];
const LONGEST_COMMENT = 1000;

export function alarmsView(page: Page): HTMLElement {
  const [alarms, limits] = [alarmsPanel(page), limitsPanel(page)];
  const toAlarms = button("Alarms", () => choose(undefined));
  const toLimits = button("Limits", () => choose("limits"));
  function choose(tab: string | undefined): void {
    visit({ tab });
    show();
  }
  // The other tab is only hidden, so that what was typed there stays.
  function show(): void {
    const isLimits = parameter("tab") === "limits";
    [alarms.hidden, limits.element.hidden] = [isLimits, !isLimits];
    [toAlarms.ariaPressed, toLimits.ariaPressed] = [String(!isLimits), String(isLimits)];
    limits.hurry();
  }
  page.onAddress(show);
  show();
  return el("div", "stack", el("div", "group", toAlarms, toLimits), alarms, limits.element);
}

function alarmsPanel(page: Page): HTMLElement {
  const mayOperate = page.description.who.role !== "observer";
  const comment = el("input", { id: "comment", className: "wide", maxLength: LONGEST_COMMENT });
  const dialog = new ShelvingDialog(page);

  async function acknowledge({ path, eventId }: AlarmRow): Promise<void> {
    const sent = comment.value;
    const isDone = await page.act("acknowledge", { path, eventId, comment: sent });
    // The operator may have begun the next comment meanwhile.
    if (isDone && comment.value === sent) comment.value = "";
  }

  function alarmRow(alarm: AlarmRow): HTMLElement {
    const { path, isAcknowledged, isShelved } = alarm;
    const shelving = isShelved
      ? action("Unshelve", path, () => page.act("unshelve", { path }))
      : action("Shelve", path, () => dialog.open(path));
    const acknowledgement =
      !isAcknowledged && action("Acknowledge", path, () => acknowledge(alarm));
    return row(
      stateBadge(alarm),
      el("td", "time", timeText(alarm.since)),
      sourceCell(alarm),
      el("td", "name message", el("div", {}, alarm.message, ...detailsOf(alarm))),
      String(alarm.severity),
      acknowledgement
        ? el("td", "acknowledgement", acknowledgement)
        : el("td", "acknowledgement labelled", acknowledgedText(alarm)),
      el("td", "shelving", shelving),
    );
  }

  const list = listing(HEADINGS, "No alarms.", alarmRow, ({ path }) => path, "cards alarms");
  const controls = el("fieldset", {}, list.element);
  page.watch(() => {
    list.draw(page.snapshot.alarms);
    controls.disabled = page.isStale || !mayOperate;
  });
  const toolbar = el(
    "div",
    "toolbar alarm-tools",
    el("label", "group", "Comment for the next acknowledgement", comment),
    button("Shelve an alarm…", () => dialog.open()),
  );
  // The comment stands above the list, so that no new alarm moves it.
  return panel("Alarms", mayOperate && toolbar, controls, dialog.element);
}

function action(verb: string, path: string, act: () => Promise<unknown>): HTMLElement {
  return Object.assign(commandButton(verb, act, `${verb} ${path}`), { id: `${verb}-${path}` });
}

function stateBadge({ isActive, isAcknowledged, isShelved, severity }: AlarmRow): HTMLElement {
  if (isShelved) return el("span", "count quiet", "Shelved");
  const style = `count ${severityTone(severity)} ${isAcknowledged ? "" : "filled"}`;
  return el("span", style, isActive ? "Active" : "Cleared");
}

/** The user is the author of the comment, if there is one, and need not be the one who acknowledged. */
function acknowledgedText({ user, comment }: AlarmRow): string {
  return comment === "" ? user : "Yes";
}

function detailsOf(alarm: AlarmRow): HTMLElement[] {
  const { tripTime, peak, shelved, user, comment } = alarm;
  const tripped = tripTime !== undefined && `Became active ${timeText(tripTime)}.`;
  const details = [
    tripped && [tripped, peak && peakText(peak)].filter(Boolean).join(" "),
    shelved && shelvedText(shelved, alarm.isActive),
    comment && `${user}: ${comment}`,
  ];
  return details.flatMap((text) => (text ? el("div", "quiet", text) : []));
}

function peakText({ side, value, unit, isClipped }: PeakInfo): string {
  const amount = `${rounded(value, 5)} ${unit}`.trim();
  const beyond = isClipped ? ` or ${side === "high" ? "more" : "less"} (clipped)` : "";
  return `${side === "high" ? "Highest" : "Lowest"} value ${amount}${beyond}.`;
}

function shelvedText({ until, isOneShot }: NonNullable<AlarmRow["shelved"]>, isActive: boolean) {
  const end = isOneShot ? `it next clears, at the latest ${timeText(until)}` : timeText(until);
  return `${isActive ? "Active" : "Not active"}. Shelved until ${end}.`;
}
