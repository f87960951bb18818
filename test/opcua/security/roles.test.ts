// Tries every variable and every method of the server as each role.
import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  AccessLevelFlag,
  AttributeIds,
  BrowseDirection,
  coerceExpandedNodeId,
  coerceLocalizedText,
  coerceNodeId,
  coerceQualifiedName,
  DataType,
  NodeClass,
  StatusCodes,
  type CallMethodRequestLike,
  type ClientSession,
  type NodeId,
} from "node-opcua-client";
import { hostServer } from "../../support/hosted-server.js";
import { CLOSED, useRig } from "./rig.js";

// The rules as docs/security.md states them. Anything else that can be changed needs an engineer.
const FOR_OBSERVERS = /^(FindAlias|GetMonitoredItems|ResendData|ConditionRefresh2?)$/;
const FOR_OPERATORS = [
  /^Card0\.(AO|DO|EDO)\.(?!Mode$)/,
  /^Card0\.Watchdog\.(Feed|Heartbeat)$/,
  /^Card0\.Capture\.(Arm|Disarm|Armed|TriggerNow)$/,
  /^Server\.Batch\.(Name|Note)$/,
  /^Card0\.AI\.(ReadInput|SingleReading\.Input)$/,
  /(^|\.)(Acknowledge|AddComment|Comment|Shelved|ShelveSeconds|(Timed|OneShot)Shelve|Unshelve)$/,
];
const RANKS = { observer: 0, operator: 1, engineer: 2 };
const REFUSALS = ["BadUserAccessDenied", "BadNotWritable", "BadNotExecutable"];

const PLAIN_VALUES = {
  [DataType.Boolean]: false,
  [DataType.DateTime]: new Date(0),
  [DataType.Guid]: "00000000-0000-0000-0000-000000000000",
  [DataType.StatusCode]: StatusCodes.Good,
  [DataType.NodeId]: coerceNodeId("i=0"),
  [DataType.ExpandedNodeId]: coerceExpandedNodeId("i=0"),
  [DataType.QualifiedName]: coerceQualifiedName("x"),
  [DataType.LocalizedText]: coerceLocalizedText("x"),
  [DataType.Int64]: [0, 0],
  [DataType.UInt64]: [0, 0],
};

interface Found {
  readonly nodeId: NodeId;
  readonly parent: NodeId;
  readonly nodeClass: NodeClass;
  /** The dotted path, or the browse name of a standard node. */
  readonly name: string;
}

function rankNeeded({ name }: Found): number {
  if (FOR_OBSERVERS.test(name)) return RANKS.observer;
  return FOR_OPERATORS.some((rule) => rule.test(name)) ? RANKS.operator : RANKS.engineer;
}

async function everyNode(session: ClientSession): Promise<Found[]> {
  const found = new Map<string, Found>();
  let parents = ["i=84"];
  while (parents.length > 0) {
    const results = await session.browse(
      parents.map((nodeId) => ({
        nodeId,
        referenceTypeId: "HierarchicalReferences",
        includeSubtypes: true,
        browseDirection: BrowseDirection.Forward,
        resultMask: 63,
      })),
    );
    parents = results.flatMap(({ references }, at) =>
      references!.flatMap(({ nodeId, nodeClass, browseName }) => {
        if (found.has(String(nodeId))) return [];
        const name = nodeId.namespace === 2 ? String(nodeId.value) : browseName.name!;
        found.set(String(nodeId), { nodeId, nodeClass, name, parent: parents[at] });
        return [String(nodeId)];
      }),
    );
  }
  return [...found.values()];
}

async function readAll(session: ClientSession, nodes: Found[], attributeId: AttributeIds) {
  const results = await session.read(nodes.map(({ nodeId }) => ({ nodeId, attributeId })));
  return results.map(({ value }) => value);
}

/** Arguments of the right types, or the call would be refused before anyone looked at the role. */
async function requestWithDefaults(session: ClientSession, { nodeId, parent }: Found) {
  const { inputArguments } = await session.getArgumentDefinition(nodeId);
  const variants = inputArguments.map(({ dataType, valueRank }) => {
    const isBuiltIn = dataType.namespace === 0 && dataType.value <= DataType.LocalizedText;
    const type = isBuiltIn ? dataType.value : DataType.Double;
    if (valueRank > 0) return { dataType: type, arrayType: "Array", value: null };
    const isNumber = type >= DataType.SByte && type <= DataType.Double;
    return {
      dataType: type,
      arrayType: "Scalar",
      value: PLAIN_VALUES[type] ?? (isNumber ? 0 : null),
    };
  });
  return { objectId: parent, methodId: nodeId, inputArguments: variants };
}

const names = (nodes: Found[]) => nodes.map(({ name }) => name).sort();

const rig = useRig(() => hostServer(CLOSED));

describe("roles", () => {
  let variables: Found[], writable: Found[], methods: Found[], executable: Found[];
  const requests = new Map<Found, CallMethodRequestLike>();

  beforeAll(async () => {
    const { session } = await rig().login("engineer");
    const nodes = await everyNode(session);
    // The nodes of a session's diagnostics go with it.
    const lasting = nodes.filter(({ nodeId }) => nodeId.namespace !== 1);
    variables = lasting.filter(({ nodeClass }) => nodeClass === NodeClass.Variable);
    methods = lasting.filter(({ nodeClass }) => nodeClass === NodeClass.Method);
    const levels = await readAll(session, variables, AttributeIds.AccessLevel);
    writable = variables.filter((_, at) => levels[at].value & AccessLevelFlag.CurrentWrite);
    const flags = await readAll(session, methods, AttributeIds.Executable);
    executable = methods.filter((_, at) => flags[at].value);
    for (const method of methods) requests.set(method, await requestWithDefaults(session, method));
  });

  test("only the card's nodes can be written, and the walk finds them", () => {
    expect(names(writable.filter(({ nodeId }) => nodeId.namespace !== 2))).toEqual([]);
    const some = ["AO.Value", "DO.15", "AI.Gain", "Counter.2.Mode", "AI.01.Alarm.Acknowledge"];
    expect(names(writable)).toEqual(expect.arrayContaining(some.map((end) => `Card0.${end}`)));
    expect(names(executable)).toEqual(
      expect.arrayContaining(["Card0.Acquisition.Stop", "Card0.Capture.Arm", "Acknowledge"]),
    );
  });

  describe.each(Object.entries(RANKS))("an %s", (role, rank) => {
    const allowed = (nodes: Found[]) => names(nodes.filter((node) => rankNeeded(node) <= rank));

    test("writes what the role allows and nothing else, as UserAccessLevel says", async () => {
      const { session } = await rig().login(role);
      const levels = await readAll(session, variables, AttributeIds.UserAccessLevel);
      const shown = variables.filter((_, at) => levels[at].value & AccessLevelFlag.CurrentWrite);
      expect(names(shown)).toEqual(allowed(writable));

      const present = await readAll(session, writable, AttributeIds.Value);
      const valueOf = (node: Found) =>
        present[writable.indexOf(node)] ?? { dataType: DataType.Int32, value: 0 };
      const results = await session.write(
        variables.map((node) => ({
          nodeId: node.nodeId,
          attributeId: AttributeIds.Value,
          value: { value: valueOf(node) },
        })),
      );
      const passed = variables.filter((_, at) => !REFUSALS.includes(results[at].name));
      expect(names(passed)).toEqual(allowed(writable));
    });

    test("calls what the role allows and nothing else, as UserExecutable says", async () => {
      const { session } = await rig().login(role);
      const flags = await readAll(session, methods, AttributeIds.UserExecutable);
      expect(names(methods.filter((_, at) => flags[at].value))).toEqual(allowed(executable));

      const wrong = [];
      for (const method of methods) {
        const { statusCode: status } = await session.call(requests.get(method)!);
        const isRefused = REFUSALS.includes(status.name);
        const isRight = executable.includes(method)
          ? isRefused === rankNeeded(method) > rank
          : status.isBad();
        if (!isRight) wrong.push(`${method.name} (${method.nodeId}): ${status.name}`);
      }
      expect(wrong).toEqual([]);
    });

    test("reads history, and changes no attribute but Value", async () => {
      const client = await rig().login(role);
      expect((await client.history("Card0.DO.Word")).length).toBeGreaterThan(0);
      const value = { value: { dataType: DataType.LocalizedText, value: { text: "mine" } } };
      const target = { nodeId: writable[0].nodeId, attributeId: AttributeIds.DisplayName };
      expect((await client.session.write({ ...target, value })).name).toBe("BadNotWritable");
    });
  });
});
