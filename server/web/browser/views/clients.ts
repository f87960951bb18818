import type { CertificateRow, ClientRow } from "../../protocol.js";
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
  );
  const certificates = listing(
    ["Standing", "Certificate", "Since", "Expires", "Action"],
    "No client has shown a certificate yet.",
    (certificate: CertificateRow) => certificateRow(page, certificate),
  );
  const own = el("p", "quiet");
  const view = el(
    "div",
    "stack",
    panel("Connected clients", clients.element),
    panel("Client certificates", certificates.element, own),
  );
  page.poll(view, PAUSE_MS, async () => {
    const answer = await get("clients");
    clients.draw(answer.clients);
    certificates.draw(answer.certificates);
    const { thumbprint, expires } = answer.own;
    setText(own, `The server's own has the thumbprint ${thumbprint} and expires ${day(expires)}.`);
  });
  return view;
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
    el("td", "time", timeText(client.since)),
    String(client.items),
  );
}

function certificateRow(page: Page, certificate: CertificateRow): HTMLElement {
  const { name, thumbprint, standing, expires, isAuthority } = certificate;
  function verdict(verb: string, isTrusted: boolean): HTMLElement {
    const scope = isAuthority ? " and all that it has signed" : "";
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
    el("td", "time", timeText(certificate.since)),
    el("td", expires < page.snapshot.time ? "time bad" : "time", day(expires)),
    el(
      "div",
      "toolbar",
      standing !== "trusted" && verdict("Trust", true),
      standing !== "blocked" && verdict("Block", false),
    ),
  );
}
