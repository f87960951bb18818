// The running batch and the list of all; or the one that the address names.
import type { BatchRow } from "../../../messages/batches.js";
import { get } from "../../api.js";
import { button, el, panel, row } from "../../dom.js";
import { listing } from "../../listing.js";
import type { Page } from "../../page.js";
import { addressWith, parameter } from "../../place.js";
import { momentText } from "../../charts/time-axis.js";
import { countBatchChanges } from "./changes.js";
import { BatchPage } from "./open-batch.js";
import { runningBatch } from "./running.js";
import { lengthText } from "./text.js";

const PAUSE_MS = 500;
const HEADINGS = ["Batch", "Start", "Duration", "By", "Note", "Open"];

export function batchesView(page: Page): HTMLElement {
  // Both stay, so that a search or a half-typed note is still there after a look at a report.
  const all = el("div", "stack", runningBatch(page), batchList(page));
  const one = new BatchPage(page);
  function follow(): void {
    all.hidden = parameter("batch") !== undefined;
    one.open(parameter("batch"));
  }
  page.onAddress(follow);
  follow();
  return el("div", "batches", all, one.element);
}

function batchList(page: Page): HTMLElement {
  const list = listing(HEADINGS, "No batch was found.", rowOf, ({ from }) => from, "cards");
  const search = el("input", { type: "search", className: "wide", ariaLabel: "Search batches" });
  Object.assign(search, { placeholder: "Name, number, note or user", maxLength: 200 });
  /** Where each page after the first begins, up to the one that is shown. */
  const starts: string[] = [];
  let [next, loadedFor]: [string?, string?] = [];

  const changes = countBatchChanges(page);
  const keyOf = () => JSON.stringify([search.value, starts.at(-1), changes()]);
  const poller = page.poll(list.element, PAUSE_MS, async () => {
    const [key, before] = [keyOf(), starts.at(-1)];
    if (key === loadedFor) return;
    const answer = await get("batches", { text: search.value, ...(before && { before }) });
    if (key !== keyOf()) return;
    [next, loadedFor] = [answer.next, key];
    list.draw(answer.batches);
    drawButtons();
  });
  function turn(change: () => unknown): void {
    change();
    next = loadedFor = undefined;
    poller.hurry();
  }
  function drawButtons(): void {
    newer.disabled = starts.length === 0;
    older.disabled = next === undefined;
  }
  const newer = button("Newer", () => turn(() => starts.pop()));
  const older = button("Older", () => turn(() => next && starts.push(next)));
  search.oninput = () => turn(() => starts.splice(0));
  drawButtons();
  const toolbar = el("div", "toolbar", search, el("div", "group", newer, older));
  return panel("Batches", toolbar, list.element);
}

function rowOf({ number, name, note, user, from, to }: BatchRow): HTMLElement {
  const link = (view: string, text: string) => {
    const href = addressWith({ view, batch: number });
    return el("a", { href, ariaLabel: `${text} of batch ${number}` }, text);
  };
  return row(
    el("td", "name title", el("span", "quiet", `#${number} `), name),
    el("td", "time", momentText(from)),
    el("td", "time", to === undefined ? "Running" : lengthText(to - from)),
    el("td", "labelled", user),
    el("td", "remark", note && el("span", { title: note }, note)),
    el("td", "links", link("batches", "Report"), link("history", "History")),
  );
}
