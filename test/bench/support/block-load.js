// Clients that follow the counters on every input's Block: block-load.js URL FOLDER ORDINARY BARE
// Each line of input is answered with every counter's totals, as JSON. A fault ends the process.
import { BlockClient } from "./block-client.js";
import { connect } from "./client.js";
import { blocksOf } from "../../support/subscriber.js";
import { Ramp } from "./ramp.js";

const [url, folder, ordinary, bare] = process.argv.slice(2);
const names = blocksOf();
const ramps = [];

function newRamps() {
  const own = names.map(() => new Ramp());
  ramps.push(...own);
  return own;
}

async function connectMany(count, connectOne) {
  const clients = [];
  while (clients.length < Number(count)) clients.push(await connectOne());
  return clients;
}

const ordinaryClients = await connectMany(ordinary, () => connect(url, folder));
const bareClients = await connectMany(bare, () => BlockClient.connect(url));
for (const client of ordinaryClients) {
  const own = newRamps();
  await client.subscribe(names, (input, { value, statusCode }) => {
    own[input].take(value.value, statusCode.value);
  });
}
for (const client of bareClients) {
  const own = newRamps();
  await client.subscribe(names, (input, samples, status) => own[input].take(samples, status));
}
process.stdin.on("data", () => console.log(JSON.stringify(ramps))).on("end", () => process.exit());
console.log("subscribed");
