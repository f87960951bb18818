// Reads history as a user of node-opcua would. Its arguments and answers are asyncua_reader.py's.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { TimestampsToReturn } from "node-opcua-client";
import { connect } from "../support/client.js";

const [url, node, start, seconds, folder] = process.argv.slice(2);
const startTime = new Date(start);
const range = { startTime, endTime: new Date(startTime.getTime() + 1000 * seconds) };
// Only a block needs both timestamps to tell the times of its samples.
const timestampsToReturn = TimestampsToReturn[node.endsWith(".Block") ? "Both" : "Source"];
const client = await connect(url, folder);

async function readSamples() {
  const parts = [];
  function onPage(entries) {
    const values = entries.map(({ value }) => value.value);
    if (typeof values[0] === "number") parts.push(values);
    else parts.push(...values);
  }
  await client.readRaw(node, range, { onPage, timestampsToReturn });
  const samples = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    samples.set(part, at);
    at += part.length;
  }
  return samples;
}

for await (const order of createInterface(process.stdin)) {
  const began = performance.now();
  const samples = await readSamples();
  const milliseconds = performance.now() - began;
  if (order === "keep") writeFileSync(path.join(folder, "samples"), samples);
  console.log(`Read ${samples.length} ${milliseconds}`);
}
await client.close();
