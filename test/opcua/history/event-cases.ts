import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  AttributeIds,
  constructEventFilter,
  DataType,
  ElementOperand,
  FilterOperator,
  LiteralOperand,
  ReadEventDetails,
  resolveNodeId,
  SimpleAttributeOperand,
  StatusCodes,
  TimestampsToReturn,
  Variant,
  VariantArrayType,
  type ContentFilterElementOptions,
  type HistoryReadResult,
  type UAEventType,
} from "node-opcua";
import { waitFor } from "../../support/wait.js";
import { dateAt, historyRead, pagesOf, rowsOf, SECOND, statusOf, type Rig } from "./rig.js";

const SERVER = "i=2253";
const { And, Between, Equals, GreaterThan, InList, IsNull, Like, Not, OfType, Or } = FilterOperator;

const field = (name: string) =>
  new SimpleAttributeOperand({
    typeDefinitionId: "i=2041",
    browsePath: [{ name }],
    attributeId: AttributeIds.Value,
  });
const literal = (dataType: DataType, value: unknown) =>
  new LiteralOperand({ value: { dataType, value } });
const text = (value: string) => literal(DataType.String, value);
const whole = (value: number) => literal(DataType.Int32, value);
const element = (index: number) => new ElementOperand({ index });
const clause = (filterOperator: FilterOperator, ...filterOperands: object[]) =>
  ({ filterOperator, filterOperands }) as ContentFilterElementOptions;

function events(
  start: bigint | null,
  end: bigint | null,
  count = 0,
  elements: ContentFilterElementOptions[] = [],
) {
  return new ReadEventDetails({
    startTime: dateAt(start),
    endTime: dateAt(end),
    numValuesPerNode: count,
    filter: { selectClauses: [field("Message")], whereClause: { elements } },
  });
}

const messagesOf = (...results: HistoryReadResult[]) =>
  rowsOf(...results)
    .map(([message]) => message.value.text)
    .join(" ");

export function eventCases(rig: () => Rig): void {
  let tripType: UAEventType;
  const read = async (details: ReadEventDetails, notifier = SERVER) =>
    (await historyRead(rig().client, details, [notifier]))[0];
  const base = (offset: bigint, message: string, severity = 100) => ({
    time: { dataType: DataType.DateTime, value: dateAt(offset) },
    message: { dataType: DataType.LocalizedText, value: { text: message } },
    severity: { dataType: DataType.UInt16, value: severity },
  });

  describe("events", () => {
    beforeAll(() => {
      const { space, card0, card1 } = rig();
      const namespace = space.getNamespace(2);
      tripType = namespace.addEventType({ browseName: "TripEventType", isAbstract: false });
      for (const browseName of ["Level", "Detail"]) {
        namespace.addVariable({
          propertyOf: tripType,
          browseName,
          dataType: "BaseDataType",
          valueRank: -2,
          modellingRule: "Optional",
        });
      }
      const level = (value: number) => ({ level: { dataType: DataType.Double, value } });
      card0.raiseEvent("BaseEventType", base(0n, "a1", 100));
      card1.raiseEvent(tripType, { ...base(1n, "b2", 500), ...level(2.5) });
      card0.raiseEvent(tripType, { ...base(1n, "a3", 900), ...level(7) });
      space.rootFolder.objects.server.raiseEvent("BaseEventType", base(2n, "s%", 300));
    });

    test("the Server has every event, and each notifier its own", async () => {
      const results = await historyRead(rig().client, events(0n, SECOND), [
        SERVER,
        "Card0",
        "Card1",
        "Close",
      ]);
      expect(results.map((result) => messagesOf(result))).toEqual([
        "a1 b2 a3 s%",
        "a1 a3",
        "b2",
        "",
      ]);
      expect(statusOf(results[3])).toBe("BadHistoryOperationUnsupported");
      for (const notifier of [SERVER, "Card0"]) {
        expect((await rig().client.read(notifier, AttributeIds.EventNotifier)).value.value).toBe(
          0b101,
        );
      }
      expect((await rig().client.value("Card0.HistoricalEventFilter")).selectClauses).toHaveLength(
        8,
      );
    });

    test("ranges and counts follow the rules for raw values", async () => {
      expect(messagesOf(await read(events(1n, 2n)))).toBe("b2 a3");
      expect(messagesOf(await read(events(2n, 0n)))).toBe("s% a3 b2");
      expect(messagesOf(await read(events(1n, 1n)))).toBe("b2 a3");
      expect(messagesOf(...(await pagesOf(rig().client, events(null, 1n, 2), SERVER)))).toBe(
        "a3 b2",
      );
      expect(statusOf(await read(events(3n, SECOND)))).toBe("GoodNoData");
      const pages = await pagesOf(rig().client, events(0n, SECOND, 2), SERVER);
      expect(pages.map((page) => messagesOf(page))).toEqual(["a1 b2", "a3 s%"]);
    });

    test("paging passes over many events that the filter drops", async () => {
      for (let index = 0; index < 250; index++) {
        rig().card0.raiseEvent("BaseEventType", base(10n * SECOND, `n${index}`));
      }
      const details = events(10n * SECOND, 11n * SECOND, 2, [
        clause(Like, field("Message"), text("n%49")),
      ]);
      const pages = await pagesOf(rig().client, details, "Card0");
      expect(pages.map((page) => messagesOf(page))).toEqual(["n49 n149", "n249"]);
    });

    test.each<[string, () => ContentFilterElementOptions[]]>([
      ["b2 a3", () => [clause(GreaterThan, field("Severity"), whole(300))]],
      ["b2 s%", () => [clause(Between, field("Severity"), whole(300), whole(500))]],
      ["b2 a3", () => [clause(OfType, literal(DataType.NodeId, tripType.nodeId))]],
      [
        "b2",
        () => [clause(Equals, field("SourceNode"), literal(DataType.NodeId, rig().card1.nodeId))],
      ],
      ["b2 a3", () => [clause(Equals, field("Time"), literal(DataType.DateTime, dateAt(1n)))]],
      ["a3", () => [clause(Equals, field("Level"), whole(7))]],
      ["a1 s%", () => [clause(IsNull, field("Level"))]],
      ["a1 a3", () => [clause(InList, field("Message"), text("a3"), text("a1"))]],
      ["a1 a3", () => [clause(Like, field("Message"), text("a_"))]],
      ["b2 a3", () => [clause(Like, field("Message"), text("%[2-9]"))]],
      ["b2 s%", () => [clause(Like, field("Message"), text("[^a]%"))]],
      ["s%", () => [clause(Like, field("Message"), text("_\\%"))]],
      // A comparison with a field that an event lacks is unknown, and so is its negation.
      ["b2", () => [clause(Not, element(1)), clause(GreaterThan, field("Level"), whole(5))]],
      [
        "a1 a3",
        () => [
          clause(Or, element(1), element(2)),
          clause(GreaterThan, field("Level"), whole(5)),
          clause(Equals, field("Severity"), whole(100)),
        ],
      ],
      [
        "a3",
        () => [
          clause(And, element(1), element(2)),
          clause(GreaterThan, field("Level"), whole(0)),
          clause(Like, field("Message"), text("a%")),
        ],
      ],
    ])("where clause %# selects %s", async (expected, elements) => {
      expect(messagesOf(await read(events(0n, SECOND, 0, elements())))).toBe(expected);
    });

    test("a filter that cannot be applied is refused", async () => {
      const noFields = events(0n, SECOND);
      noFields.filter.selectClauses = [];
      const where = (...elements: ContentFilterElementOptions[]) =>
        read(events(0n, SECOND, 0, elements));
      const results = [
        await read(noFields),
        await where(clause(Not, element(0))),
        await where(clause(Equals, whole(1))),
        await where(clause(FilterOperator.InView, whole(1))),
        await where(clause(OfType, whole(1))),
      ];
      expect(results.map(statusOf)).toEqual([
        ...["BadEventFilterInvalid", "BadFilterElementInvalid", "BadFilterOperandCountMismatch"],
        ...["BadFilterOperatorUnsupported", "BadFilterOperandInvalid"],
      ]);
    });

    test("history gives the very fields that a subscriber got, of alarms too, and no refresh", async () => {
      const { client, space, card1 } = rig();
      const filter = constructEventFilter([
        ...["EventId", "EventType", "SourceNode", "SourceName", "Time", "ReceiveTime", "Message"],
        ...["Severity", "2:Detail", "ConditionId", "Retain", "EnabledState", "EnabledState.Id"],
      ]);
      const live: Variant[][] = [];
      const subscription = await client.subscribe();
      const item = await subscription.monitor(
        { nodeId: card1.nodeId, attributeId: AttributeIds.EventNotifier },
        { filter, queueSize: 100 },
        TimestampsToReturn.Neither,
      );
      item.on("changed", (fields) => live.push(fields as unknown as Variant[]));
      const startTime = new Date(Date.now() - 60_000);
      const details = [
        { dataType: DataType.Double, value: NaN },
        { dataType: DataType.Double, value: -0 },
        { dataType: DataType.String, value: "'\"\n\u{1F600}" },
        { dataType: DataType.LocalizedText, value: { text: "Störung", locale: "de" } },
        { dataType: DataType.StatusCode, value: StatusCodes.BadOutOfRange },
        { dataType: DataType.Int64, arrayType: VariantArrayType.Scalar, value: [1, 2] },
        { dataType: DataType.String, arrayType: VariantArrayType.Array, value: ["a", "b"] },
      ];
      for (const detail of details) card1.raiseEvent(tripType, { detail: new Variant(detail) });
      space.installAlarmsAndConditionsService();
      const source = space.getNamespace(2).addObject({ browseName: "Tank", eventSourceOf: card1 });
      const alarm = space.getNamespace(2).instantiateCondition("AlarmConditionType", {
        browseName: "Alarm",
        componentOf: card1,
        conditionSource: source,
      });
      alarm.raiseNewCondition({ message: "too hot", severity: 800, retain: true });
      await waitFor("the events", () => live.length === details.length + 1);
      await subscription.monitor(
        { nodeId: SERVER, attributeId: AttributeIds.EventNotifier },
        { filter },
        TimestampsToReturn.Neither,
      );
      const spelt = (rows: Variant[][]) =>
        rows.map((row) => row.map((each) => JSON.stringify(each) + each.toString()));
      const expected = spelt(live);
      const refresh = await client.session.call({
        objectId: resolveNodeId("ConditionType"),
        methodId: "i=3875",
        inputArguments: [{ dataType: DataType.UInt32, value: subscription.subscriptionId }],
      });
      expect(statusOf(refresh)).toBe("Good");
      await subscription.terminate();

      const endTime = new Date(Date.now() + 60_000);
      const stored = rowsOf(
        await read(new ReadEventDetails({ startTime, endTime, filter }), "Card1"),
      );
      expect(spelt(stored).sort()).toEqual(expected.sort());
      expect(stored.map((row) => row[9].value?.toString())).toContain(alarm.nodeId.toString());
    });

    test("an event type that a session may not receive stays out of its history", async () => {
      const { space, card0 } = rig();
      const secret = space
        .getNamespace(2)
        .addEventType({ browseName: "SecretEventType", isAbstract: false });
      card0.raiseEvent("BaseEventType", base(20n * SECOND, "open"));
      card0.raiseEvent(secret, base(20n * SECOND + 1n, "secret"));
      const both = events(20n * SECOND, 21n * SECOND);
      expect(messagesOf(await read(both))).toBe("open secret");
      secret.setRolePermissions([
        { roleId: resolveNodeId("WellKnownRole_Supervisor"), permissions: 0x800 },
      ]);
      expect(messagesOf(await read(both))).toBe("open");
    });
  });
}
