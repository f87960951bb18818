// What the journal is searched for. The address holds it, and the controls only show and change that.
import type { JournalKind } from "../../../messages/journal.js";
import { get } from "../../api.js";
import { checkbox, el, select } from "../../dom.js";
import { timeText } from "../../format.js";
import type { Page } from "../../page.js";
import { parameter, remember, visit } from "../../place.js";

const TYPING_PAUSE_MS = 250;
const BATCHES_PAUSE_MS = 5000;
const LATEST_TIME_MS = Date.UTC(2200, 0);

export const KIND_TITLES: Readonly<Record<JournalKind, string>> = {
  alarm: "Alarm",
  batch: "Batch",
  audit: "Audit",
  system: "System",
};

export interface JournalFilter {
  readonly text?: string | undefined;
  readonly kinds?: readonly JournalKind[] | undefined;
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

type Changes = Parameters<typeof visit>[0];

/** A control, and how it takes its value from the address. */
interface Control {
  readonly element: HTMLElement;
  readonly show: () => void;
}

/** The other views keep their own spans in the address, so these have other names than theirs. */
export function filterInAddress(): JournalFilter {
  const kinds = parameter("kinds")?.split(",");
  return {
    text: parameter("text")?.slice(0, 200),
    kinds: kinds?.filter((kind): kind is JournalKind => Object.hasOwn(KIND_TITLES, kind)),
    from: timeInAddress("since"),
    to: timeInAddress("until"),
  };
}

function timeInAddress(name: string): number | undefined {
  const time = parseFloat(parameter(name) ?? "");
  return time >= 0 && time <= LATEST_TIME_MS ? time : undefined;
}

/** `onChange` is called once the address has changed. */
export function filterControls(page: Page, onChange: () => void): HTMLElement[] {
  function change(changes: Changes): void {
    visit(changes);
    // A field that is being filled in keeps what it has.
    for (const { element, show } of controls) if (!element.matches(":focus-within")) show();
    onChange();
  }
  const controls = [
    textControl(page, onChange),
    kindsControl(page, change),
    timeControl("From", "since", change),
    timeControl("To", "until", change),
    batchControl(page, change),
  ];
  const showAll = () => controls.forEach(({ show }) => show());
  showAll();
  page.onAddress(() => {
    showAll();
    onChange();
  });
  return controls.map(({ element }) => element);
}

function textControl(page: Page, onChange: () => void): Control {
  const input = el("input", { id: "journal-text", type: "search", maxLength: 200 });
  input.placeholder = "Words, a tag or a user";
  let timer: number | undefined;
  input.oninput = () => {
    remember({ text: input.value || undefined });
    clearTimeout(timer);
    timer = setTimeout(() => !page.signal.aborted && onChange(), TYPING_PAUSE_MS);
  };
  const show = () => void (input.value = filterInAddress().text ?? "");
  return { element: el("label", "group search", "Find", input), show };
}

function kindsControl(page: Page, change: (changes: Changes) => void): Control {
  const isEngineer = page.description.who.role === "engineer";
  const kinds = (Object.keys(KIND_TITLES) as JournalKind[]).filter(
    (kind) => isEngineer || kind !== "audit",
  );
  const labels = kinds.map((kind) => checkbox(KIND_TITLES[kind], true, choose));
  const boxes = labels.flatMap((label) => label.querySelector("input") ?? []);
  function choose(): void {
    const chosen = kinds.filter((_kind, index) => boxes[index]?.checked);
    change({ kinds: chosen.length === kinds.length ? undefined : chosen.join(",") });
  }
  function show(): void {
    const chosen = (filterInAddress().kinds ?? kinds).map((kind) => kinds.indexOf(kind));
    boxes.forEach((box, index) => (box.checked = chosen.includes(index)));
  }
  return { element: el("div", { className: "group kinds", role: "group" }, ...labels), show };
}

function timeControl(label: string, name: string, change: (changes: Changes) => void): Control {
  const input = el("input", { id: `journal-${name}`, type: "datetime-local", step: "1" });
  Object.assign(input, { min: "1971-01-01T00:00", max: "2199-01-01T00:00" });
  input.onchange = () => {
    // A year passes through 0002 and 0020 as it is typed.
    if (!input.validity.valid) return;
    const time = input.value === "" ? undefined : new Date(input.value).getTime();
    change({ [name]: time });
  };
  function show(): void {
    const time = timeInAddress(name);
    input.value = time === undefined ? "" : timeText(time).replace(" ", "T");
  }
  return { element: el("label", "group moment", el("span", {}, label), input), show };
}

/**
 * Choosing a batch only fills in the two times, so the URL works after the batch leaves the list.
 */
function batchControl(page: Page, change: (changes: Changes) => void): Control {
  const list = select([], (span) => {
    const [since, until] = span.split(" ").map((time) => time || undefined);
    change({ since, until });
  });
  const element = el("label", "group moment", el("span", {}, "Batch"), list);
  let drawn: string | undefined;
  function show(): void {
    list.value = `${parameter("since") ?? ""} ${parameter("until") ?? ""}`;
    if (list.selectedIndex < 0) list.value = "";
  }
  page.poll(element, BATCHES_PAUSE_MS, async () => {
    const { batches } = await get("batches");
    if (JSON.stringify(batches) === drawn || (drawn && list.matches(":focus"))) return;
    drawn = JSON.stringify(batches);
    const options = batches.map(({ number, name, from, to }) => {
      // Whole milliseconds, which take in the records of its start and its end.
      const span = `${Math.floor(from)} ${to === undefined ? "" : Math.floor(to) + 1}`;
      return new Option(`${number}: ${name}`, span);
    });
    const other = Object.assign(new Option("", ""), { hidden: true });
    list.replaceChildren(new Option("All times", " "), other, ...options);
    show();
  });
  return { element, show };
}
