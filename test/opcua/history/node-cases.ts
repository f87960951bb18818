// History and the access rules follow the nodes that come and go while the server runs.
import { describe, expect, test } from "@jest/globals";
import * as ua from "node-opcua";
import { Point } from "../../../server/tags/point.js";
import { nodeId } from "../../support/client.js";
import { dateAt, historyRead, SECOND, statusOf, valuesOf, ZERO, type Rig } from "./rig.js";

const RANGE = { startTime: dateAt(0n), endTime: dateAt(SECOND) };
const VALUES = new ua.ReadRawModifiedDetails({ ...RANGE, returnBounds: false });
const EVENTS = new ua.ReadEventDetails({ ...RANGE, filter: ua.constructEventFilter(["Message"]) });
const { AccessLevel, EventNotifier, Executable, UserExecutable } = ua.AttributeIds;
const { CurrentRead, CurrentWrite, HistoryRead } = ua.AccessLevelFlag;

export function nodeCases(rig: () => Rig): void {
  const cards = () => rig().space.getNamespace(2);
  const identity = (name: string) => ({ nodeId: `s=${name}`, browseName: name });
  const attribute = async (path: string, attributeId: ua.AttributeIds) =>
    (await rig().client.session.read({ nodeId: nodeId(path), attributeId })).value.value;
  const read = async (details: ua.ExtensionObject, path: string) =>
    (await historyRead(rig().client, details, [path]))[0];

  function addVariable(name: string): ua.UAVariable {
    const node = cards().addVariable({ ...identity(name), dataType: "Double" });
    const point = new Point(name, "Double", { history: "values", thinning: "mean" });
    rig().built.variables.set(node, { node, point, dataType: ua.DataType.Double });
    rig().built.additions.publish(node);
    return node;
  }

  function remove(node: ua.BaseNode): void {
    rig().built.removals.publish(node);
    rig().built.variables.delete(node);
    rig().space.deleteNode(node);
  }

  describe("while the server runs", () => {
    test("a variable gains history, takes its description with it, and may come again", async () => {
      const { client, space } = rig();
      rig().record("Late", [{ time: ZERO, value: 4, quality: 0 }]);
      for (let round = 0; round < 2; round++) {
        const node = addVariable("Late");
        expect(valuesOf(await read(VALUES, "Late")).map(({ value }) => value.value)).toEqual([4]);
        expect(await attribute("Late", AccessLevel)).toBe(CurrentRead | HistoryRead);
        expect(await client.value("Late.HAConfiguration.Stepped")).toBe(false);
        remove(node);
        expect(statusOf(await read(VALUES, "Late"))).toBe("BadNodeIdUnknown");
        expect(await client.status("Late.HAConfiguration.Stepped")).toBe("BadNodeIdUnknown");
      }
      const shared = space.findNode(ua.ObjectIds.DefaultHAConfiguration_AggregateConfiguration)!;
      const users = shared.findReferences("HasComponent", false).map((each) => each.nodeId.value);
      expect(users).toContain("Ramp.HAConfiguration");
      expect(users).not.toContain("Late.HAConfiguration");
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
