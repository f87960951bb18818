// History and the access rules follow the nodes that come and go while the server runs.
import { describe, expect, test } from "@jest/globals";
import * as ua from "node-opcua";
import { connect, nodeId } from "../../support/client.js";
import { hostServer } from "../../support/hosted-server.js";
import { waitFor } from "../../support/wait.js";
import { dateAt, historyRead, SECOND, statusOf, valuesOf, ZERO, type Rig } from "./rig.js";

const RANGE = { startTime: dateAt(0n), endTime: dateAt(SECOND) };
const VALUES = new ua.ReadRawModifiedDetails({ ...RANGE, returnBounds: false });
const EVENTS = new ua.ReadEventDetails({ ...RANGE, filter: ua.constructEventFilter(["Message"]) });
const { AccessLevel, EventNotifier, Executable, UserExecutable } = ua.AttributeIds;
const { CurrentRead, CurrentWrite } = ua.AccessLevelFlag;

export function nodeCases(rig: () => Rig): void {
  const cards = () => rig().space.getNamespace(2);
  const identity = (name: string) => ({ nodeId: `s=${name}`, browseName: name });
  const attribute = async (path: string, attributeId: ua.AttributeIds) =>
    (await rig().client.session.read({ nodeId: nodeId(path), attributeId })).value.value;
  const read = async (details: ua.ExtensionObject, path: string) =>
    (await historyRead(rig().client, details, [path]))[0];

  function remove(node: ua.BaseNode): void {
    rig().built.removals.publish(node);
    rig().space.deleteNode(node);
  }

  describe("while the server runs", () => {
    test("a point gains history, takes its description with it, and may come again", async () => {
      const { url, core } = await hostServer();
      const client = await connect(url);
      const readZone = async () => (await historyRead(client, VALUES, ["Zone"]))[0];
      core.history.recordValue("Zone", { time: ZERO, value: 4, quality: 0 });
      for (const thinning of ["mean", undefined]) {
        core.registry.scope("").point("Zone", "Double", { history: "values", thinning });
        await waitFor("its node", async () => statusOf(await readZone()) === "Good");
        expect(valuesOf(await readZone()).map(({ value }) => value.value)).toEqual([4]);
        expect(await client.value("Zone.HAConfiguration.Stepped")).toBe(thinning === undefined);
        core.registry.remove("Zone");
        await waitFor("its end", async () => statusOf(await readZone()) === "BadNodeIdUnknown");
        expect(await client.status("Zone.HAConfiguration.Stepped")).toBe("BadNodeIdUnknown");
      }
      await client.close();
    });

    test("an object has a history of events from when it becomes a notifier", async () => {
      const node = cards().addObject(identity("Area"));
      rig().built.additions.publish(node);
      expect(statusOf(await read(EVENTS, "Area"))).toBe("BadHistoryOperationUnsupported");
      node.setEventNotifier(ua.EventNotifierFlags.SubscribeToEvents);
      rig().built.additions.publish(node);
      rig().built.additions.publish(node);
      expect(statusOf(await read(EVENTS, "Area"))).toBe("GoodNoData");
      expect(await attribute("Area", EventNotifier)).toBe(0b101);
      remove(node);
      expect(statusOf(await read(EVENTS, "Area"))).toBe("BadNodeIdUnknown");
    });

    test("new members are denied until permitted, and a permit ends with its node", async () => {
      const { built, client, ua: server } = rig();
      const shown = async () => [
        await attribute("Pump.Speed", AccessLevel),
        await attribute("Pump.Start", Executable),
        await attribute("Pump.Start", UserExecutable),
      ];
      for (let round = 0; round < 2; round++) {
        const pump = cards().addObject(identity("Pump"));
        const speed = { ...identity("Pump.Speed"), componentOf: pump, dataType: "Double" };
        const variable = cards().addVariable(speed);
        const method = cards().addMethod(pump, identity("Pump.Start"));
        built.additions.publish(pump);
        expect(await shown()).toEqual([CurrentRead, false, false]);
        expect(await client.write("Pump.Speed", 1.5)).toBe("BadNotWritable");
        expect((await client.call("Pump.Start")).status).toBe("BadNotExecutable");
        server.permitWrite(variable);
        server.permitMethod(method, "operator");
        server.permitMethod(method, "operator");
        expect(await shown()).toEqual([CurrentRead | CurrentWrite, true, true]);
        remove(pump);
      }
    });
  });
}
