import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import type { SystemEvent } from "../../server/common/events.js";
import { securitySchema } from "../../server/config/schema/security.js";
import { serverSchema } from "../../server/config/schema/server.js";
import { renewOwnCertificate } from "../../server/security/own-certificate.js";
import { RevocationList } from "../../server/security/revocation.js";
import { openSecurity } from "../../server/security/security.js";
import { TrustStore } from "../../server/security/trust.js";
import { thumbprintOf } from "../../server/security/x509.js";
import { keyNamed } from "../support/keys.js";
import { memoryLog } from "../support/log.js";
import { scratchFolder } from "../support/scratch.js";
import { makeCertificate, makeRevocationList, type Holder } from "./pki.js";

function settingsFor(dataDir: string, server = {}, security = {}) {
  return { dataDir, server: serverSchema.parse(server), security: securitySchema.parse(security) };
}

async function start(settings: ReturnType<typeof settingsFor>) {
  const log = memoryLog();
  const events: SystemEvent[] = [];
  const security = await openSecurity(settings, log);
  security.events.subscribe((event) => events.push(event));
  await security.start();
  security.stop();
  return { security, events, log: log.lines.join("\n") };
}

function supplied(certificate: string | Buffer, key: string) {
  const folder = scratchFolder();
  const files = { file: path.join(folder, "plant.crt"), key: path.join(folder, "plant.key") };
  writeFileSync(files.file, certificate);
  writeFileSync(files.key, key, { mode: 0o600 });
  return { files, settings: settingsFor(folder, {}, { certificate: files }) };
}

const dayIn = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

describe("the server's certificate", () => {
  test("is kept when the host name changes, and the log names the fix, which works", async () => {
    const folder = scratchFolder();
    const first = await start(settingsFor(folder));
    const moved = settingsFor(folder, { advertise: ["daq.plant.example", "[fd00::7]:4841"] });
    chmodSync(first.security.own.keyFile, 0o644);

    const second = await start(moved);
    expect(second.security.own.certificate.raw).toEqual(first.security.own.certificate.raw);
    expect(second.log).toMatch(/does not name daq.plant.example, fd00::7.*pci9111 cert renew/);
    expect(statSync(second.security.own.keyFile).mode & 0o777).toBe(0o600);

    const renewed = await renewOwnCertificate(moved);
    expect(renewed.applicationUri).toBe(first.security.own.applicationUri);
    expect((await start(moved)).log).not.toContain("does not name");
  });

  test.each([
    ["empty", ""],
    ["garbled", "-----BEGIN PRIVATE KEY-----\nMIIE"],
    ["too short", keyNamed("short", 1024).export({ type: "pkcs8", format: "pem" }) as string],
  ])(
    "is renewed as the start says when its key is %s, and that key is not lost",
    async (_, pem) => {
      const settings = settingsFor(scratchFolder());
      const { keyFile, applicationUri } = (await start(settings)).security.own;
      writeFileSync(keyFile, pem);
      await expect(start(settings)).rejects.toThrow("Run `pci9111 cert renew`");
      await renewOwnCertificate(settings);
      expect((await start(settings)).security.own.applicationUri).toBe(applicationUri);
      const kept = `${keyFile}.damaged`;
      expect(existsSync(kept) ? readFileSync(kept, "utf8") : "").toBe(pem);
    },
  );

  test.each([
    [-1, "expired", "expired on", 900],
    [5, "expiring", "expires on", 600],
  ])(
    "with %i days left is announced by file, date and remedy",
    async (days, state, verb, severity) => {
      const { certificate, keyPem } = await makeCertificate("daq", { daysLeft: days });
      const { files, settings } = supplied(certificate.toString(), keyPem);
      const { security, events } = await start(settings);
      security.expiry.check([]);
      expect(security.expiry.status.state).toBe(state);
      const message = `The server's certificate ${files.file} ${verb} ${dayIn(days)}. Get a new one from its issuer and restart the server.`;
      expect(events).toEqual([expect.objectContaining({ kind: "certificate", severity, message })]);
    },
  );

  test("raises nothing with a year left, but a client's that runs out is announced", async () => {
    const { certificate, keyPem } = await makeCertificate("daq");
    const { settings } = supplied(certificate.raw, keyPem);
    const client = await makeCertificate("SCADA", { daysLeft: 20 });
    await new TrustStore(settings.dataDir).trust(client.certificate);
    const { security, events } = await start(settings);
    expect(security.expiry.status.state).toBe("valid");
    expect(events.map((event) => event.message)).toEqual([
      expect.stringMatching(new RegExp(`"SCADA".* expires on ${dayIn(20)}`)),
    ]);
  });

  test("of the user's own is refused in plain words when it cannot serve", async () => {
    const good = await makeCertificate("daq");
    const weak = await makeCertificate("daq", { bits: 1024 });
    const failure = (certificate: string, key: string) =>
      expect(start(supplied(certificate, key).settings)).rejects;
    await failure("hello", good.keyPem).toThrow(/plant.crt is neither PEM nor DER/);
    await failure(good.certificate.toString(), "hello").toThrow(/plant.key is not a private key/);
    await failure(good.certificate.toString(), weak.keyPem).toThrow(/does not match the key/);
    await failure(weak.certificate.toString(), weak.keyPem).toThrow(/2,048 to 4,096 bits/);
    const { settings } = supplied(good.certificate.toString(), good.keyPem);
    await expect(renewOwnCertificate(settings)).rejects.toThrow(/comes from security.certificate/);
  });
});

describe("a client's certificate", () => {
  let root: Holder, branch: Holder, client: Holder;
  beforeAll(async () => {
    root = await makeCertificate("Root", { isAuthority: true });
    branch = await makeCertificate("Branch", { isAuthority: true, issuer: root });
    client = await makeCertificate("SCADA", { issuer: branch });
  });

  async function storeWith(trusted: Holder[], lists: [Holder, Holder[]?][] = []) {
    const store = new TrustStore(scratchFolder());
    for (const { certificate } of trusted) await store.trust(certificate);
    for (const [issuer, revoked] of lists) {
      await store.addRevocationList(new RevocationList(await makeRevocationList(issuer, revoked)));
    }
    return store;
  }
  const verdict = async (store: TrustStore, ...[holder, ...issuers]: Holder[]) => {
    const chain = issuers.map((issuer) => issuer.certificate);
    return (await store.check(holder.certificate, chain))?.kind ?? "accepted";
  };

  test("is accepted through a trusted authority once every revocation list is there", async () => {
    expect(await verdict(await storeWith([]), client, branch, root)).toBe("untrusted");
    expect(await verdict(await storeWith([root], [[root]]), client)).toBe("untrusted");
    for (const lists of [[], [[root]], [[branch]]] as [Holder][][]) {
      expect(await verdict(await storeWith([root], lists), client, branch)).toBe(
        "noRevocationList",
      );
    }
    expect(await verdict(await storeWith([root], [[root], [branch]]), client, branch)).toBe(
      "accepted",
    );
    expect(await verdict(await storeWith([branch], [[branch]]), client)).toBe("accepted");
    expect(await verdict(await storeWith([client]), client)).toBe("accepted");
  });

  test("is refused if it or an issuer is revoked or blocked, even if it is trusted itself", async () => {
    const all = [root, branch, client];
    expect(await verdict(await storeWith(all, [[branch, [client]]]), client)).toBe("revoked");
    expect(await verdict(await storeWith(all, [[root, [branch]]]), client)).toBe("revoked");
    for (const blocked of [client, branch]) {
      const store = await storeWith([root], [[root], [branch]]);
      await store.block(blocked.certificate);
      expect(await verdict(store, client, branch)).toBe("blocked");
    }
  });

  test("cannot borrow trust from an authority's name, a forged list or another client", async () => {
    const impostor = await makeCertificate("Branch", { isAuthority: true });
    const forged = await makeCertificate("SCADA", { issuer: impostor });
    expect(await verdict(await storeWith([branch], [[branch]]), forged, impostor)).toBe(
      "untrusted",
    );
    expect(await verdict(await storeWith([branch], [[impostor]]), client)).toBe("noRevocationList");
    const child = await makeCertificate("Child", { issuer: client });
    expect(await verdict(await storeWith([client], [[client]]), child, client)).toBe("untrusted");
  });

  test("is refused when it or its authority has expired", async () => {
    const old = await makeCertificate("Old", { daysLeft: -1 });
    expect(await verdict(await storeWith([old]), old)).toBe("expired");
    const lapsed = await makeCertificate("Lapsed", { isAuthority: true, daysLeft: -1 });
    const issued = await makeCertificate("SCADA", { issuer: lapsed });
    expect(await verdict(await storeWith([lapsed], [[lapsed]]), issued)).toBe("expired");
  });

  test("in a bundle that was copied in counts at once, and can be blocked alone", async () => {
    const dataDir = scratchFolder();
    const store = new TrustStore(dataDir);
    const other = await makeCertificate("Historian");
    expect(await verdict(store, other)).toBe("untrusted");
    const trusted = path.join(dataDir, "certificates", "trusted");
    mkdirSync(trusted);
    const bundle = `\uFEFF${client.certificate}${other.certificate}`.replaceAll("\n", "\r\n");
    writeFileSync(path.join(trusted, "bundle.pem"), bundle);
    writeFileSync(path.join(trusted, "notes.txt"), "hello");
    expect(await verdict(store, other)).toBe("accepted");

    await store.block(await store.find(client.certificate.fingerprint));
    expect([await verdict(store, client), await verdict(store, other)]).toEqual([
      "blocked",
      "accepted",
    ]);
    expect(await store.unreadableFiles()).toEqual([path.join(trusted, "notes.txt")]);
  });

  test("that is unknown is kept for trusting by thumbprint, a hundred at most", async () => {
    const dataDir = scratchFolder();
    const store = new TrustStore(dataDir);
    for (let count = 0; count < 102; count++) {
      await verdict(store, await makeCertificate(`Caller ${count}`, { issuer: root }));
    }
    await verdict(store, client);
    expect(readdirSync(path.join(dataDir, "certificates", "rejected"))).toHaveLength(100);
    const thumbprint = thumbprintOf(client.certificate);
    await expect(store.find(thumbprint.slice(0, 4))).rejects.toThrow("pci9111 cert list");
    await store.trust(await store.find(thumbprint.slice(0, 8).toUpperCase()));
    expect(await verdict(store, client)).toBe("accepted");
  });
});
