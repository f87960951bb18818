import { expect, test } from "@jest/globals";
import { clockIn } from "../support/clock.js";
import { byHand } from "../support/request.js";
import { scratchFolder } from "../support/scratch.js";
import { Ramp, Subscriber } from "../support/subscriber.js";
import { startServer } from "../support/server.js";
import { isGap } from "../device/served/plant.js";
import { CLOSED, useRig } from "../opcua/security/rig.js";

const RAMP = "Card0.AI.00.Sample";
const HOUR_MS = 3_600_000;

const folder = scratchFolder();
const clock = clockIn(folder);
const rig = useRig(() => startServer(CLOSED, { folder, ...clock }));

test("a step of the clock past a token's life costs an encrypted client no sample", async () => {
  const login = () => rig().login("observer", { defaultSecureTokenLifetime: 60_000 });
  let client = await login();
  const subscriber = await Subscriber.start(byHand(client), [RAMP]);
  let first;
  while (!first) [first] = (await subscriber.publish()).values;
  const lost = await client.value("Card0.Acquisition.SamplesLost");

  await clock.step(rig().server.child, 2 * HOUR_MS);
  const hasSurvived = await client.value(RAMP).then(
    () => true,
    () => false,
  );
  if (!hasSurvived) {
    client = await login();
    subscriber.client = byHand(client);
    const request = { subscriptionIds: [subscriber.id], sendInitialValues: false };
    const { results } = await subscriber.client.request("TransferSubscriptions", request);
    expect(results[0].statusCode.name).toBe("Good");
  }
  let newest = first;
  while (newest.sourceTimestamp < Date.now() + HOUR_MS) {
    newest = (await subscriber.publish()).values.at(-1) ?? newest;
  }
  expect(subscriber.breaks).toBe(0);
  expect(await client.value("Card0.Acquisition.SamplesLost")).toBe(lost);

  const stored = await client.history(RAMP, first.sourceTimestamp, newest.sourceTimestamp);
  // Nobody observed the two hours that the clock skipped, so they are the one gap.
  const gap = stored.findIndex(isGap);
  expect(stored[gap + 1].sourceTimestamp - stored[gap].sourceTimestamp).toBeGreaterThan(HOUR_MS);
  stored.splice(gap, 1);
  const ramp = new Ramp();
  for (const value of stored) ramp.add(value);
  expect([ramp.breaks, stored[0].value.value]).toEqual([0, first.value.value]);
  expect(stored.length).toBeGreaterThanOrEqual(subscriber.samples - 1);
});
