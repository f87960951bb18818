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

for (let count = 0; count < Number(ordinary); count++) {
  const [client, own] = [await connect(url, folder), newRamps()];
  await client.subscribe(names, (input, { value, statusCode }) => {
    own[input].take(value.value, statusCode.value);
  });
}
for (let count = 0; count < Number(bare); count++) {
  const [client, own] = [await BlockClient.connect(url), newRamps()];
  await client.subscribe(names, (input, samples, status) => own[input].take(samples, status));
}
process.stdin.on("data", () => console.log(JSON.stringify(ramps))).on("end", () => process.exit());
console.log("subscribed");
