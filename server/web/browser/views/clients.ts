import type { CertificateRow, ClientRow, RefusedRow } from "../../messages/clients.js";
import { get } from "../api.js";
import { button, el, panel, row, setText } from "../dom.js";
import { timeText } from "../format.js";
import { listing } from "../listing.js";
import type { Page } from "../page.js";

const PAUSE_MS = 1000;
const STANDINGS = { trusted: "Trusted", rejected: "Refused", blocked: "Blocked" };

export function clientsView(page: Page): HTMLElement {
  const clients = listing(
    ["Application", "User", "From", "Protection", "Since", "Items"],
    "No clients.",
    clientRow,
    undefined,
    "cards clients",
  );
  const refused = listing(
    ["Application", "From", "Reason", "Last", "Tries"],
    "None.",
    refusedRow,
    ({ id }) => id,
    "cards clients",
  );
  const certificates = listing(
    ["Standing", "Certificate", "Since", "Expires", "Action"],
    "No client has shown a certificate yet.",
    (certificate: CertificateRow) => certificateRow(page, certificate),
    ({ thumbprint }) => thumbprint,
    "cards clients",
  );
  const own = el("p", "quiet name");
  const view = steadyStack(
    panel("Connected clients", clients.element),
    panel("Refused clients", refused.element),
    panel("Client certificates", certificates.element, own),
  );
  page.poll(view, PAUSE_MS, async () => {
    const answer = await get("clients");
    clients.draw(answer.clients);
    refused.draw(answer.refused);
    certificates.draw(answer.certificates);
    const { thumbprint, expires } = answer.own;
    setText(
      own,
      `The server's own certificate has the thumbprint ${thumbprint} and expires ${day(expires)}.`,
    );
  });
  return view;
}

/** While the pointer is over a panel, those above it keep their heights, and scroll if they must. */
function steadyStack(...panels: HTMLElement[]): HTMLElement {
  for (const [index, each] of panels.entries()) {
    const above = panels.slice(0, index);
    each.onpointerenter = () => {
      for (const other of above) other.style.height = `${other.getBoundingClientRect().height}px`;
    };
    each.onpointerleave = () => {
      for (const other of above) other.style.height = "";
    };
  }
  return el("div", "stack steady", ...panels);
}

function day(ms: number): string {
  return timeText(ms).slice(0, 10);
}

function clientRow(client: ClientRow): HTMLElement {
  return row(
    el("td", "name", client.application, !client.isLinked && el("span", "count warn", "Link lost")),
    el("td", "name", `${client.user}, ${client.role ?? "no role"}`),
    client.origin,
    client.protection,
    el("td", "time labelled", timeText(client.since)),
    el("td", "labelled", String(client.items)),
  );
}

function refusedRow({ application, thumbprint, origin, reason, last, count }: RefusedRow) {
  return row(
    el("td", "name", el("div", {}, application), thumbprint && el("code", "quiet", thumbprint)),
    el("td", "time", origin),
    el("td", "name warn", reason),
    el("td", "time labelled", timeText(last)),
    el("td", "labelled", String(count)),
  );
}

function certificateRow(page: Page, certificate: CertificateRow): HTMLElement {
  const { name, thumbprint, standing, expires, isAuthority } = certificate;
  function verdict(verb: string, isTrusted: boolean): HTMLElement {
    const scope = isAuthority ? " and all certificates that it has signed" : "";
    const question = `${verb} the certificate with the thumbprint ${thumbprint}${scope}?`;
    const decide = () => confirm(question) && page.act("certificate", { thumbprint, isTrusted });
    return button(verb, decide, `${verb} ${name}`);
  }
  return row(
    el("span", standing === "rejected" ? "count warn" : "", STANDINGS[standing]),
    el(
      "td",
      "name",
      el("div", {}, name, isAuthority && " (authority)"),
      el("div", "quiet", certificate.applicationUri),
      el("code", "quiet", thumbprint),
    ),
    el("td", "time labelled", timeText(certificate.since)),
    el("td", `time labelled ${expires < page.snapshot.time ? "bad" : ""}`, day(expires)),
    el(
      "div",
      "toolbar",
      standing !== "trusted" && verdict("Trust", true),
      standing !== "blocked" && verdict("Block", false),
    ),
  );
}
