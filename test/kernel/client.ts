// In the guest: an OPC UA client that lasts for all the tests, because it is slow to load. It takes
// each request from one named pipe and answers on another. `ask` is the other end.
import "../../server/opcua/stack/skip-self-test.js";
import { readFile, writeFile } from "node:fs/promises";
import {
  AttributeIds,
  DataType,
  MessageSecurityMode,
  OPCUACertificateManager,
  OPCUAClient,
  SecurityPolicy,
  UserTokenType,
  type ClientSession,
} from "node-opcua";

const certificates = new OPCUACertificateManager({
  rootFolder: "/run/client-pki",
  automaticallyAcceptUnknownCertificate: true,
  disableFileWatchers: true,
});
let client: OPCUAClient | undefined;
let session: ClientSession;

const node = (path: string) => ({ nodeId: `ns=2;s=${path}`, attributeId: AttributeIds.Value });

const requests: Record<string, (...words: string[]) => Promise<unknown>> = {
  async connect(userName, password) {
    await client?.disconnect();
    client = OPCUAClient.create({
      clientCertificateManager: certificates,
      securityMode: MessageSecurityMode.SignAndEncrypt,
      securityPolicy: SecurityPolicy.Basic256Sha256,
      endpointMustExist: false,
      connectionStrategy: { maxRetry: 0 },
      requestedSessionTimeout: 600_000,
      defaultTransactionTimeout: 300_000,
      transportTimeout: 600_000,
    });
    await client.connect("opc.tcp://127.0.0.1:4840");
    session = await client.createSession({ type: UserTokenType.UserName, userName, password });
    return "connected";
  },
  async read(path) {
    const { statusCode, value } = await session.read(node(path));
    return statusCode.isGood() ? value.value : statusCode.name;
  },
  async write(path, number) {
    const value = { value: { dataType: DataType.Double, value: Number(number) } };
    return (await session.write({ ...node(path), value })).name;
  },
};

for (;;) {
  const [verb, ...words] = (await readFile("/run/requests", "utf8")).trim().split(" ");
  const answer = await requests[verb](...words).catch(String);
  await writeFile("/run/answers", JSON.stringify(answer));
}
