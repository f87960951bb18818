// Lists each member of node-opcua that we patch, override or reach, and that an upgrade has changed.
// docs/contributing.md says what to do then.
import { beforeAll, expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import * as ua from "node-opcua";
import { packageFile } from "../../../server/common/package.js";
import { hostServer } from "../../support/hosted-server.js";
import { simulatedCard } from "../../support/server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { WireClient } from "../../support/wire-client.js";
import { scanOwnSources, UpstreamSources } from "./sources.js";

type Class = { name: string };

const HASH_FILE = packageFile("test/opcua/stack/upstream-hashes.txt");
const own = scanOwnSources();
let touched: Map<Class, Set<string>>;

/** Some patches are made only once a client has done something. */
async function exercise(url: string): Promise<void> {
  const client = await WireClient.connect(url);
  await client.value("i=2258");
  const subscriber = await Subscriber.start(client, ["ns=2;s=Card0.AI.00.Sample", "i=2258"]);
  const itemToMonitor = { nodeId: "i=2253", attributeId: ua.AttributeIds.EventNotifier };
  const requestedParameters = { filter: ua.constructEventFilter(["Message"]) };
  await subscriber.monitor([{ ...itemOn("i=2253"), itemToMonitor, requestedParameters }]);
  await client.request("Publish");
  await client.request("CloseSession", { deleteSubscriptions: false });
  const heir = await WireClient.connect(url);
  await heir.request("TransferSubscriptions", { subscriptionIds: [subscriber.id] });
  await heir.close();
}

beforeAll(async () => {
  const cards = [simulatedCard({ inputs: [{ input: 1, alarms: { high: 8 } }] })];
  await exercise((await hostServer({ cards })).url);
  touched = (await importOutside("../../dist/opcua/stack/patch.js")).touchedMembers;
});

/** The names of a class and of its ancestors. */
function ancestryOf(type: Class | null): string[] {
  return type?.name ? [type.name, ...ancestryOf(Object.getPrototypeOf(type))] : [];
}

/** The class of node-opcua from which one of ours descends, if any. */
function libraryClassOf(name: string): Class | undefined {
  const subclass = own.subclasses.find((each) => each.name === name);
  return subclass ? libraryClassOf(subclass.base) : ua[name];
}

/** Each member's hash, under the name of the class that declares it. */
function presentHashes(): Map<string, string> {
  const overridden = own.subclasses.map(
    (each) => [libraryClassOf(each.base), each.overrides] as const,
  );
  const upstream = new UpstreamSources();
  const hashes = new Map<string, string>();
  for (const [type, members] of [...touched, ...overridden]) {
    if (!type) continue;
    for (const member of members) {
      const declarer = ancestryOf(type).find((name) => upstream.hashOf(name, member)) ?? type.name;
      // A field that no class declares has no source. `internalsOf` checks that it exists.
      hashes.set(`${declarer}.${member}`, upstream.hashOf(declarer, member) ?? "undeclared");
    }
  }
  return hashes;
}

test("the exercise makes every patch that the sources name", () => {
  const made = new Set([...touched.values()].flatMap((members) => [...members]));
  expect(own.named.size).toBeGreaterThan(0);
  expect([...own.named].filter((member) => !made.has(member))).toEqual([]);
});

test("no member that we rely on has changed since it was last read", () => {
  const present = presentHashes();
  if (process.env.RENEW_HASHES) {
    writeFileSync(
      HASH_FILE,
      [...present]
        .map((entry) => `${entry.join(" ")}\n`)
        .sort()
        .join(""),
    );
  }
  const lines = readFileSync(HASH_FILE, "utf8").trim().split("\n");
  const known = new Map(lines.map((line) => line.split(" ") as [string, string]));
  const names = [...present.keys()];
  expect({
    changed: names.filter((name) => known.has(name) && known.get(name) !== present.get(name)),
    new: names.filter((name) => !known.has(name)),
    gone: [...known.keys()].filter((name) => !present.has(name)),
  }).toEqual({ changed: [], new: [], gone: [] });
});
