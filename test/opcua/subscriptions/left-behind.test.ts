// A subscription outlives its session, so that another session can take it over (Part 4, 5.14.7).
// Until then it has no user, and must neither stop the server nor collect what its user may not see.
import { describe, expect, test } from "@jest/globals";
import { AttributeIds, constructEventFilter } from "node-opcua-client";
import { nodeId } from "../../support/client.js";
import { byHand } from "../../support/request.js";
import { simulatedCard, startServer } from "../../support/server.js";
import { itemOn, Subscriber } from "../../support/subscriber.js";
import { waitFor } from "../../support/wait.js";
import { useRig, userNamed } from "../security/rig.js";

// From the specification's NodeIds.csv.
const TYPES = { levelAlarm: 9482, auditWrite: 2100, queueOverflow: 3035 };
const NOTIFIERS = ["i=2253", "Card0", "Card0.AI"];
const ROLES = ["observer", "operator", "engineer"];

const inputs = [0, 1, 2].map((input) => ({ input, alarms: { high: 5 } }));
const rig = useRig(() => startServer({ cards: [simulatedCard({ inputs })] }));

/** Subscribes to the events of every notifier and to a value, and lets the session end. */
async function leaveSubscription(role: string, ending: string): Promise<Subscriber> {
  const applicationName = `${role} that ${ending}`;
  const requestedSessionTimeout = ending === "falls silent" ? 3000 : 300_000;
  // At a change of shift, an HMI changes the user of its session.
  const firstRole = ending === "changes its user" ? ROLES.at(ROLES.indexOf(role) - 1) : role;
  const login = await rig().login(firstRole, { applicationName, requestedSessionTimeout });
  const client = byHand(login);
  const subscriber = await Subscriber.start(client, []);
  const filter = constructEventFilter(["EventType"]);
  const onEvents = NOTIFIERS.map((notifier, clientHandle) => ({
    ...itemOn(notifier),
    itemToMonitor: { nodeId: nodeId(notifier), attributeId: AttributeIds.EventNotifier },
    requestedParameters: { clientHandle, queueSize: 1000, filter },
  }));
  const results = await subscriber.monitor([...onEvents, itemOn("Card0.DO.Word", 9)]);
  expect(results.map(({ statusCode }) => statusCode.name)).toEqual(Array(4).fill("Good"));
  if (firstRole !== role) await login.session.changeUser(userNamed(role));
  if (ending === "falls silent")
    await rig().logged(new RegExp(`"${applicationName}"\\) timed out`));
  else await client.request("CloseSession", { deleteSubscriptions: false });
  return subscriber;
}

/** Takes the subscription over, and gives the types of the events that each notifier had queued. */
async function takeOver(role: string, { id }: Subscriber) {
  const client = byHand(await rig().login(role));
  await client.request("TransferSubscriptions", { subscriptionIds: [id] });
  const types: (number | string)[][] = NOTIFIERS.map(() => []);
  await waitFor("the alarm on every notifier", async () => {
    const { notificationData } = (await client.request("Publish")).notificationMessage;
    for (const { clientHandle, eventFields } of notificationData.flatMap((d) => d.events ?? [])) {
      types[clientHandle].push(eventFields[0].value.value);
    }
    return types.every((list) => list.includes(TYPES.levelAlarm));
  });
  await client.request("DeleteSubscriptions", { subscriptionIds: [id] });
  return types;
}

describe.each([
  ["closes", 0],
  ["falls silent", 1],
  ["changes its user", 2],
])("when a client %s and leaves its subscription behind", (ending, input) => {
  test("events of every kind wait for it, as far as its role may see them", async () => {
    const left = await Promise.all(ROLES.map((role) => leaveSubscription(role, ending)));

    const engineer = await rig().login("engineer");
    await engineer.write("Card0.Simulator.Overrun", true);
    await engineer.write(`Card0.Simulator.AI.0${input}`, 6);
    await engineer.until(`Card0.AI.0${input}.Alarm.Active`, ({ value }) => value.value === true);
    expect(await engineer.write(`Card0.AI.0${input}.Alarm.Acknowledge`, true)).toBe("Good");

    for (const [at, role] of ROLES.entries()) {
      const [ofServer, ofCard, ofInputs] = await takeOver(role, left[at]);
      expect([role, ofServer.includes(TYPES.auditWrite)]).toEqual([role, role === "engineer"]);
      expect(ofCard).toContain("OverrunEventType");
      expect([...ofServer, ...ofCard, ...ofInputs]).not.toContain(TYPES.queueOverflow);
    }
  });
});
