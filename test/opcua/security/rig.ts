// A real server, and what a client needs to be let in.
import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import {
  MessageSecurityMode,
  OPCUAClient,
  SecurityPolicy,
  UserTokenType,
  type OPCUAClientOptions,
  type UserIdentityInfo,
} from "node-opcua-client";
import { Accounts } from "../../../server/security/accounts.js";
import { TrustStore } from "../../../server/security/trust.js";
import { makeCertificate } from "../../security/pki.js";
import { addRoleAccounts } from "../../support/accounts.js";
import { clientOptions, connect, type TestClient } from "../../support/client.js";
import { scratchFolder } from "../../support/scratch.js";
import type { HostedServer } from "../../support/hosted-server.js";
import { runCommand, simulatedCard } from "../../support/server.js";
import { waitFor } from "../../support/wait.js";

export const PASSWORD = "correct horse battery";

export const userNamed = (userName: string, password = PASSWORD): UserIdentityInfo => ({
  type: UserTokenType.UserName,
  userName,
  password,
});

/** A client application with a certificate of its own. `options` make a client use it. */
export async function makeApplication(name: string, how = {}) {
  const holder = await makeCertificate(name, how);
  const folder = scratchFolder();
  const certificateFile = path.join(folder, "certificate.pem");
  const privateKeyFile = path.join(folder, "key.pem");
  writeFileSync(certificateFile, holder.certificate.toString());
  writeFileSync(privateKeyFile, holder.keyPem);
  const options = {
    certificateFile,
    privateKeyFile,
    applicationName: name,
    applicationUri: holder.uri,
    securityMode: MessageSecurityMode.SignAndEncrypt,
    securityPolicy: SecurityPolicy.Basic256Sha256,
  };
  return { ...holder, options };
}

/** Each role has an account of its name, and the application `scada` is trusted. */
export async function rigAround<Server extends HostedServer>(server: Server) {
  const accounts = new Accounts(server.dataDir);
  const trust = new TrustStore(server.dataDir);
  const scada = await makeApplication("scada");
  await trust.trust(scada.certificate);
  await addRoleAccounts(server.dataDir, PASSWORD);
  const clients: TestClient[] = [];

  return {
    server,
    accounts,
    trust,
    scada,
    /** Connects encrypted, as `scada` unless the options say otherwise. */
    async login(user?: string | UserIdentityInfo, options: OPCUAClientOptions = {}, url?: string) {
      const identity = typeof user === "string" ? userNamed(user) : user;
      const all = { ...scada.options, ...options, user: identity };
      const client = await connect(url ?? server.url, all);
      clients.push(client);
      return client;
    },
    closeClients: () => Promise.all(clients.splice(0).map((client) => client.close())),
    async endpoints(url = server.url) {
      const client = OPCUAClient.create(clientOptions());
      await client.connect(server.url);
      try {
        return await client.getEndpoints({ endpointUrl: url });
      } finally {
        await client.disconnect();
      }
    },
    run: (words: string[], input?: string) =>
      runCommand([...words, "--config", server.configFile], { input }),
    logged: (pattern: RegExp) =>
      waitFor(`${pattern} in the log`, () => pattern.exec(server.output.stderr)),
    logFile: () => readFileSync(path.join(server.dataDir, "logs", "pci9111.log"), "utf8"),
  };
}

export type Rig<Server extends HostedServer = HostedServer> = Awaited<
  ReturnType<typeof rigAround<Server>>
>;

/** The default security, with all that the log can say. Input 0 is a ramp, and input 1 has an alarm. */
export const CLOSED = {
  security: {},
  log: { level: "debug" },
  cards: [
    simulatedCard({
      inputs: [{ input: 1, alarms: { high: 8 } }],
      simulator: { signals: { 0: { kind: "counter" } } },
    }),
  ],
};

/** One server for the tests of a file. Each test's clients leave when it ends. */
export function useRig<Server extends HostedServer>(start: () => Promise<Server>) {
  let rig: Rig<Server>;
  beforeAll(async () => void (rig = await rigAround(await start())));
  afterEach(() => rig.closeClients());
  afterAll(async () => expect(await rig.server.stop()).toBe(0));
  return () => rig;
}
