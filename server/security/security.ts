import path from "node:path";
import { messageOf } from "../common/errors.js";
import type { SystemEvent } from "../common/events.js";
import { isLoopback } from "../common/listening.js";
import type { Log } from "../common/log.js";
import type { Topic } from "../common/topic.js";
import { platform } from "../platform/platform.js";
import { Accounts } from "./accounts.js";
import { ClientList } from "./clients.js";
import { ExpiryWatch } from "./expiry.js";
import { Logins, shownReason } from "./logins.js";
import {
  loadOwnCertificate,
  namesMissingFrom,
  type CertificateSettings,
  type OwnCertificate,
} from "./own-certificate.js";
import { quote } from "../common/quote.js";
import { RefusedClients } from "./refused-clients.js";
import { commandLine } from "./text.js";
import { TrustStore } from "./trust.js";
import { Warnings } from "./warnings.js";
import { parseCertificates } from "./x509.js";

const EXPIRY_CHECK_MS = 600_000;

/** The part of the settings that security needs. */
export type SecurityScope = CertificateSettings;

/** Who may connect, shared by every face. */
export class Security {
  readonly accounts: Accounts;
  readonly logins: Logins;
  readonly trust: TrustStore;
  readonly expiry: ExpiryWatch;
  readonly clients = new ClientList();
  readonly refused = new RefusedClients();
  readonly warnings: Warnings;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: SecurityScope,
    readonly own: OwnCertificate,
    private readonly log: Log,
  ) {
    this.accounts = new Accounts(settings.dataDir);
    this.logins = new Logins(this.accounts);
    this.trust = new TrustStore(settings.dataDir);
    this.expiry = new ExpiryWatch(own);
    this.warnings = new Warnings(log);
    this.logins.failures.subscribe((login) => {
      const { name, origin, reason } = login;
      this.warnings.warn(`Refused the login of ${quote(name)} from ${origin}: ${reason}`);
      const why = shownReason(login).replace(/\.$/, "");
      this.refused.note({ origin, reason: `Its login as ${quote(name)} was refused: ${why}.` });
    });
  }

  /** Warnings of a certificate's expiry. */
  get events(): Topic<SystemEvent> {
    return this.expiry.events;
  }

  /** Reports weak spots and begins to watch for expiry. Subscribe to `events` first. */
  async start(): Promise<void> {
    // A folder that was copied here has the permissions of its new place.
    platform.secrets.protectFolder(path.join(this.settings.dataDir, "certificates"));
    await this.accounts.closeToOthers();
    for (const warning of [...(await this.fileWarnings()), ...settingWarnings(this.settings)]) {
      this.log.warn(warning);
    }
    await this.checkExpiry();
    this.timer = setInterval(() => {
      this.checkExpiry().catch((error: unknown) => this.log.warn(messageOf(error)));
    }, EXPIRY_CHECK_MS).unref();
  }

  commandLine(words: string): string {
    return commandLine(words, this.settings.configFile);
  }

  stop(): void {
    clearInterval(this.timer);
    this.warnings.flush();
  }

  private async checkExpiry(): Promise<void> {
    const { accounts } = await this.accounts.list();
    const ofUsers = accounts.flatMap(({ certificate = "" }) =>
      parseCertificates(Buffer.from(certificate, "base64")),
    );
    this.expiry.check([...(await this.trust.lists()).trusted, ...ofUsers]);
  }

  private async fileWarnings(): Promise<string[]> {
    const { own } = this;
    const { accounts, problems: warnings } = await this.accounts.list();
    if (accounts.length === 0 && this.settings.security.anonymous === "none") {
      const command = this.commandLine("user add NAME --role ROLE");
      warnings.push(`Nobody can log in yet. To add an account, with no restart, run: ${command}`);
    }
    const missing = namesMissingFrom(own.certificate, this.settings.server);
    if (missing.length > 0) {
      warnings.push(
        `The server's certificate ${own.file} does not name ${missing.join(", ")}, so strict clients that connect by such a name will refuse it. ${own.remedy}`,
      );
    }
    if (await platform.secrets.isOpenToOthers(own.keyFile)) {
      warnings.push(
        `Other users can read the private key. ${platform.advice.forOpenKey(own.keyFile)}`,
      );
    }
    for (const file of await this.trust.unreadableFiles()) {
      warnings.push(`${file} is ignored: it is neither a certificate nor a revocation list.`);
    }
    return warnings;
  }
}

/** Makes the server's certificate if there is none. */
export async function openSecurity(settings: SecurityScope, log: Log): Promise<Security> {
  return new Security(settings, await loadOwnCertificate(settings), log);
}

function settingWarnings({ server, security }: SecurityScope): string[] {
  const warnings: string[] = [];
  if (security.allowOldPolicies) {
    warnings.push(
      "security.allowOldPolicies offers Basic256 and Basic128Rsa15, which are weak. Turn it off once no client needs them.",
    );
  }
  const isExposed = !isLoopback(server.host) || server.reverseConnect.length > 0;
  const mayWrite = security.anonymous === "operator" || security.anonymous === "engineer";
  if (isExposed && security.allowUnencrypted) {
    warnings.push(
      mayWrite
        ? "Anyone who can reach this server can switch its outputs: see security.anonymous and security.allowUnencrypted."
        : "security.allowUnencrypted lets anyone on the network read and take over an unencrypted session.",
    );
  }
  return warnings;
}
