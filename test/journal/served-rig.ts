import { constructEventFilter, ReadEventDetails } from "node-opcua-client";
import { alarmOf } from "../opcua/alarms/inputs.js";
import { ID } from "../opcua/alarms/panel.js";
import { pagesOf, rowsOf } from "../opcua/history/rig.js";
import type { TestClient } from "../support/client.js";
import { simulatedCard } from "../support/server.js";

export const TANK = alarmOf(1);
export const card = (changes = {}) =>
  simulatedCard({
    acquisition: { lastInput: 1, scanRateHz: 100, liveIntervalMs: 20 },
    inputs: [{ input: 1, name: "Tank", alarms: { high: 4, highHigh: 8 } }],
    ...changes,
  });
export const as = (name: string) => ({ name, role: "engineer", origin: "test" });

export async function everStored(client: TestClient, fields: string[]) {
  const range = { startTime: new Date(0), endTime: new Date(Date.UTC(2200, 0)) };
  const details = new ReadEventDetails({ ...range, filter: constructEventFilter(fields) });
  return rowsOf(...(await pagesOf(client, details, ID.server)));
}
