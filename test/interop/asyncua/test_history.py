"""Part 11 and Part 13 as asyncua sees them."""

import os
import random
import signal
import subprocess
import sys
from datetime import timedelta
from itertools import pairwise

import pytest
from asyncua import ua
from harness import ROOT, card, node, wait_for
from history_reads import (
    EPOCH,
    NOT_GIVEN,
    exact_times,
    instant,
    overrun,
    raw,
    read,
    soon,
    status_of,
    values_of,
    wait_for_more_samples,
)

RAMP = "Card0.AI.00.Sample"
COUNTER = {"signals": {0: {"kind": "counter"}}}
SECOND = 10_000_000

# Part 11, 4.6, for values at minutes 0, 2, 3, 5 and 6. X is a missing bound.
BOUNDING_TABLE = [
    (0, 5, "0 2 3", "0 2 3 5"),
    (1, 4, "2 3", "0 2 3 5"),
    (5, 0, "5 3 2", "5 3 2 0"),
    (4, 1, "3 2", "5 3 2 0"),
    (-1, 5, "0 2 3", "X 0 2 3 5"),
    (1, 7, "2 3 5 6", "0 2 3 5 6 X"),
    (0, None, "0 2 3 5 6", "0 2 3 5 6 X"),
    (7, None, "", "6 X"),
    (None, 6, "6 5 3 2 0", "6 5 3 2 0 X"),
    (None, -12, "", "0 X"),
    (0, 0, "0", "0 2"),
    (1, 1, "", "0 2"),
    (-12, -12, "", "X 0"),
]


def breaks_in(ramp):
    """The places where a ramp does not rise by one code."""
    codes = [round(value.Value.Value * 3276.8) for value in ramp]
    return [at for at, (a, b) in enumerate(pairwise(codes)) if (b - a) % 65536 != 1]


def ramp_card(rate, auto_start=False):
    acquisition = {"lastInput": 0, "scanRateHz": rate, "autoStart": auto_start}
    return card(acquisition=acquisition, simulator=COUNTER)


def move_every_line(client, turn):
    word, nibble = (0xFFFF, 0xF) if turn % 2 else (0, 0)
    changes = {"DO.Word": word, "EDO.Word": nibble, "AO.Value": turn / 2}
    for path, value in (changes | {"Simulator.DI": word, "Simulator.EDI": nibble}).items():
        node(client, f"Wide.{path}").write_value(value)
    wait_for("DI", lambda: node(client, "Wide.DI.Word").read_value() == word)
    wait_for("EDI", lambda: node(client, "Wide.EDI.Word").read_value() == nibble)


@pytest.fixture(scope="module")
def settled(new_server):
    """A client of a server whose history no longer grows. Each node of Wide has a few entries."""
    acquisition = {"lastInput": 15, "scanRateHz": 20, "liveIntervalMs": 50, "autoStart": False}
    server = new_server(cards=[ramp_card(6250), card(name="Wide", acquisition=acquisition)])
    with server.start().client() as client:
        node(client, "Wide.EDO.Mode").write_value(2)
        for turn in range(1, 6):
            move_every_line(client, turn)
        for name, count in (("Card0", 1500), ("Wide", 64)):
            node(client, f"{name}.Acquisition.Running").write_value(True)
            wait_for_more_samples(client, count, name)
            if name == "Card0":
                overrun(client)
            wait_for_more_samples(client, count, name)
            node(client, f"{name}.Acquisition.Running").write_value(False)
        yield client
    server.stop()


@pytest.fixture(scope="module")
def historized(settled):
    waiting, found = [node(settled, "Wide")], []
    while waiting:
        for child in waiting.pop().get_children_descriptions(refs=ua.ObjectIds.HasComponent):
            each = settled.get_node(child.NodeId)
            if child.NodeClass == ua.NodeClass.Object:
                waiting.append(each)
            elif child.NodeClass == ua.NodeClass.Variable:
                found += [each] * each.read_attribute(ua.AttributeIds.Historizing).Value.Value
    # Six for each input, three for the D/A, each digital port's lines and word, and the captures.
    assert len(found) == 16 * 6 + 3 + 2 * 17 + 2 * 5 + 17
    return found


def check_bounding_table(client, path):
    times = [value.SourceTimestamp.ticks for value in values_of(client, path, raw(EPOCH, soon()))]
    # The first two and the last two entries play minutes 0, 2, 5 and 6, and all others minute 3.
    stored = {"0": times[:1], "2": times[1:2], "3": times[2:-2], "5": times[-2:-1], "6": times[-1:]}
    assert stored["3"], path
    minute = {0: times[0], 1: times[0] + 1, 4: times[-2] - 1, 5: times[-2], 6: times[-1]}
    minute |= {-12: times[0] - 720 * SECOND, -1: times[0] - 1, 7: times[-1] + 1}

    for start, end, *expected in BOUNDING_TABLE:
        edges = [NOT_GIVEN if at is None else instant(minute[at]) for at in (start, end)]
        count = len(times) + 1 if None in (start, end) else 0
        for bounds, names in zip((False, True), expected, strict=True):
            [result] = read(client, raw(*edges, count, bounds), [path])
            got = [
                "X" if status_of(value) == "BadBoundNotFound" else value.SourceTimestamp.ticks
                for value in result.HistoryData.DataValues
            ]
            step = -1 if start is None or (end is not None and end < start) else 1
            wanted = [time for name in names.split() for time in stored.get(name, ["X"])[::step]]
            assert got == wanted, (path, start, end, bounds)
            assert result.StatusCode.name == ("Good" if names else "GoodNoData")
            assert result.ContinuationPoint is None


def test_the_bounding_table_holds_on_every_historized_scalar(settled, historized):
    with exact_times():
        for path in (each.nodeid.Identifier for each in historized):
            if not path.endswith(".Block") and ".Capture." not in path:
                check_bounding_table(settled, path)


def test_every_historized_node_says_how_to_read_it(historized):
    for each in historized:
        path = each.nodeid.Identifier
        assert ua.AccessLevel.HistoryRead in each.get_user_access_level(), path
        stepped = each.get_child(["HA Configuration", "Stepped"]).read_value()
        assert stepped == (".AI." not in path), path


def output_of_example(client, number):
    script = (ROOT / "docs/history.md").read_text().split("```python")[number].split("```")[0]
    script = script.replace("opc.tcp://127.0.0.1:4840", client.aio_obj.server_url.geturl())
    script = script.replace("seconds=1", "hours=1").replace("minutes=1", "hours=1")
    return subprocess.check_output([sys.executable, "-c", script], text=True)


def test_the_manuals_examples_run(settled):
    assert " 0.0 Good\n" in output_of_example(settled, 1)
    entries = values_of(settled, RAMP, raw(EPOCH, soon()))
    samples = [entry for entry in entries if entry.Value.Value is not None]
    expected = f"{len(samples)} samples, the last at {samples[-1].SourceTimestamp}\n"
    assert output_of_example(settled, 2).endswith(expected)


def test_blocks_hold_every_sample_with_its_time_and_the_gaps_between(settled):
    end = soon()
    with exact_times():
        entries, blocks = (
            node(settled, path).read_raw_history(EPOCH, end) for path in (RAMP, "Card0.AI.00.Block")
        )
    flat = []
    for block in blocks:
        values = block.Value.Value or [None]
        first, last = block.SourceTimestamp.ticks, block.ServerTimestamp.ticks
        step = (last - first) / max(1, len(values) - 1)
        flat += [(first + round(at * step), v, block.StatusCode) for at, v in enumerate(values)]
    assert len(blocks) < len(entries) / 100
    assert "BadDataLost" in map(status_of, blocks)
    # A whole code of 10 / 32,768 V is exact as a Float.
    for (ticks, value, status), entry in zip(flat, entries, strict=True):
        assert (value, status) == (entry.Value.Value, entry.StatusCode)
        assert abs(ticks - entry.SourceTimestamp.ticks) <= 1


def test_samples_are_160_microseconds_apart_without_picoseconds(settled):
    samples = node(settled, RAMP).read_raw_history(EPOCH, soon(), 1000, return_bounds=False)
    steps = {b.SourceTimestamp - a.SourceTimestamp for a, b in pairwise(samples)}
    # Steering the sample clock and cutting times to microseconds can each move one a little.
    assert len(samples) == 1000
    assert steps <= {timedelta(microseconds=us) for us in (159, 160, 161)}
    assert not any(sample.SourcePicoseconds for sample in samples)
    assert breaks_in(samples) == []


def test_a_gap_has_no_data_between_its_marker_and_the_next_sample(settled):
    entries = values_of(settled, RAMP, raw(EPOCH, soon()))
    at = [status_of(entry) for entry in entries].index("BadDataLost")
    inside = [entries[at].SourceTimestamp + timedelta(microseconds=us) for us in (2, 3)]
    assert read(settled, raw(*inside), [RAMP])[0].StatusCode.name == "GoodNoData"
    assert values_of(settled, RAMP, raw(*inside, bounds=True)) == entries[at : at + 2]


def test_aggregates_and_at_time_agree_with_the_raw_values(settled):
    samples = values_of(settled, RAMP, raw(EPOCH, NOT_GIVEN, 1001))
    margin = timedelta(microseconds=80)
    start, end = samples[1].SourceTimestamp - margin, samples[-1].SourceTimestamp + margin
    volts = [sample.Value.Value for sample in samples[1:]]
    expected = {"Minimum": min(volts), "Maximum": max(volts), "Count": 1000}
    expected["Average"] = sum(volts) / 1000
    aggregates = [ua.NodeId(getattr(ua.ObjectIds, f"AggregateFunction_{n}")) for n in expected]
    details = ua.ReadProcessedDetails(start, end, 0, aggregates, ua.AggregateConfiguration(True))
    results = [result.HistoryData.DataValues[0] for result in read(settled, details, [RAMP] * 4)]
    assert [result.Value.Value for result in results] == pytest.approx(list(expected.values()))
    assert {status_of(result) for result in results} == {"Good"}
    assert read(settled, details, [RAMP])[0].StatusCode.name == "BadAggregateListMismatch"

    [between] = values_of(settled, RAMP, ua.ReadAtTimeDetails([start], False))
    halfway = (samples[0].Value.Value + volts[0]) / 2
    assert between.Value.Value == pytest.approx(halfway, abs=0.02 / 3276.8)
    assert between.StatusCode.value == 0x402  # Good, Interpolated


def test_the_capabilities_tell_the_truth(settled):
    capabilities = settled.get_node(ua.ObjectIds.HistoryServerCapabilities)
    flags = {
        each.read_browse_name().Name: each.read_value() for each in capabilities.get_properties()
    }
    assert {name: value for name, value in flags.items() if value} == {
        "AccessHistoryDataCapability": True,
        "AccessHistoryEventsCapability": True,
        "MaxReturnDataValues": 50_000,
        "MaxReturnEventValues": 10_000,
        "ServerTimestampSupported": True,
    }
    aggregates = [
        each.nodeid for each in capabilities.get_child("AggregateFunctions").get_children()
    ]
    assert len(set(aggregates)) == 37
    samples = values_of(settled, RAMP, raw(EPOCH, NOT_GIVEN, 1000))
    start, end = samples[10].SourceTimestamp, samples[-10].SourceTimestamp
    details = ua.ReadProcessedDetails(start, end, 0, aggregates, ua.AggregateConfiguration(True))
    for aggregate, result in zip(aggregates, read(settled, details, [RAMP] * 37), strict=True):
        assert [status_of(value) for value in result.HistoryData.DataValues] == ["Good"], aggregate


@pytest.mark.parametrize("notifier", ["i=2253", "ns=2;s=Card0"])
def test_the_overrun_is_in_the_event_history(settled, notifier):
    events = settled.get_node(notifier).read_event_history(EPOCH, soon())
    names = [settled.get_node(event.EventType).read_browse_name().Name for event in events]
    overrun = events[names.index("OverrunEventType")]
    assert overrun.SourceNode == node(settled, "Card0").nodeid
    assert len({event.EventId for event in events}) == len(events)


def test_events_outlast_a_restart_and_audits_are_for_engineers(new_server):
    def event_types(client):
        events = client.get_node("i=2253").read_event_history(EPOCH, soon())
        return {client.get_node(event.EventType).read_browse_name().Name for event in events}

    server = new_server().start()
    with server.client() as engineer:
        node(engineer, "Card0.DO.03").write_value(True)
        overrun(engineer)
        assert event_types(engineer) >= {"AuditWriteUpdateEventType", "OverrunEventType"}
    server.stop()
    server.configure(security={"anonymous": "observer", "allowUnencrypted": True})
    with server.start().client() as observer:
        names = event_types(observer)
    server.stop()
    assert "OverrunEventType" in names
    assert not any(name.startswith("Audit") for name in names)


def test_half_a_million_values_are_paged_to_their_end(new_server):
    server = new_server(cards=[ramp_card(100_000)]).start()
    with server.client() as client:
        node(client, "Card0.Acquisition.Running").write_value(True)
        wait_for_more_samples(client, 500_000)
        node(client, "Card0.Acquisition.Running").write_value(False)
        [first] = read(client, raw(EPOCH, soon()), [RAMP])
        assert len(first.HistoryData.DataValues) <= 50_000
        point = first.ContinuationPoint
        assert read(client, raw(EPOCH, soon()), [RAMP], point, True)[0].StatusCode.is_good()
        [reused] = read(client, raw(EPOCH, soon()), [RAMP], point)
        assert reused.StatusCode.name == "BadContinuationPointInvalid"

        *samples, stop = node(client, RAMP).read_raw_history(EPOCH, soon(), return_bounds=False)
        assert len(samples) == node(client, "Card0.Acquisition.SamplesAcquired").read_value()
    server.stop()
    assert status_of(stop) == "BadDataLost"
    assert samples[0].Value.Value == 0
    assert breaks_in(samples) == []


def test_kills_keep_all_but_the_last_second_and_show_as_gaps(new_server):
    """KILLS=50 is the long form. It also drops the extra second allowed for a busy machine."""
    kills = int(os.environ.get("KILLS", "1"))
    rate, lead_seconds, count = (2000, 1, 1000) if kills > 1 else (10_000, 2, 20_000)
    chance = random.Random(50)
    server = new_server(cards=[ramp_card(rate, auto_start=True)]).start()
    for _ in range(kills):
        with server.client() as client:
            start = node(client, RAMP).read_data_value().SourceTimestamp
            wait_for_more_samples(client, count)
            seen = values_of(client, RAMP, raw(start, soon()))
            wait_for_more_samples(client, rate * (lead_seconds + 0.4 * chance.random()))
        server.stop(signal.SIGKILL)
        with server.start().client() as client:
            wait_for_more_samples(client, 1)
            entries = values_of(client, RAMP, raw(start, soon()))
        [gap] = [at for at, entry in enumerate(entries) if status_of(entry) == "BadDataLost"]
        assert len(seen) >= count
        assert entries[: len(seen)] == seen
        assert breaks_in(entries[:gap]) == breaks_in(entries[gap + 1 :]) == []
        assert entries[gap + 1].Value.Value == 0
        assert all(a.SourceTimestamp < b.SourceTimestamp for a, b in pairwise(entries))
    server.stop()
