// The button that saves a file, with the choice of its format.
import type { ExportFormat, ExportOrder, ExportRequest } from "../../messages/export.js";
import { Refused } from "../api.js";
import { button, el, select } from "../dom.js";
import { fetchExport } from "./download.js";
import { ExportStatus } from "./status.js";
import type { Page } from "../page.js";

const CHOICE_KEY = "exportFormat";
/** A browser needs the file's address until it has copied the file. */
const KEEP_FILE_MS = 300_000;
const BROKEN = "The connection to the server was lost during the export.";

const CHOICES = {
  csv: { text: "CSV", format: "csv" },
  csvComma: { text: "CSV 1,5", format: "csv" },
  parquet: { text: "Parquet", format: "parquet" },
  wav: { text: "WAV", format: "wav" },
} as const satisfies Record<string, { text: string; format: ExportFormat }>;

type Choice = keyof typeof CHOICES;

/** An export goes on when the view changes, and the server makes one at a time. */
let isExporting = false;

/** `requestOf` gives undefined while there is nothing to export. `nameOf` gives no extension. */
export function exportButton(
  page: Page,
  text: string,
  requestOf: () => ExportRequest | undefined,
  nameOf: () => string,
): HTMLElement {
  const formats = formatList();
  const start = button(text, () => {
    const request = update();
    if (request && !isExporting) void save(request, formats.value as Choice, nameOf());
  });
  function update(): ExportRequest | undefined {
    const request = requestOf();
    start.disabled = request === undefined;
    if (request) offerWav(formats, holdsOnlySamples(request));
    return request;
  }
  // The view that `requestOf` asks is still being built.
  queueMicrotask(() => page.watch(update));
  return el("div", "export", start, formats);
}

function formatList(): HTMLSelectElement {
  const options = Object.entries(CHOICES).map(([key, { text }]) => [key, text] as const);
  const list = select(options, (choice) => localStorage.setItem(CHOICE_KEY, choice));
  list.ariaLabel = "File format";
  list.title = "CSV 1,5 has decimal commas and semicolons. Parquet is for pandas and the like.";
  const last = localStorage.getItem(CHOICE_KEY) ?? "";
  if (Object.hasOwn(CHOICES, last) && last !== "wav") list.value = last;
  return list;
}

function holdsOnlySamples(request: ExportRequest): boolean {
  if (request.kind !== "samples") return request.kind === "capture";
  return request.tags.every((path) => path.endsWith(".Sample"));
}

function offerWav(list: HTMLSelectElement, fits: boolean): void {
  if (!fits && list.value === "wav") list.value = "csv";
  const option = [...list.options].find(({ value }) => value === "wav");
  // Any change of an option would close the open list.
  if (option && option.disabled === fits) option.disabled = option.hidden = !fits;
}

async function save(request: ExportRequest, choice: Choice, stem: string): Promise<void> {
  const { format } = CHOICES[choice];
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const order: ExportOrder = { ...request, format, timeZone, decimalComma: choice === "csvComma" };
  const name = `${stem}.${format}`;
  const cancelling = new AbortController();
  const status = new ExportStatus(name, () => cancelling.abort());
  isExporting = true;
  try {
    const { file, summary } = await fetchExport(order, cancelling.signal, status);
    const link = el("a", { href: URL.createObjectURL(file), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FILE_MS);
    status.succeed(summary);
  } catch (error) {
    if (cancelling.signal.aborted) status.close();
    else status.fail(error instanceof Refused ? error.message : BROKEN);
  } finally {
    isExporting = false;
  }
}
