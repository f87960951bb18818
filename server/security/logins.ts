import { createHmac, randomBytes, type X509Certificate } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { messageOf, UserError } from "../common/errors.js";
import type { Actor } from "../common/roles.js";
import { Topic } from "../common/topic.js";
import type { Account, Accounts } from "./accounts.js";
import { DECOY, passwordMatches } from "./passwords.js";
import { KeyedQueue } from "../common/keyed-queue.js";
import { dayOf, isCurrent, parseCertificates, summarize } from "./x509.js";

const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 4000;
const MOST_WAITING_RETRIES = 4;
const MOST_WAITING_HASHES = 32;
const MOST_REMEMBERED = 10_000;

/** Where an attempt comes from. */
export interface Caller {
  /** As in Actor. */
  readonly origin: string;
  /** Distinguishes this program from others at its address. Given only if it cannot be forged. */
  readonly application?: string | undefined;
}

export interface Login {
  readonly actor: Actor;
  readonly account: Account;
}

export interface FailedLogin {
  readonly name: string;
  readonly origin: string;
  /** For the log alone: a client must not learn which names exist. */
  readonly reason: string;
}

const [WRONG_PASSWORD, NO_ACCOUNT] = ["wrong password", "no such account"];

/** The reason as an engineer's console shows it, which does not tell whether the name exists. */
export function shownReason({ reason }: FailedLogin): string {
  return [WRONG_PASSWORD, NO_ACCOUNT].includes(reason) ? "the name or password is wrong" : reason;
}

interface Failures {
  readonly count: number;
  readonly lastGuess: string;
  readonly retryAt: number;
}

/**
 * Checks credentials. A wrong password delays only that caller's next attempt for that name, so
 * nobody can lock an account. The delay comes before the check, so reconnecting does not skip it.
 */
export class Logins {
  readonly failures = new Topic<FailedLogin>();
  private readonly recent = new Map<string, Failures>();
  /** The digest of each account's right password, so that a reconnect costs no hashing. */
  private readonly proven = new Map<string, string>();
  private readonly attempts = new KeyedQueue();
  private readonly hashing = new KeyedQueue();
  private readonly digestKey = randomBytes(32);

  constructor(
    private readonly accounts: Accounts,
    private readonly wait: (milliseconds: number) => Promise<unknown> = (milliseconds) =>
      sleep(milliseconds, undefined, { ref: false }),
  ) {}

  /** Resolves with undefined if the login is refused; `failures` says why. Rejects on a fault. */
  withPassword(name: string, password: string, caller: Caller): Promise<Login | undefined> {
    return this.conclude(name, caller, () => this.checkPassword(name, password, caller));
  }

  /** For a caller that has proved that it holds the certificate's key. */
  withCertificate(certificate: X509Certificate, caller: Caller): Promise<Login | undefined> {
    const { name, expires } = summarize(certificate);
    return this.conclude(name, caller, async () => {
      const account = await this.accounts.findByCertificate(certificate);
      if (!account) return "no account has this certificate";
      const dates = `${dayOf(certificate.validFrom)} to ${dayOf(expires)}`;
      return isCurrent(certificate) ? account : `its certificate is valid only from ${dates}`;
    });
  }

  /** False once the account has been removed or changed. Its sessions must then end. */
  async stillHolds({ account }: Login, onFault?: (error: unknown) => void): Promise<boolean> {
    const [certificate] = parseCertificates(Buffer.from(account.certificate ?? "", "base64"));
    if (certificate && !isCurrent(certificate)) return false;
    try {
      return isDeepStrictEqual(await this.accounts.find(account.name), account);
    } catch (error) {
      if (error instanceof UserError) return false;
      // A temporary disk fault must not disconnect the plant's clients.
      onFault?.(error);
      return true;
    }
  }

  private async conclude(
    name: string,
    { origin }: Caller,
    check: () => Promise<Account | string>,
  ): Promise<Login | undefined> {
    const result = await check().catch((error: unknown) => {
      if (error instanceof UserError) return error.message;
      this.failures.publish({ name, origin, reason: `it cannot be checked: ${messageOf(error)}` });
      throw error;
    });
    if (typeof result !== "string") {
      return { account: result, actor: { name: result.name, role: result.role, origin } };
    }
    this.failures.publish({ name, origin, reason: result });
    return undefined;
  }

  private async checkPassword(
    name: string,
    password: string,
    caller: Caller,
  ): Promise<Account | string> {
    const source = `${caller.origin} ${caller.application ?? ""}`;
    const key = this.digest(source, name);
    const account = await this.accounts.find(name);
    const guess = this.digest(account?.password?.hash ?? "", password);
    const mistake = account ? WRONG_PASSWORD : NO_ACCOUNT;

    // Repeating the last wrong password tries nothing new, as when a client was left with an old
    // one. So it is refused without a hash, and without lengthening the delay.
    if (this.recent.get(key)?.lastGuess === guess) {
      await this.wait(FIRST_DELAY_MS);
      return mistake;
    }
    if (this.recent.has(key) && this.attempts.length(key) >= MOST_WAITING_RETRIES) {
      return "too many attempts at once";
    }
    return this.attempts.take(key, async () => {
      const failures = this.recent.get(key);
      if (failures?.lastGuess === guess) return mistake;
      if (failures) await this.wait(Math.max(0, failures.retryAt - performance.now()));
      if (account && this.proven.get(name) === guess) return this.admit(key, account, guess);
      if (this.hashing.length(source) >= MOST_WAITING_HASHES) return "too many attempts at once";
      const matches = await this.hashInTurn(source, password, account);
      if (account && matches) return this.admit(key, account, guess);
      this.remember(key, (failures?.count ?? 0) + 1, guess);
      return mistake;
    });
  }

  /** One hash at a time leaves the other cores to acquisition, and callers take turns at it. */
  private hashInTurn(source: string, password: string, account?: Account): Promise<boolean> {
    const hash = () => passwordMatches(password, account?.password ?? DECOY);
    return this.hashing.take(source, () => this.hashing.take("", hash));
  }

  private admit(key: string, account: Account, guess: string): Account {
    this.recent.delete(key);
    this.proven.set(account.name, guess);
    return account;
  }

  private remember(key: string, count: number, lastGuess: string): void {
    const delay = Math.min(FIRST_DELAY_MS * 2 ** (count - 1), LONGEST_DELAY_MS);
    this.recent.delete(key);
    this.recent.set(key, { count, lastGuess, retryAt: performance.now() + delay });
    const [oldest = ""] = this.recent.keys();
    if (this.recent.size > MOST_REMEMBERED) this.recent.delete(oldest);
  }

  private digest(...parts: string[]): string {
    return createHmac("sha256", this.digestKey).update(JSON.stringify(parts)).digest("base64");
  }
}
