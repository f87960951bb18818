// Stock node-opcua with its own historian: node-opcua.js FOLDER PORT (history FILE | stream)
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { DataType, DataValue, OPCUACertificateManager, OPCUAServer } from "node-opcua";
import { RATE_HZ, SERIES, START, TICKS_PER_SAMPLE, voltsAt } from "../support/stores.js";

const KEPT_SECONDS = 10;
const [folder, port, work, file] = process.argv.slice(2);

const server = new OPCUAServer({
  host: "127.0.0.1",
  hostname: "127.0.0.1",
  port: Number(port),
  serverCertificateManager: new OPCUACertificateManager({ rootFolder: `${folder}/server` }),
  userCertificateManager: new OPCUACertificateManager({ rootFolder: `${folder}/users` }),
});
await server.initialize();
const { addressSpace } = server.engine;
const namespace = addressSpace.getOwnNamespace();

function addInput(name, maxOnlineValues) {
  const node = namespace.addVariable({
    organizedBy: addressSpace.rootFolder.objects,
    browseName: name,
    nodeId: `s=${name}`,
    dataType: "Double",
  });
  addressSpace.installHistoricalDataNode(node, { maxOnlineValues });
  return node;
}

function fillHistory() {
  const bytes = readFileSync(file);
  const node = addInput(SERIES, bytes.length);
  for (let index = 0; index < bytes.length / 8; index++) {
    const ticks = index * TICKS_PER_SAMPLE;
    const value = new DataValue({
      value: { dataType: DataType.Double, value: bytes.readDoubleLE(8 * index) },
      sourceTimestamp: new Date(START.getTime() + Math.floor(ticks / 10_000)),
      sourcePicoseconds: (ticks % 10_000) * 100_000,
    });
    node.varHistorian.push(value);
  }
}

/** For each number on standard input, takes that many seconds of 16 inputs in real time. */
async function stream() {
  const inputs = Array.from({ length: 16 }, (_, n) => addInput(`AI${n}`, KEPT_SECONDS * RATE_HZ));
  for await (const line of createInterface(process.stdin)) {
    const [start, scans] = [performance.now(), Number(line) * RATE_HZ];
    for (let scan = 0; scan < scans;) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      const due = Math.min(scans, ((performance.now() - start) / 1000) * RATE_HZ);
      for (; scan < due; scan++) {
        const value = { dataType: DataType.Double, value: voltsAt(scan) };
        for (const input of inputs) input.setValueFromSource(value);
      }
    }
    console.log("done");
  }
}

if (work === "history") fillHistory();
else void stream();
await server.start();
console.log(`OPC UA: ${server.getEndpointUrl()}`);
