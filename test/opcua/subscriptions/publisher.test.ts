import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach, expect, jest, test } from "@jest/globals";
import { Owner } from "../../../server/common/owner.js";
import { Publisher } from "../../../server/opcua/subscriptions/publisher.js";
import { memoryLog } from "../../support/log.js";

afterEach(() => void jest.restoreAllMocks());

test("a backlog of slow messages is spread over turns, and every request is answered", async () => {
  let nowMs = 0;
  jest.spyOn(performance, "now").mockImplementation(() => nowMs);
  const channel = {};
  const session = { channel };
  const tools = { limits: {}, owner: new Owner(memoryLog()) };
  const publisher = new Publisher(session as never, {} as never, tools as never);
  const publish = () => ({ builtAtMs: (nowMs += 15) });
  const subscription = { id: 1, hasNotifications: true, timing: { priority: 0 }, publish };
  publisher.add(subscription as never);
  const answers: unknown[] = [];
  const call = { request: { requestHeader: {} }, session, channel, responseBytes: Infinity };
  for (let count = 0; count < 5; count++) {
    publisher.publish(call as never, (answer) => answers.push(answer));
  }

  publisher.offer(subscription as never);
  for (const count of [2, 4, 5]) {
    expect(answers).toHaveLength(count);
    await nextTurn();
  }
});
