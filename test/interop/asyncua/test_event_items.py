"""Monitored items on events. Each test's name starts with its clause of Part 4 or 9 (1.05)."""

from datetime import UTC, datetime

import pytest
from asyncua import ua
from asyncua.common.events import get_filter_from_event_type
from harness import node, wait_for
from history_reads import read
from subscribing import (
    ALARMS,
    DISABLED,
    REPORTING,
    SAMPLING,
    WORD,
    event_filter,
    event_item,
    field,
    item,
    names,
    sessions_on,
)

IDS = ua.ObjectIds
OP = ua.FilterOperator
TYPES = ua.VariantType
OVERFLOW = ua.NodeId(IDS.EventQueueOverflowEventType)
START, END = ua.NodeId(IDS.RefreshStartEventType), ua.NodeId(IDS.RefreshEndEventType)
HIGH, HIGH_HIGH = "Card0.AI.02.Alarm", "Card0.AI.03.Alarm"
NAME, SEVERITY, MESSAGE = field("ConditionName"), field("Severity"), field("Message")
UNKNOWN = 0xFFFF_FFF0
FOREIGN_TYPE = ua.NodeId(5000, 7)


def literal(value, kind=None):
    return ua.LiteralOperand(ua.Variant(value, kind))


def clause(operator, *operands):
    plain = (str, int, float, ua.NodeId)
    return ua.ContentFilterElement(
        operator, [literal(each) if isinstance(each, plain) else each for each in operands]
    )


def element(index):
    return ua.ElementOperand(index)


def comments(subscription, handle=0):
    events = subscription.values().get(handle, [])
    return ["overflow" if kind == OVERFLOW else comment for kind, comment in events]


def burst(session, count):
    texts = [f"note {index}" for index in range(count)]
    session.comment(*texts)
    return texts


BOTH = [HIGH, HIGH_HIGH]
# The first alarm has severity 500, and the second 800.
WHERE = {
    "Like": ([clause(OP.Like, NAME, "%.0[3-5].Al_rm")], [HIGH_HIGH]),
    "Not Like": ([clause(OP.Not, element(1)), clause(OP.Like, NAME, "%03%")], [HIGH]),
    "Like on Message": ([clause(OP.Like, MESSAGE, "_%")], BOTH),
    "InList of texts": ([clause(OP.InList, NAME, "x", HIGH)], [HIGH]),
    "InList of numbers": ([clause(OP.InList, SEVERITY, 1, 800.0)], [HIGH_HIGH]),
    "IsNull": ([clause(OP.IsNull, field("ClientAuditEntryId"))], BOTH),
    "IsNull of what is there": ([clause(OP.IsNull, MESSAGE)], []),
    "BitwiseAnd": ([clause(OP.BitwiseAnd, SEVERITY, 512)], [HIGH_HIGH]),
    "BitwiseAnd, compared": (
        [clause(OP.Equals, element(1), 4), clause(OP.BitwiseAnd, SEVERITY, 7)],
        [HIGH],
    ),
    "BitwiseOr beyond 32 bits": (
        [clause(OP.Equals, element(1), 2**40 + 800), clause(OP.BitwiseOr, SEVERITY, 2**40)],
        [HIGH_HIGH],
    ),
    "Int64": ([clause(OP.GreaterThan, SEVERITY, literal(600, TYPES.Int64))], [HIGH_HIGH]),
    "negative Int64": ([clause(OP.GreaterThan, SEVERITY, literal(-1, TYPES.Int64))], BOTH),
    "UInt64": ([clause(OP.LessThanOrEqual, SEVERITY, literal(500, TYPES.UInt64))], [HIGH]),
    "a number as text": ([clause(OP.GreaterThanOrEqual, SEVERITY, "800")], [HIGH_HIGH]),
    "Between": ([clause(OP.Between, SEVERITY, 500, 799)], [HIGH]),
    "OfType": ([clause(OP.OfType, ua.NodeId(IDS.LimitAlarmType))], BOTH),
    "OfType another": ([clause(OP.OfType, ua.NodeId(IDS.AuditEventType))], []),
    "And of a Boolean field": (
        [clause(OP.And, field("ActiveState.Id"), element(1)), clause(OP.LessThan, SEVERITY, 800)],
        [HIGH],
    ),
    "Or with a null": (
        [
            clause(OP.Or, element(1), element(2)),
            clause(OP.Equals, field("ClientAuditEntryId"), "x"),
            clause(OP.Equals, NAME, HIGH),
        ],
        [HIGH],
    ),
    "Or with another server's type": (
        [
            clause(OP.Or, element(1), element(2)),
            clause(OP.OfType, FOREIGN_TYPE),
            clause(OP.Equals, NAME, HIGH),
        ],
        [HIGH],
    ),
    "Or with another server's fields": (
        [
            clause(OP.Or, element(1), element(2)),
            clause(OP.Equals, field("Area"), field("Area", FOREIGN_TYPE)),
            clause(OP.Equals, NAME, HIGH),
        ],
        [HIGH],
    ),
    "Not another server's type": (
        [clause(OP.Not, element(1)), clause(OP.OfType, FOREIGN_TYPE)],
        BOTH,
    ),
    "IsNull of another server's field": ([clause(OP.IsNull, field("Area"))], BOTH),
    "InList with another server's field": ([clause(OP.InList, NAME, field("Area"), HIGH)], [HIGH]),
    "a field with no attribute": ([clause(OP.Equals, field("Severity", attribute=0), 500)], [HIGH]),
    "Not of a null": (
        [clause(OP.Not, element(1)), clause(OP.Equals, field("ClientAuditEntryId"), "x")],
        [],
    ),
}


@pytest.fixture(scope="module")
def trips(alarm_server):
    """Trips two alarms. Gives the time of that, and what each filter of WHERE let through."""
    with sessions_on(alarm_server) as connect:
        session = connect()
        subscription = session.subscribe()
        filters = [event_filter(NAME, where=where) for where, _ in WHERE.values()]
        subscription.monitor(*(event_item(filter=f, handle=at) for at, f in enumerate(filters)))
        start = datetime.now(UTC)
        # A live value is a mean, which a step might bring past one limit first.
        node(session.client, "Card0.Acquisition.Running").write_value(False)
        session.set("Card0.Simulator.AI.02", 6.0)
        session.set("Card0.Simulator.AI.03", 9.0)
        node(session.client, "Card0.Acquisition.Running").write_value(True)
        wait_for("the alarms", lambda: all(session.read(f"{each}.Active") for each in BOTH))
        found = subscription.values()
        return (start, datetime.now(UTC)), {
            case: found.get(at, []) for at, case in enumerate(WHERE)
        }


def stored(session, span, wanted):
    [result] = read(session.client, ua.ReadEventDetails(0, *span, wanted), [ALARMS])
    result.StatusCode.check()
    return [[each.Value for each in row.EventFields] for row in result.HistoryData.Events]


@pytest.mark.parametrize("case", WHERE)
def test_7_7_3_an_operator_selects_live_and_stored_events_alike(trips, session, case):
    span, live = trips
    where, expected = WHERE[case]
    assert sorted(name for [name] in live[case]) == expected
    found = stored(session, span, event_filter(NAME, where=where))
    assert sorted(name for [name] in found) == expected


def refreshed(subscription, object_id=IDS.ConditionType):
    method = IDS.ConditionType_ConditionRefresh
    return subscription.session.call(object_id, method, subscription.id).StatusCode.name


def test_7_7_3_equals_compares_a_message_with_a_string(trips, session, subscription):
    span, _ = trips
    message = dict(stored(session, span, event_filter(NAME, MESSAGE)))[HIGH].Text
    wanted = event_filter(NAME, where=[clause(OP.Equals, MESSAGE, message)])
    assert stored(session, span, wanted) == [[HIGH]]
    subscription.monitor(event_item(filter=wanted))
    refreshed(subscription)
    assert subscription.values() == {0: [[None], [HIGH], [None]]}


ATTRIBUTE = ua.AttributeOperand(ua.NodeId(IDS.Server), AttributeId=ua.AttributeIds.Value)
INVALID, UNSUPPORTED = "BadEventFilterInvalid", "BadMonitoredItemFilterUnsupported"
OPERAND, LITERAL = "BadFilterOperandInvalid", "BadFilterLiteralInvalid"
ELEMENT = "BadFilterElementInvalid"
BAD_CLAUSES = [
    (clause(OP.InView, ua.NodeId(1)), UNSUPPORTED, "BadFilterOperatorUnsupported", []),
    (clause(OP.RelatedTo, 1, 2, 3, 4, 5, 6), UNSUPPORTED, "BadFilterOperatorUnsupported", []),
    (clause(OP.Cast, SEVERITY, ua.NodeId(12)), UNSUPPORTED, "BadFilterOperatorUnsupported", []),
    (clause(OP.Equals, SEVERITY), INVALID, "BadFilterOperandCountMismatch", []),
    (clause(OP.Not, element(1)), INVALID, ELEMENT, [ELEMENT]),
    (clause(OP.Not, element(7)), INVALID, ELEMENT, [ELEMENT]),
    (clause(OP.Equals, field("Severty"), 1), INVALID, OPERAND, ["BadNodeIdUnknown", "Good"]),
    (clause(OP.Equals, ATTRIBUTE, 1), INVALID, OPERAND, [OPERAND, "Good"]),
    (clause(OP.Equals, SEVERITY, literal([1, 2])), INVALID, OPERAND, ["Good", LITERAL]),
    (clause(OP.Like, MESSAGE, 5), INVALID, OPERAND, ["Good", LITERAL]),
    (clause(OP.BitwiseAnd, SEVERITY, 0.5), INVALID, OPERAND, ["Good", LITERAL]),
    (clause(OP.OfType, "AlarmConditionType"), INVALID, OPERAND, ["BadNodeIdInvalid"]),
]


def test_7_22_3_what_a_where_clause_cannot_do_is_refused_with_the_place(session, subscription):
    [events] = subscription.monitor(event_item())
    for bad, status, element_status, operand_statuses in BAD_CLAUSES:
        wanted = event_filter(MESSAGE, where=[clause(OP.Not, element(1)), bad])
        [created] = subscription.create(event_item(filter=wanted))
        for result in (created, subscription.modify(events, filter=wanted, handle=9)):
            first, second = result.FilterResult.WhereClauseResult.ElementResults
            assert names([result, first, second]) == [status, "Good", element_status], bad
            assert names(second.OperandStatusCodes or []) == operand_statuses, bad
    session.comment("as before")
    assert comments(subscription) == ["as before"]


FOREIGN, MISSPELT = clause(OP.OfType, FOREIGN_TYPE), clause(OP.Equals, field("Severty"), 1)
SEVERE = clause(OP.GreaterThan, SEVERITY, 1)


@pytest.mark.parametrize(
    ("where", "status"),
    [
        ([FOREIGN], INVALID),
        ([clause(OP.OfType, ua.NodeId(IDS.FolderType))], INVALID),
        ([MISSPELT], INVALID),
        ([clause(OP.And, element(1), element(2)), SEVERE, MISSPELT], INVALID),
        ([clause(OP.And, element(1), element(2)), SEVERE, FOREIGN], INVALID),
        ([clause(OP.Or, element(1), element(2)), MISSPELT, FOREIGN], INVALID),
        ([clause(OP.Not, element(1)), clause(OP.IsNull, field("Severty"))], INVALID),
        ([clause(OP.Or, element(1), element(2)), SEVERE, MISSPELT], "Good"),
    ],
)
def test_7_22_3_unknown_names_are_reported_and_refused_if_no_event_could_pass(
    subscription, where, status
):
    [result] = subscription.create(event_item(filter=event_filter(MESSAGE, where=where)))
    last = result.FilterResult.WhereClauseResult.ElementResults[-1]
    assert names([result, last]) == [status, OPERAND]


def test_7_22_3_like_patterns_are_bounded_together(subscription):
    patterns = [clause(OP.Like, MESSAGE, "_" * 500)] * 3 + [clause(OP.Like, MESSAGE, MESSAGE)]
    filters = [event_filter(MESSAGE, where=each) for each in (patterns, patterns + patterns[:1])]
    results = subscription.create(*(event_item(filter=each) for each in filters))
    assert names(results) == ["Good", INVALID]


def test_7_22_3_a_bad_select_clause_gives_its_status_and_a_null_field(session, subscription):
    condition_id = ua.NodeId("Card0.AI.01.Alarm.Condition", 2)
    cases = [
        (field("Comment"), "Good", "selected"),
        (field("", IDS.ConditionType, ua.AttributeIds.NodeId), "Good", condition_id),
        (field("ConditionName", IDS.LimitAlarmType, part="0:4"), "Good", "Card0"),
        (field("ActiveState.Id", IDS.ConditionType), "Good", False),
        (field("Message", IDS.AuditEventType), "Good", None),
        (field("Nothing"), "BadNodeIdUnknown", None),
        (field("Retain", IDS.AuditEventType), "BadNodeIdUnknown", None),
        (field("Message", IDS.FolderType), "BadTypeDefinitionInvalid", None),
        (field("ActiveState."), "BadBrowseNameInvalid", None),
        (field("Message", attribute=99), "BadAttributeIdInvalid", None),
        (field("Message", part="3:1"), "BadIndexRangeInvalid", None),
    ]
    selected, statuses, values = map(list, zip(*cases, strict=True))
    [result] = subscription.create(event_item(filter=event_filter(*selected)))
    assert names([result, *result.FilterResult.SelectClauseResults]) == ["Good", *statuses]
    session.comment("selected")
    assert subscription.values() == {0: [values]}


def test_7_22_3_asyncuas_own_filter_selects_every_field_of_its_types(session, subscription):
    kinds = [IDS.ExclusiveLevelAlarmType, IDS.AuditActivateSessionEventType]
    nodes = [session.client.get_node(each).aio_obj for each in kinds]
    wanted = session.client.tloop.post(get_filter_from_event_type(nodes))
    [result] = subscription.create(event_item(filter=wanted))
    assert result.StatusCode.is_good()
    assert not isinstance(result.FilterResult, ua.EventFilterResult)
    session.comment("whole")
    [event] = subscription.values()[0]
    assert "whole" in event


def test_7_22_3_structures_and_arrays_can_be_selected_and_tested(session, subscription, connect):
    token, arguments = field("UserIdentityToken"), field("InputArguments")
    are_null = [clause(OP.IsNull, each) for each in (token, arguments)]
    where = [clause(OP.Not, element(1)), clause(OP.And, element(2), element(3)), *are_null]
    subscription.monitor(event_item(IDS.Server, filter=event_filter(token, arguments, where=where)))
    connect()
    [(identity, _)] = subscription.collect(1)
    assert isinstance(identity, ua.UserIdentityToken | ua.AnonymousIdentityToken)
    card = node(session.client, "Card0.DO")
    method = ua.NodeId("Card0.DO.Pulse", 2)
    card.call_method(method, ua.Variant(3, TYPES.Int32), 1.0)
    [(_, given)] = subscription.collect(1)
    assert [each.Value for each in given] == [3, 1]


def test_5_13_2_4_each_item_has_its_own_result(subscription):
    cases = [
        (event_item(filter=None), "BadMonitoredItemFilterInvalid"),
        (event_item(filter=ua.DataChangeFilter()), "BadFilterNotAllowed"),
        (event_item(filter=event_filter()), "BadEventFilterInvalid"),
        (event_item(filter=event_filter("Nothing")), "BadEventFilterInvalid"),
        (event_item(IDS.TypesFolder), "BadNotReadable"),
        (event_item(), "Good"),
    ]
    assert names(subscription.create(*(each for each, _ in cases))) == [s for _, s in cases]


def test_7_21_the_queue_size_has_special_values(subscription):
    results = subscription.create(*(event_item(queue=size) for size in (0, 1, 500, 2**32 - 1)))
    standard, least, asked, most = (each.RevisedQueueSize for each in results)
    assert 1 < least <= standard <= most < 2**32 - 1
    assert asked == 500


def test_5_13_1_5_one_event_marks_an_overflow_at_the_end_that_lost(session, subscription):
    wanted = event_filter("EventType", "Comment", where=[clause(OP.Like, field("Comment"), "n%")])
    results = subscription.create(
        event_item(queue=1, filter=wanted),
        event_item(queue=1, filter=wanted, discard_oldest=False, handle=1),
    )
    size = results[0].RevisedQueueSize
    texts = burst(session, size + 3)
    found = subscription.values()
    oldest_lost, newest_lost = ([c or kind for kind, c in found[handle]] for handle in (0, 1))
    assert oldest_lost == [OVERFLOW, *texts[3:]]
    assert newest_lost == [*texts[: size - 1], texts[-1], OVERFLOW]


def test_5_13_1_3_and_5_13_4_modes(session, subscription):
    [events] = subscription.monitor(event_item(mode=SAMPLING))
    session.comment("sampled")
    assert subscription.drain() == []
    subscription.set_mode(REPORTING, events)
    assert comments(subscription) == ["sampled"]
    session.comment("discarded")
    subscription.set_mode(DISABLED, events)
    session.comment("missed")
    subscription.set_mode(REPORTING, events)
    session.comment("reported")
    assert comments(subscription) == ["reported"]


def test_5_13_1_6_an_alarm_triggers_a_value_as_it_stood(session, subscription):
    wanted = event_filter(NAME, where=[clause(OP.Equals, NAME, "Card0.AI.04.Alarm")])
    events, *targets = subscription.monitor(
        event_item(mode=SAMPLING, filter=wanted),
        item(WORD, SAMPLING, queue=1, handle=1),
        item("Card0.AI.04.Value", SAMPLING, queue=1, handle=2),
    )
    subscription.link(events, add=targets)
    session.set(WORD, 5)
    session.drive(4, 6.0)
    session.set(WORD, 6)
    found = subscription.values()
    session.drive(4, 0.0)
    node(session.client, "Card0.AI.04.Alarm.Acknowledge").write_value(True)
    assert found == {1: [5], 2: [pytest.approx(5.5, abs=0.501)]}


def test_5_13_1_6_a_value_triggers_events(session, subscription):
    word, events = subscription.monitor(item(WORD, SAMPLING, handle=1), event_item(mode=SAMPLING))
    subscription.link(word, add=[events])
    session.comment("before the trigger")
    session.set(WORD, 1)
    session.comment("after it")
    assert comments(subscription) == ["before the trigger"]


def test_5_13_3_1_a_new_filter_and_handle_apply_at_once(session, subscription):
    [events] = subscription.monitor(event_item())
    session.comment("waiting")
    wanted = event_filter("Comment", where=[clause(OP.Like, field("Comment"), "w%")])
    subscription.modify(events, filter=wanted, handle=3).StatusCode.check()
    session.comment("dropped", "wanted")
    assert subscription.values() == {3: [["waiting"], ["wanted"]]}
    subscription.delete(events)
    session.comment("when deleted")
    assert subscription.drain() == []


@pytest.mark.usefixtures("trips")
@pytest.mark.parametrize("object_id", [IDS.ConditionType, f"{HIGH}.Condition"])
def test_part_9_5_5_7_a_refresh_is_filtered_but_its_brackets_are_not(subscription, object_id):
    wanted = event_filter("EventType", NAME, where=[clause(OP.GreaterThan, SEVERITY, 700)])
    subscription.monitor(
        event_item(filter=wanted),
        event_item(filter=event_filter("EventId"), handle=1),
        event_item(filter=event_filter("EventId"), handle=2),
        event_item(mode=DISABLED, handle=3),
    )
    assert refreshed(subscription, object_id) == "Good"
    assert refreshed(subscription, object_id) == "BadRefreshInProgress"
    found = subscription.values()
    assert [name or kind for kind, name in found.pop(0)] == [START, HIGH_HIGH, END]
    assert found == {1: found[2], 2: found[1]}
    assert refreshed(subscription, object_id) == "Good"


@pytest.mark.usefixtures("trips")
def test_part_9_5_5_8_refresh_2_serves_one_item(session, subscription):
    wanted = event_filter("EventType", NAME)
    _, events, word = subscription.monitor(
        event_item(), event_item(filter=wanted, handle=1), item(WORD, DISABLED)
    )
    method = IDS.ConditionType_ConditionRefresh2
    results = [
        session.call(IDS.ConditionType, method, subscription.id, i) for i in (word, UNKNOWN, events)
    ]
    assert names(results) == ["BadMonitoredItemIdInvalid"] * 2 + ["Good"]
    found = subscription.values()
    first, *retained, last = (name or kind for kind, name in found.pop(1))
    assert (first, sorted(retained), last, found) == (START, BOTH, END, {})


def test_part_9_5_5_7_a_refresh_needs_an_event_item_of_the_callers(subscription, connect):
    assert refreshed(subscription) == "BadNothingToDo"
    subscription.session = connect()
    assert refreshed(subscription) == "BadUserAccessDenied"
    subscription.id = UNKNOWN
    assert refreshed(subscription) == "BadSubscriptionIdInvalid"
