// Reads history without a pause until it is ended: history-load.js URL FOLDER KIND...
// A process of its own, so that its work does not delay the client that is being timed.
import { connect, ENCRYPTED, withoutDecoding } from "./client.js";
import { CountingClient } from "./counting-client.js";
import { DAY_SECONDS, firstSeconds, SERIES } from "./stores.js";

const MOST_READS = 1000;
const [url, folder, ...kinds] = process.argv.slice(2);
const day = firstSeconds(DAY_SECONDS);

const clients = [];
for (const kind of kinds) {
  const security = kind === "encrypted" ? ENCRYPTED : {};
  clients.push(
    await (kind === "raw" ? CountingClient.connect(url) : connect(url, folder, security)),
  );
}
process.stdin.on("data", () => console.log("reading")).on("end", () => process.exit());
async function keepReading(client, place) {
  for (let reads = 0; reads < MOST_READS; reads++) {
    await (kinds[place] === "trend" ? client.readTrend(SERIES, day) : client.readRaw(SERIES, day));
  }
}
await withoutDecoding(() => Promise.all(clients.map(keepReading)));
process.exit();
