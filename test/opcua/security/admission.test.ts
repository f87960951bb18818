import { describe, expect, test } from "@jest/globals";
import { X509Certificate } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { isIP } from "node:net";
import path from "node:path";
import { MessageSecurityMode, SecurityPolicy, UserTokenType } from "node-opcua-client";
import { RevocationList } from "../../../server/security/revocation.js";
import { makeCertificate, makeRevocationList } from "../../security/pki.js";
import { nodeId, type TestClient } from "../../support/client.js";
import { byHand } from "../../support/request.js";
import { waitFor } from "../../support/wait.js";
import { WireClient } from "../../support/wire-client.js";
import { hostServer } from "../../support/hosted-server.js";
import { CLOSED, makeApplication, PASSWORD, useRig, userNamed } from "./rig.js";

const POLICIES = [
  SecurityPolicy.Basic256Sha256,
  SecurityPolicy.Aes128_Sha256_RsaOaep,
  SecurityPolicy.Aes256_Sha256_RsaPss,
];
const GAIN = "Card0.AI.Gain";

const isCutOff = (client: TestClient) =>
  waitFor("the session's end", () =>
    byHand(client)
      .request("Read", { nodesToRead: [{ nodeId: nodeId(GAIN) }] })
      .then(
        () => false,
        () => true,
      ),
  );

const advertise = ["127.0.0.1", "daq.plant.example", "127.0.0.7:14840"];
const rig = useRig(() => hostServer({ ...CLOSED, server: { advertise } }, { makesKey: true }));

describe("endpoints", () => {
  test("are the three current policies, all encrypted, and none is anonymous", async () => {
    const endpoints = await rig().endpoints();
    const offers = endpoints.map((each) => `${each.securityMode} ${each.securityPolicyUri}`);
    const wanted = POLICIES.map((policy) => `${MessageSecurityMode.SignAndEncrypt} ${policy}`);
    expect(new Set(offers)).toEqual(new Set(wanted));
    const tokens = endpoints.flatMap((each) => each.userIdentityTokens!);
    expect(new Set(tokens.map((token) => token.tokenType))).toEqual(
      new Set([UserTokenType.UserName, UserTokenType.Certificate]),
    );
  });

  test.each(POLICIES)("%s carries a session", async (securityPolicy) => {
    expect(await (await rig().login("observer", { securityPolicy })).value(GAIN)).toBe(1);
  });

  test("the channel for discovery carries no session, and the log names the setting", async () => {
    await expect(WireClient.connect(rig().server.url)).rejects.toThrow("BadSecurityModeRejected");
    await rig().logged(/does not encrypt.*security\.allowUnencrypted/);
  });

  test("each is offered by the route asked for, which the certificate names", async () => {
    const { port } = new URL(rig().server.url);
    const hosts = ["127.0.0.1", "localhost", "daq.plant.example"];
    for (const route of [...hosts.map((host) => `${host}:${port}`), "127.0.0.7:14840"]) {
      const endpoints = await rig().endpoints(`opc.tcp://${route}`);
      expect(new Set(endpoints.map((each) => each.endpointUrl))).toEqual(
        new Set([`opc.tcp://${route}`]),
      );
      const [host] = route.split(":");
      const { subjectAltName } = new X509Certificate(endpoints[0].serverCertificate);
      expect(subjectAltName!.split(", ")).toEqual(
        expect.arrayContaining([
          `${isIP(host) ? "IP Address" : "DNS"}:${host}`,
          `URI:${endpoints[0].server.applicationUri}`,
        ]),
      );
    }
  });
});

describe("a client application", () => {
  test("is refused until the command in the log admits it, and `cert reject` cuts it off", async () => {
    const { options } = await makeApplication("newcomer");
    await expect(rig().login("observer", options)).rejects.toThrow();
    const [, command] = await rig().logged(/"newcomer" at 127.0.0.1.* run: pci9111 (.*)/);
    const words = command.split(" ").slice(0, 3);
    expect(command).toBe(`cert trust ${words[2]} --config ${rig().server.configFile}`);
    expect((await rig().run(words)).code).toBe(0);
    const client = await rig().login("observer", options);
    expect(await client.value(GAIN)).toBe(1);

    expect((await rig().run(["cert", "reject", words[2]])).code).toBe(0);
    await isCutOff(client);
    await expect(rig().login("observer", options)).rejects.toThrow();
  });

  test("is refused with an expired certificate, though it is trusted", async () => {
    const { certificate, options } = await makeApplication("outdated", { daysLeft: -1 });
    await rig().trust.trust(certificate);
    await expect(rig().login("observer", options)).rejects.toThrow(/BadCertificateTimeInvalid/);
    await rig().logged(/Refused "outdated" at 127.0.0.1: its certificate .*\d{4}-\d\d-\d\d/);
  });

  test("is admitted by its authority, and cut off when that revokes it", async () => {
    const issuer = await makeCertificate("plant", { isAuthority: true });
    const historian = await makeApplication("historian", { issuer });
    const publishList = async (...revoked) =>
      rig().trust.addRevocationList(new RevocationList(await makeRevocationList(issuer, revoked)));
    await rig().trust.trust(issuer.certificate);
    await publishList();
    const client = await rig().login("observer", historian.options);
    expect(await client.value(GAIN)).toBe(1);

    await publishList(historian);
    await isCutOff(client);
    await rig().logged(/Ended the session of observer .*"historian".*revoked/);
    await expect(rig().login("observer", historian.options)).rejects.toThrow();
  });
});

describe("an account", () => {
  test("is needed, and a wrong name is answered like a wrong password", async () => {
    await expect(rig().login()).rejects.toThrow();
    for (const user of [userNamed("operator", "a wrong guess"), userNamed("nobody")]) {
      await expect(rig().login(user)).rejects.toThrow(/BadUserAccessDenied/);
    }
    expect(await (await rig().login("operator")).value(GAIN)).toBe(1);
  });

  test("works once `user add` ends, and loses its sessions to `user remove`", async () => {
    expect((await rig().run(["user", "add", "temp", "--role", "operator"], PASSWORD)).code).toBe(0);
    const [leaving, staying] = [await rig().login("temp"), await rig().login("operator")];
    expect(await leaving.write("Card0.DO.00", false)).toBe("Good");
    expect((await rig().run(["user", "remove", "temp"])).code).toBe(0);
    await isCutOff(leaving);
    await expect(rig().login("temp")).rejects.toThrow(/BadUserAccessDenied/);
    expect(await staying.value(GAIN)).toBe(1);
  });

  test("may be a user certificate, which is no use without its key", async () => {
    const holder = await makeCertificate("shift lead");
    const user = (privateKey: string) => ({
      type: UserTokenType.Certificate,
      certificateData: holder.certificate.raw,
      privateKey,
    });
    await expect(rig().login(user(holder.keyPem))).rejects.toThrow(/BadIdentityTokenRejected/);
    await rig().accounts.save("lead", "engineer", { certificate: holder.certificate });
    expect(await (await rig().login(user(holder.keyPem))).write(GAIN, 1)).toBe("Good");
    const other = await makeCertificate("other", { bits: 2056 });
    await expect(rig().login(user(other.keyPem))).rejects.toThrow(/BadUserSignatureInvalid/);
  });

  test("and the server's key are readable by their owner alone", () => {
    const inside = (folder: string) => [
      folder,
      ...readdirSync(folder).map((name) => path.join(folder, name)),
    ];
    const files = ["accounts", "certificates/own"].flatMap((folder) =>
      inside(path.join(rig().server.dataDir, folder)),
    );
    expect(files.map((file) => path.basename(file))).toEqual(
      expect.arrayContaining(["operator.json", "private-key.pem"]),
    );
    expect(files.filter((file) => statSync(file).mode & 0o077)).toEqual([]);
  });
});
