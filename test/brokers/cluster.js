// A real Kafka cluster in KRaft mode on loopback. Plain JavaScript, so the benchmark can use it too.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const run = promisify(execFile);
const jars = path.resolve(import.meta.dirname, "../../.cache/kafka/*");
const JAVA = ["-cp", jars, "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"];
const CLUSTER_ID = "cGNpOTExMS10ZXN0LWlkMQ";
export const ACCOUNT = { username: "plant", password: "a test secret" };

/** Each broker needs three free ports: plain, controller, and TLS with a login. */
export async function startCluster(folder, ports) {
  const nodes = [0, 1, 2].map((id) => {
    const [plain, controller, secure] = ports.slice(3 * id);
    return { id, plain, controller, secure, file: path.join(folder, `${id}.properties`) };
  });
  const ca = await makeCertificate(folder);
  for (const node of nodes) writeFileSync(node.file, properties(node, nodes, folder));
  const format = ["kafka.tools.StorageTool", "format", "-t", CLUSTER_ID, "-c"];
  await Promise.all(nodes.map(({ file }) => run("java", [...JAVA, ...format, file])));

  const running = new Map();
  const cluster = {
    ca,
    brokers: nodes.map(({ plain }) => `127.0.0.1:${plain}`),
    secureBrokers: nodes.map(({ secure }) => `127.0.0.1:${secure}`),
    async start(...ids) {
      for (const id of ids) {
        const args = [...JAVA, "kafka.Kafka", nodes[id].file];
        running.set(id, spawn("java", args, { stdio: "ignore" }));
      }
      await Promise.all(ids.map((id) => untilListening(nodes[id].plain, running.get(id))));
    },
    async kill(...ids) {
      for (const id of ids) {
        const child = running.get(id);
        running.delete(id);
        if (child?.kill("SIGKILL")) await once(child, "exit");
      }
    },
  };
  try {
    await cluster.start(0, 1, 2);
  } catch (error) {
    await cluster.kill(0, 1, 2);
    throw error;
  }
  return cluster;
}

async function makeCertificate(folder) {
  const [key, certificate] = ["key.pem", "ca.pem"].map((name) => path.join(folder, name));
  const request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=broker".split(" ");
  const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
  await run("openssl", [...request, ...names, "-keyout", key, "-out", certificate]);
  const both = readFileSync(key, "utf8") + readFileSync(certificate, "utf8");
  writeFileSync(path.join(folder, "keystore.pem"), both);
  return certificate;
}

function properties(node, nodes, folder) {
  const clients = `PLAINTEXT://127.0.0.1:${node.plain},SASL_SSL://127.0.0.1:${node.secure}`;
  const login = "org.apache.kafka.common.security.plain.PlainLoginModule";
  return `node.id=${node.id}
process.roles=broker,controller
controller.quorum.voters=${nodes.map(({ id, controller }) => `${id}@127.0.0.1:${controller}`)}
controller.listener.names=CONTROLLER
listeners=${clients},CONTROLLER://127.0.0.1:${node.controller}
advertised.listeners=${clients}
listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
sasl.enabled.mechanisms=PLAIN
listener.name.sasl_ssl.plain.sasl.jaas.config=${login} required user_${ACCOUNT.username}="${ACCOUNT.password}";
ssl.keystore.type=PEM
ssl.keystore.location=${path.join(folder, "keystore.pem")}
log.dirs=${path.join(folder, `log-${node.id}`)}
log.cleaner.dedupe.buffer.size=2097152
num.partitions=6
default.replication.factor=3
min.insync.replicas=2
offsets.topic.num.partitions=1
`;
}

async function untilListening(port, child) {
  for (let attempt = 0; attempt < 900 && child.exitCode === null; attempt++) {
    const socket = connect(port, "127.0.0.1");
    const isOpen = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return;
    await sleep(200);
  }
  throw new Error(`The broker on port ${port} did not start`);
}
