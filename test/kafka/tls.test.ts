import { expect, test } from "@jest/globals";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { createServer } from "node:tls";
import { kafkaSchema } from "../../server/config/schema/kafka.js";
import { checkKafkaSettings } from "../../server/kafka/credentials.js";
import { BrokerSink } from "../../server/kafka/producer.js";
import { makeCertificate } from "../security/pki.js";
import { scratchFolder } from "../support/scratch.js";
import { waitFor } from "../support/wait.js";

const issuer = await makeCertificate("Plant authority", { isAuthority: true });
const holder = await makeCertificate("Broker", { issuer });

function fileOf(text: string): string {
  const file = path.join(scratchFolder(), "file");
  writeFileSync(file, text);
  return file;
}

test("a broker that has a name gets it as SNI, and one that has only an address gets none", async () => {
  const names: Record<string, unknown> = {};
  const listen = async (host: string) => {
    const server = createServer(
      { cert: holder.certificate.toString(), key: holder.keyPem },
      (socket) => {
        socket.on("error", () => undefined);
        // The client sends a request only once it trusts the broker.
        socket.once("data", () => {
          names[host] = socket.servername;
          socket.destroy();
          // The client moves on to the next broker only when this one takes no connection.
          server.close();
        });
      },
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    return `${host}:${(server.address() as AddressInfo).port}`;
  };
  const brokers = [await listen("localhost"), await listen("127.0.0.1")];
  const tls = { ca: fileOf(issuer.certificate.toString()) };
  const sink = new BrokerSink(kafkaSchema.parse({ brokers, tls }));
  const sending = sink.send([{ topic: "events", key: "k", json: "{}" }]).catch(() => undefined);
  await waitFor("both brokers", () => Object.keys(names).length === 2);
  sink.close();
  await sending;
  expect(names).toEqual({ localhost: "localhost", "127.0.0.1": false });
});

const account = { mechanism: "SCRAM-SHA-256", username: "plant" };
const certificate = () => fileOf(holder.certificate.toString());

test.each([
  [
    () => ({ tls: { ca: path.join(scratchFolder(), "absent.pem") } }),
    /kafka\.tls\.ca: cannot read.*absent\.pem/,
  ],
  [() => ({ tls: { ca: fileOf("not PEM") } }), /kafka\.tls\.ca: .* no certificate in PEM/],
  [
    () => ({ tls: { certificate: certificate(), key: fileOf("not PEM") } }),
    /kafka\.tls: cannot use/,
  ],
  [
    () => ({ tls: { certificate: certificate(), key: fileOf("") } }),
    /kafka\.tls\.key: .* is empty/,
  ],
  [() => ({ sasl: { ...account, passwordFile: fileOf("\n") } }), /holds no password/],
  [
    () => ({ sasl: { ...account, passwordVariable: "NO_SUCH_VARIABLE" } }),
    /NO_SUCH_VARIABLE holds no password/,
  ],
])("a file or secret that cannot work is found without a broker: %#", (section, message) => {
  const settings = kafkaSchema.parse({ brokers: ["127.0.0.1:9"], ...section() });
  expect(() => checkKafkaSettings(settings)).toThrow(message);
});

test("a certificate with its key, a CA and a password pass the check", () => {
  const tls = {
    ca: fileOf(issuer.certificate.toString()),
    certificate: certificate(),
    key: fileOf(holder.keyPem),
  };
  const sasl = { ...account, passwordFile: fileOf("a test secret\n") };
  expect(() =>
    checkKafkaSettings(kafkaSchema.parse({ brokers: ["127.0.0.1:9"], tls, sasl })),
  ).not.toThrow();
});
