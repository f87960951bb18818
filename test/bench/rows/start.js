// From launch to an open port, which is how long a restart keeps clients out.
import { packageFile } from "../../../dist/common/package.js";
import { WireClient } from "../../support/wire-client.js";
import { freePort, launch, scratchFolder, until } from "../support/processes.js";
import { figure, interleave, median, milliseconds, target } from "../support/report.js";
import { serveCommand } from "../support/servers.js";

export async function start({ rounds = 9 }) {
  const [ourPort, peerPort] = [await freePort(), await freePort()];
  const ours = serveCommand({ server: { host: "127.0.0.1", port: ourPort } }).args;
  const peer = [packageFile("test/bench/peers/empty-node-opcua.js"), scratchFolder(), peerPort];
  const contenders = {
    ours: () => secondsToAnswer(ours, ourPort),
    peer: () => secondsToAnswer(peer, peerPort),
  };
  // The first start of each makes its key and certificate, which takes a time left to chance.
  await interleave(1, contenders);
  const seconds = await interleave(rounds, contenders);
  figure("pci9111-opcua, acquiring and recording 100 kS/s", seconds.ours, "s");
  figure("node-opcua, empty", seconds.peer, "s");
  const ratio = median(seconds.ours) / median(seconds.peer);
  target("start-up against node-opcua", ratio, "×", { most: 1 });
}

/** A port counts as open once a secure channel can be opened on it. */
async function secondsToAnswer(args, port) {
  const answers = () =>
    WireClient.open(`opc.tcp://127.0.0.1:${port}`).then(
      (client) => (client.drop(), true),
      () => false,
    );
  const opening = milliseconds(() => until("the port", answers));
  const server = launch(process.execPath, args);
  // Waiting for the line as well ends the row at once if the server fails.
  const [elapsed] = await Promise.all([opening, server.line(/^OPC UA:/)]);
  await server.stop();
  return elapsed / 1000;
}
