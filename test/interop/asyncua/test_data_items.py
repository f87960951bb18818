"""Monitored items on attributes. Each test's name starts with its clause of Part 4 (1.05)."""

from datetime import UTC, datetime, timedelta
from enum import IntEnum
from itertools import pairwise

import pytest
from asyncua import ua
from history_reads import raw, status_of, values_of
from subscribing import (
    DISABLED,
    OVERFLOW,
    REPORTING,
    SAMPLING,
    WORD,
    event_filter,
    item,
    names,
    plain,
    refused,
)

IDS = ua.ObjectIds
ATTRIBUTES = ua.AttributeIds
TIMESTAMPS = ua.TimestampsToReturn
STATUS, STATUS_VALUE, STATUS_VALUE_TIMESTAMP = ua.DataChangeTrigger
NO_DEADBAND, ABSOLUTE, PERCENT = range(3)
RAMP = "Card0.AI.00"
OUTPUT = "Card0.AO.Value"
LINE = "Card0.DO.00"
UNKNOWN = 0xFFFF_FFF0
NINE = IntEnum("Undefined", {"NINE": 9}).NINE


def deadband(kind, size, trigger=STATUS_VALUE):
    return ua.DataChangeFilter(trigger, kind, size)


def aggregate(name, interval=200, **changes):
    function = ua.NodeId(getattr(IDS, f"AggregateFunction_{name}", IDS.Server))
    return ua.AggregateFilter(AggregateType=function, ProcessingInterval=interval, **changes)


def mean_spacing_ms(values, stamp="SourceTimestamp"):
    span = getattr(values[-1], stamp) - getattr(values[0], stamp)
    return span / timedelta(milliseconds=1) / (len(values) - 1)


@pytest.mark.parametrize("interval", [10, 150, 250])
def test_5_13_1_2_samples_come_at_the_revised_interval(subscription, interval):
    [result] = subscription.create(item(f"{RAMP}.Sample", interval=interval))
    assert result.RevisedSamplingInterval == interval
    # The first was the point's value when the item was made.
    values = subscription.collect(6)[1:]
    assert [mean_spacing_ms(pair) for pair in pairwise(values)] == pytest.approx(
        [interval] * (len(values) - 1), abs=1.5
    )


def test_5_13_1_2_and_so_do_live_values_that_change_every_100_ms(subscription):
    paces = (150, 250)
    results = subscription.create(*(item(f"{RAMP}.Value", interval=ms, handle=ms) for ms in paces))
    assert [each.RevisedSamplingInterval for each in results] == list(paces)
    values = {ms: [] for ms in paces}
    while len(values[250]) < 11:
        for handle, value in subscription.next_notifications():
            values[handle].append(value)
    for ms in paces:
        assert mean_spacing_ms(values[ms]) == pytest.approx(ms, abs=20)


def test_5_13_1_2_an_interval_is_revised_upward_to_what_the_node_allows(session):
    subscription = session.subscribe(interval=70)
    clock = IDS.Server_ServerStatus_CurrentTime
    fastest = session.client.get_node(clock).read_attribute(ATTRIBUTES.MinimumSamplingInterval)
    results = subscription.create(
        item(WORD, interval=-1),
        item(WORD, interval=1e12),
        item(clock, interval=0),
        item(WORD, attribute=ATTRIBUTES.DisplayName, interval=120),
    )
    expected = [70, 3_600_000, max(fastest.Value.Value, 50), 150]
    assert [each.RevisedSamplingInterval for each in results] == expected


@pytest.mark.parametrize("name", [IDS.Server_ServerStatus, IDS.Server_ServerStatus_CurrentTime])
def test_5_13_1_1_the_servers_own_variables_notify(subscription, name):
    subscription.monitor(item(name))
    first, second = (plain(each) for each in subscription.collect(2)[:2])
    assert getattr(first, "CurrentTime", first) < getattr(second, "CurrentTime", second)


def test_5_13_1_1_diagnostics_notify_and_turn_bad_when_their_node_goes(subscription, connect):
    watched = connect().subscribe(interval=60_000)
    array = IDS.Server_ServerDiagnostics_SubscriptionDiagnosticsArray
    members = subscription.session.client.get_node(array).get_children()
    [entry] = [each for each in members if each.read_browse_name().Name == str(watched.id)]
    subscription.monitor(item(entry.get_child("0:MonitoredItemCount").nodeid))
    assert plain(subscription.collect(1)[0]) == 0
    watched.monitor(item(WORD))
    assert plain(subscription.collect(1)[0]) == 1
    watched.session.ask("DeleteSubscriptions", SubscriptionIds=[watched.id])
    assert status_of(subscription.collect(1)[0]) == "BadNodeIdUnknown"


def test_5_13_1_1_a_conditions_variable_misses_no_change(session, subscription):
    session.comment("before")
    subscription.monitor(item("Card0.AI.01.Alarm.Condition.Comment"))
    session.comment("a", "b", "c")
    assert [each.Text for each in subscription.values()[0]] == ["before", "a", "b", "c"]


def test_5_13_1_1_any_attribute_of_any_node_can_be_monitored(subscription):
    subscription.monitor(
        item(WORD, attribute=ATTRIBUTES.BrowseName),
        item(IDS.BaseEventType, attribute=ATTRIBUTES.IsAbstract, handle=1),
    )
    found = dict(subscription.drain())
    assert (plain(found[0]).Name, plain(found[1])) == ("Word", True)
    assert found[0].SourceTimestamp is None
    assert found[0].ServerTimestamp is not None


def test_5_13_1_3_sampling_queues_and_reporting_delivers(session, subscription):
    [word] = subscription.monitor(item(WORD, SAMPLING))
    session.set(WORD, 1)
    assert subscription.drain() == []
    assert subscription.set_mode(REPORTING, word, UNKNOWN) == ["Good", "BadMonitoredItemIdInvalid"]
    assert subscription.values() == {0: [0, 1]}
    session.set(WORD, 2)
    subscription.set_mode(SAMPLING, word)
    assert subscription.drain() == []
    subscription.set_mode(REPORTING, word)
    assert subscription.values() == {0: [2]}


def test_5_13_4_1_disabling_empties_the_queue_and_enabling_samples_at_once(session, subscription):
    [word] = subscription.monitor(item(WORD, interval=60_000))
    subscription.set_mode(DISABLED, word)
    session.set(WORD, 1, 0)
    assert subscription.drain() == []
    subscription.set_mode(REPORTING, word)
    assert subscription.values() == {0: [0]}
    subscription.set_mode(REPORTING, word)
    assert subscription.drain() == []


@pytest.mark.parametrize(
    ("queue", "discard_oldest", "expected"),
    [
        (3, True, [(2, OVERFLOW), (3, 0), (4, 0)]),
        (3, False, [(0, 0), (1, 0), (4, OVERFLOW)]),
        (1, True, [(4, 0)]),
        (0, False, [(4, 0)]),
    ],
)
@pytest.mark.parametrize("is_shortened_later", [False, True])
def test_5_13_1_5_a_full_queue(
    session, subscription, queue, discard_oldest, expected, is_shortened_later
):
    short = {"queue": queue, "discard_oldest": discard_oldest}
    [word] = subscription.monitor(item(WORD) if is_shortened_later else item(WORD, **short))
    session.set(WORD, 1, 2, 3, 4)
    if is_shortened_later:
        assert subscription.modify(word, **short).RevisedQueueSize == max(queue, 1)
    assert [(plain(each), each.StatusCode.value) for _, each in subscription.drain()] == expected


@pytest.mark.parametrize(
    ("trigger_mode", "target_mode", "expected"),
    [
        (SAMPLING, SAMPLING, {1: [0, 2, 3]}),
        (REPORTING, SAMPLING, {0: [False, True], 1: [0, 2, 3]}),
        (DISABLED, SAMPLING, {}),
        (SAMPLING, REPORTING, {1: [0, 2, 3, 7]}),
        (SAMPLING, DISABLED, {}),
    ],
)
def test_5_13_1_6_triggering(session, subscription, trigger_mode, target_mode, expected):
    line, word = subscription.monitor(item(LINE, trigger_mode), item(WORD, target_mode, handle=1))
    assert subscription.link(line, add=[word]) == (["Good"], [])
    session.set(WORD, 2, 3, 7)
    assert subscription.values() == expected


def test_5_13_1_6_a_link_is_silent_until_its_first_trigger_and_ends_with_an_item(
    session, subscription
):
    line, word = subscription.monitor(item(LINE), item(WORD, SAMPLING, handle=1))
    subscription.link(line, add=[word])
    assert subscription.values() == {0: [False]}
    subscription.delete(word)
    session.set(WORD, 1)
    assert subscription.values() == {0: [True]}
    assert subscription.link(line, remove=[word]) == ([], ["BadMonitoredItemIdInvalid"])


def test_5_13_5_links_are_removed_before_they_are_added(session, subscription):
    line, word = subscription.monitor(item(LINE, SAMPLING), item(WORD, SAMPLING, handle=1, queue=1))
    invalid = "BadMonitoredItemIdInvalid"
    assert subscription.link(line, [word, UNKNOWN], [word]) == (["Good", invalid], [invalid])
    assert subscription.link(line, [word], [word]) == (["Good"], ["Good"])
    session.set(WORD, 1)
    assert subscription.values() == {1: [1]}
    assert subscription.link(line, remove=[word]) == ([], ["Good"])
    session.set(WORD, 0)
    assert subscription.drain() == []
    with refused(invalid):
        subscription.link(UNKNOWN, add=[word])


def test_5_13_2_2_timestamps_are_those_asked_for(subscription):
    for name in (WORD, IDS.Server_ServerStatus_State):
        for wanted in list(TIMESTAMPS)[:4]:
            subscription.create(item(name), timestamps=wanted)
            [(_, value)] = subscription.drain()
            assert bool(value.SourceTimestamp) == (wanted.name in ("Source", "Both"))
            assert bool(value.ServerTimestamp) == (wanted.name in ("Server", "Both"))


@pytest.mark.parametrize("timestamps", [TIMESTAMPS.Invalid, NINE])
def test_5_13_2_3_and_5_13_3_3_invalid_timestamps(subscription, timestamps):
    with refused("BadTimestampsToReturnInvalid"):
        subscription.create(item(WORD), timestamps=timestamps)
    with refused("BadTimestampsToReturnInvalid"):
        subscription.modify(1, timestamps=timestamps)


def test_5_13_2_4_and_5_13_4_3_an_invalid_mode(subscription):
    assert names(subscription.create(item(WORD, NINE))) == ["BadMonitoringModeInvalid"]
    with refused("BadMonitoringModeInvalid"):
        subscription.set_mode(NINE, 1)


def encoded_as(name, request):
    request.ItemToMonitor.DataEncoding = ua.QualifiedName(name)
    return request


def test_5_13_2_4_each_item_has_its_own_result(subscription):
    name = ATTRIBUTES.DisplayName
    cases = [
        (item("Nothing"), "BadNodeIdUnknown"),
        (item(ua.NodeId(1, 99)), "BadNodeIdUnknown"),
        (item("Card0"), "BadAttributeIdInvalid"),
        (item(WORD, attribute=0), "BadAttributeIdInvalid"),
        (item(WORD, attribute=99), "BadAttributeIdInvalid"),
        (item(WORD, attribute=ATTRIBUTES.EventNotifier), "BadAttributeIdInvalid"),
        (item(f"{RAMP}.Block", part="4:2"), "BadIndexRangeInvalid"),
        (item(WORD, part="0"), "BadIndexRangeNoData"),
        (item(IDS.Server_ServiceLevel, part="0"), "BadIndexRangeNoData"),
        (encoded_as("Default Binary", item(WORD, attribute=name)), "BadDataEncodingInvalid"),
        (encoded_as("Morse", item(IDS.Server_ServerStatus)), "BadDataEncodingUnsupported"),
        (item(WORD, attribute=name, filter=deadband(NO_DEADBAND, 0)), "BadFilterNotAllowed"),
        (item(LINE, filter=deadband(ABSOLUTE, 1)), "BadFilterNotAllowed"),
        (item(WORD, filter=deadband(PERCENT, 1)), "BadDeadbandFilterInvalid"),
        (item(LINE, filter=aggregate("Average")), "BadAggregateNotSupported"),
        (item(IDS.Server_ServiceLevel, filter=aggregate("Count")), "BadAggregateNotSupported"),
        (item(WORD, handle=5), "Good"),
    ]
    results = subscription.create(*(request for request, _ in cases))
    assert names(results) == [status for _, status in cases]
    assert subscription.values() == {5: [0]}


def test_5_13_2_1_what_the_user_may_not_read_is_accepted_and_notifies_why(subscription):
    name = IDS.Server_ServerDiagnostics_SessionsDiagnosticsSummary_SessionSecurityDiagnosticsArray
    read = subscription.session.client.get_node(name).read_data_value(False)
    subscription.monitor(item(name))
    [(_, value)] = subscription.drain()
    assert value.StatusCode == read.StatusCode
    assert value.StatusCode.is_bad()


INCONSISTENT = ua.AggregateConfiguration(False, True, PercentDataBad=10, PercentDataGood=10)
BAD_FILTERS = [
    (deadband(PERCENT, 150), "BadDeadbandFilterInvalid"),
    (deadband(PERCENT, -1), "BadDeadbandFilterInvalid"),
    (deadband(ABSOLUTE, -1), "BadDeadbandFilterInvalid"),
    (deadband(ABSOLUTE, float("nan")), "BadDeadbandFilterInvalid"),
    (deadband(7, 1), "BadDeadbandFilterInvalid"),
    (deadband(NO_DEADBAND, 0, NINE), "BadMonitoredItemFilterInvalid"),
    (event_filter("Message"), "BadFilterNotAllowed"),
    (ua.Range(0, 1), "BadMonitoredItemFilterUnsupported"),
    (aggregate("MadeUp"), "BadAggregateNotSupported"),
    (aggregate("Maximum", -1), "BadMonitoredItemFilterInvalid"),
    (aggregate("Count", AggregateConfiguration=INCONSISTENT), "BadAggregateConfigurationRejected"),
]


def test_5_13_3_4_a_refused_modify_changes_nothing(session, subscription):
    session.set(OUTPUT, 0.0)
    [output] = subscription.monitor(item(OUTPUT))
    for bad, status in BAD_FILTERS:
        changes = {"filter": bad, "handle": 9, "interval": 60_000, "queue": 1}
        results = [*subscription.create(item(OUTPUT, **changes))]
        results.append(subscription.modify(output, TIMESTAMPS.Neither, **changes))
        assert names(results) == [status, status], bad
    assert subscription.modify(UNKNOWN).StatusCode.name == "BadMonitoredItemIdInvalid"
    session.set(OUTPUT, 2.5, 5.0)
    found = subscription.drain()
    assert [(handle, plain(each)) for handle, each in found] == [(0, 0), (0, 2.5), (0, 5)]
    assert all(each.SourceTimestamp for _, each in found)


@pytest.mark.parametrize(
    "deaf",
    [
        {"interval": 60_000},
        {"filter": deadband(ABSOLUTE, 1000)},
        {"filter": deadband(NO_DEADBAND, 0, STATUS)},
    ],
    ids=["interval", "deadband", "trigger"],
)
def test_5_13_3_1_every_parameter_of_a_modify_applies_at_once(session, subscription, deaf):
    [word] = subscription.monitor(item(WORD, **deaf))
    session.set(WORD, 1, 2)
    assert 2 not in subscription.values()[0]
    subscription.modify(word, TIMESTAMPS.Server, interval=100, handle=4).StatusCode.check()
    [(handle, value)] = subscription.drain()
    assert (handle, plain(value), value.SourceTimestamp) == (4, 2, None)
    subscription.modify(word, interval=0)
    assert subscription.drain() == []


def test_5_13_6_a_deleted_item_sends_nothing_more(session, subscription):
    gone, _ = subscription.monitor(item(WORD), item(WORD, handle=1))
    assert subscription.delete(gone, gone) == ["Good", "BadMonitoredItemIdInvalid"]
    session.set(WORD, 1)
    assert subscription.values() == {1: [0, 1]}


def test_5_9_5_a_registered_node_can_be_monitored(session, subscription):
    [registered] = session.client.register_nodes([session.client.get_node(f"ns=2;s={WORD}")])
    subscription.monitor(item(registered.nodeid))
    assert subscription.values() == {0: [0]}


def test_7_22_2_a_deadband_counts_from_the_last_value_reported(session, subscription):
    subscription.monitor(item(WORD, filter=deadband(ABSOLUTE, 2)))
    session.set(WORD, 1, 2, 3, 5, 6, 3)
    assert subscription.values() == {0: [0, 3, 6, 3]}


def test_7_22_2_a_deadband_applies_to_the_servers_own_variables_too(session, subscription):
    count = IDS.Server_ServerDiagnostics_ServerDiagnosticsSummary_CumulatedSubscriptionCount
    subscription.monitor(item(count, filter=deadband(ABSOLUTE, 1)), item(count, handle=1))
    start = subscription.values()[0][0]
    seen = []
    for step in (1, 2):
        session.subscribe(interval=60_000)
        while (1, start + step) not in seen:
            seen += [(handle, plain(each)) for handle, each in subscription.next_notifications()]
    seen += [(handle, plain(each)) for handle, each in subscription.drain()]
    assert [value for handle, value in seen if handle == 0] == [start + 2]


def test_7_22_2_only_the_timestamp_trigger_repeats_a_steady_value(session, subscription):
    session.drive(7, 1.25)
    steady = [
        item(f"Card0.AI.07.{name}", handle=trigger, filter=deadband(NO_DEADBAND, 0, trigger))
        for trigger in ua.DataChangeTrigger
        for name in ("Value", "Sample")
    ]
    subscription.monitor(*steady)
    handles = []
    while handles.count(STATUS_VALUE_TIMESTAMP) < 300:
        handles += [handle for handle, _ in subscription.next_notifications()]
    assert (handles.count(STATUS), handles.count(STATUS_VALUE)) == (2, 2)


def test_7_27_part_of_a_string_or_of_an_array(session, subscription):
    session.comment("Größe 😀 ok")
    comment = "Card0.AI.01.Alarm.Comment"
    subscription.monitor(
        item(comment, part="2:6"),
        item(comment, part="50", handle=1),
        item(IDS.Server_NamespaceArray, part="0", handle=2),
    )
    session.comment("Größe 😀 changed elsewhere", "abcd")
    found = subscription.drain()
    assert [plain(each) for handle, each in found if handle == 0] == ["öße 😀", "cd"]
    assert [status_of(each) for handle, each in found if handle == 1] == ["BadIndexRangeNoData"]
    assert plain(dict(found)[2]) == ["http://opcfoundation.org/UA/"]


def test_7_22_4_each_interval_has_the_aggregate_of_its_samples(session, subscription):
    path = f"{RAMP}.Sample"
    start = datetime(2020, 1, 1, 0, 0, 0, 50_000, tzinfo=UTC)
    [result] = subscription.create(item(path, filter=aggregate("Maximum", StartTime=start)))
    revised = result.FilterResult
    step = timedelta(milliseconds=200)
    assert revised.RevisedProcessingInterval == 200 >= 2 * result.RevisedSamplingInterval
    assert (revised.RevisedStartTime - start) % step == timedelta(0)

    values = subscription.collect(4)
    times = [revised.RevisedStartTime + step * index for index in range(len(values))]
    assert [each.SourceTimestamp for each in values] == times
    for time, value in list(zip(times, values, strict=True))[1:]:
        samples = values_of(session.client, path, raw(time, time + step))
        assert len(samples) == pytest.approx(200, abs=1)
        assert plain(value) == max(plain(each) for each in samples if each.StatusCode.is_good())


def test_7_22_4_a_line_that_holds_has_an_aggregate_for_every_interval(session, subscription):
    session.set(WORD, 1)
    soon = datetime.now(UTC) + timedelta(milliseconds=100)
    held = aggregate("DurationInStateNonZero", 100, StartTime=soon)
    [line] = subscription.monitor(item(LINE, filter=held))
    values = subscription.collect(3)
    assert {(plain(each), status_of(each)) for each in values} == {(100, "Good")}
    subscription.modify(line).StatusCode.check()
    assert subscription.values()[0][-1] is True


@pytest.mark.parametrize("name", [LINE, f"{RAMP}.Value", f"{RAMP}.Sample"])
def test_7_22_4_a_modify_that_keeps_the_intervals_loses_none(subscription, name):
    counts = aggregate("Count", 100, StartTime=datetime(2020, 1, 1, tzinfo=UTC))
    [monitored] = subscription.monitor(item(name, filter=counts))
    values = subscription.collect(1)
    for queue in (50, 60, 70):
        subscription.modify(monitored, filter=counts, queue=queue).StatusCode.check()
        values += subscription.collect(1)
    steps = {after.SourceTimestamp - before.SourceTimestamp for before, after in pairwise(values)}
    assert steps == {timedelta(milliseconds=100)}
