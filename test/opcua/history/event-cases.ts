import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  AttributeIds,
  DataType,
  ElementOperand,
  FilterOperator,
  LiteralOperand,
  ReadEventDetails,
  resolveNodeId,
  SimpleAttributeOperand,
  type ContentFilterElementOptions,
  type HistoryReadResult,
} from "node-opcua";
import { dateAt, historyRead, pagesOf, rowsOf, SECOND, statusOf, ZERO, type Rig } from "./rig.js";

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
  const read = async (details: ReadEventDetails, notifier = SERVER) =>
    (await historyRead(rig().client, details, [notifier]))[0];
  function record(source: string, offset: bigint, message: string, changes = {}) {
    const event = { type: "BaseEventType", time: ZERO + offset, severity: 100 };
    rig().journal.record({ ...event, source, message, ...changes });
  }

  describe("events", () => {
    beforeAll(() => {
      const progress = (Context: number) => ({ type: "ProgressEventType", fields: { Context } });
      record("Card0", 0n, "a1");
      record("Card1", 1n, "b2", { severity: 500, isRoutine: true, ...progress(2.5) });
      record("Card0", 1n, "a3", { severity: 900, ...progress(7) });
      record("Server", 2n, "s%", { severity: 300 });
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
        record("Card0", 10n * SECOND, `n${index}`, { isRoutine: index % 3 === 0 });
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
      [
        "b2 a3",
        () => [clause(OfType, literal(DataType.NodeId, resolveNodeId("ProgressEventType")))],
      ],
      [
        "b2",
        () => [clause(Equals, field("SourceNode"), literal(DataType.NodeId, rig().card1.nodeId))],
      ],
      ["b2 a3", () => [clause(Equals, field("Time"), literal(DataType.DateTime, dateAt(1n)))]],
      ["a3", () => [clause(Equals, field("Context"), whole(7))]],
      ["a1 s%", () => [clause(IsNull, field("Context"))]],
      ["a1 a3", () => [clause(InList, field("Message"), text("a3"), text("a1"))]],
      ["a1 a3", () => [clause(Like, field("Message"), text("a_"))]],
      ["b2 a3", () => [clause(Like, field("Message"), text("%[2-9]"))]],
      ["b2 s%", () => [clause(Like, field("Message"), text("[^a]%"))]],
      ["s%", () => [clause(Like, field("Message"), text("_\\%"))]],
      // A comparison with a field that an event lacks is unknown, and so is its negation.
      ["b2", () => [clause(Not, element(1)), clause(GreaterThan, field("Context"), whole(5))]],
      [
        "a1 a3",
        () => [
          clause(Or, element(1), element(2)),
          clause(GreaterThan, field("Context"), whole(5)),
          clause(Equals, field("Severity"), whole(100)),
        ],
      ],
      [
        "a3",
        () => [
          clause(And, element(1), element(2)),
          clause(GreaterThan, field("Context"), whole(0)),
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

    test("an event type that a session may not receive stays out of its history", async () => {
      const secret = rig().space.findObjectType("DeviceFailureEventType")!;
      record("Card0", 20n * SECOND, "open");
      record("Card0", 20n * SECOND + 1n, "secret", { type: "DeviceFailureEventType" });
      const both = events(20n * SECOND, 21n * SECOND);
      expect(messagesOf(await read(both))).toBe("open secret");
      secret.setRolePermissions([
        { roleId: resolveNodeId("WellKnownRole_Supervisor"), permissions: 0x800 },
      ]);
      expect(messagesOf(await read(both))).toBe("open");
    });
  });
}
