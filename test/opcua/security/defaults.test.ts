// One server with the default security for all, since starting it is most of the cost.
import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { clockIn } from "../../support/clock.js";
import { freePort, scratchFolder } from "../../support/scratch.js";
import { simulatedCard } from "../../support/server.js";
import { admissionCases } from "./admission-cases.js";
import { auditCases } from "./audit-cases.js";
import { clockCases } from "./clock-cases.js";
import { reconnectCases } from "./reconnect-cases.js";
import { startRig, type Rig } from "./rig.js";
import { roleCases } from "./role-cases.js";

const folder = scratchFolder();
const clock = clockIn(folder);
let rig: Rig;
let reverseUrl: string;

beforeAll(async () => {
  reverseUrl = `opc.tcp://127.0.0.1:${await freePort()}`;
  const settings = {
    security: {},
    log: { level: "debug" },
    server: {
      advertise: ["127.0.0.1", "daq.plant.example", "127.0.0.7:14840"],
      reverseConnect: [reverseUrl],
    },
    cards: [
      simulatedCard({
        inputs: [{ input: 1, alarms: { high: 8 } }],
        simulator: { signals: { 0: { kind: "counter" } } },
      }),
    ],
  };
  rig = await startRig(settings, { folder, ...clock });
});
afterEach(() => rig.closeClients());
afterAll(async () => expect(await rig.server.stop()).toBe(0));

reconnectCases(
  () => rig,
  () => reverseUrl,
);
for (const cases of [admissionCases, auditCases, roleCases]) cases(() => rig);
clockCases(
  () => rig,
  (milliseconds) => clock.step(rig.server.child, milliseconds),
);
