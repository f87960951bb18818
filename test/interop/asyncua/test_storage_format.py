"""A reader written from docs/storage-format.md finds in a store what the server serves from it."""

import shutil
import signal
from itertools import pairwise

import pytest
from asyncua.ua import uatypes
from harness import ROOT, card, node, wait_for
from history_reads import (
    EPOCH,
    exact_times,
    instant,
    overrun,
    raw,
    values_of,
    wait_for_more_samples,
)
from store_reader import Store

TICKS_AT_1970 = uatypes.datetime_to_win_epoch(EPOCH)
THERMOCOUPLE = "Card0.AI.07.Sample"
SIGNALS = [
    ({"kind": "counter"}, {}),
    ({"kind": "dc", "volts": 2.5}, {"unit": "%", "scale": {"volts": [1, 5], "to": [0, 100]}}),
    ({"kind": "dc", "volts": 3}, {"scale": {"shuntOhms": 250, "to": [0, 8], "squareRoot": True}}),
    (
        {"kind": "sine", "amplitude": 11, "frequencyHz": 1, "noiseVolts": 0.001},
        {"scale": {"table": [[-5, 0], [0, 10], [5, 50]]}},
    ),
    (
        {"kind": "square", "amplitude": 4, "frequencyHz": 2},
        {"scale": {"polynomial": [1, 2, 3]}, "trim": {"offsetVolts": 0.25, "gain": 1.5}},
    ),
    ({"kind": "sine", "amplitude": 9, "frequencyHz": 2}, {}),
    ({"kind": "dc", "volts": 2.5}, {"unit": "°C", "scale": {"volts": [0, 10], "to": [0, 100]}}),
    (
        {"kind": "dc", "volts": 3.096},
        {"thermocouple": {"type": "K", "coldJunction": {"input": 6}, "amplifierGain": 1000}},
    ),
]
CARDS = [
    card(
        acquisition={"lastInput": 7, "scanRateHz": 200, "autoStart": False},
        inputs=[{"input": at} | scale for at, (_, scale) in enumerate(SIGNALS)],
        capture={"mode": "level", "input": 5, "scansBefore": 10, "scansAfter": 20},
        simulator={"signals": {at: each for at, (each, _) in enumerate(SIGNALS)}},
    ),
    card(
        name="Fast",
        model="DG",
        acquisition={"lastInput": 0, "scanRateHz": 100_000, "autoStart": False},
        simulator={"signals": {0: {"kind": "counter"}}},
    ),
]


def record_a_store(server):
    """Leaves sealed chunks on every tier, and the tails of a server that was killed."""
    with server.start().client() as client:
        node(client, "Card0.Acquisition.Running").write_value(True)
        node(client, "Card0.Capture.Armed").write_value(True)
        node(client, "Card0.AO.Value").write_value(2.5)
        for word in (1, 0x8001):
            node(client, "Card0.DO.Word").write_value(word)
        wait_for("a capture", node(client, "Card0.Capture.Count").read_value)
        overrun(client)
        node(client, "Fast.Acquisition.Running").write_value(True)
        wait_for_more_samples(client, 90_000, "Fast")
        node(client, "Fast.Acquisition.Running").write_value(False)
    server.stop()
    server.configure(history={"thinAfter": "1s", "confirm": {"thinAfter": "1s"}})
    with server.start().client():
        wait_for("thinning", lambda: not list(server.folder.glob("data/history/live-*.db")))
    server.stop()
    server.configure(history={})
    with server.start().client() as client:
        node(client, "Card0.AI.Gain").write_value(2)
        node(client, "Card0.Acquisition.Running").write_value(True)
        wait_for_more_samples(client, 3000)
    server.stop(signal.SIGKILL)


@pytest.fixture(scope="module", params=["new", "store-v1", "store-v2"])
def served(request, new_server):
    """A store, and a client of a server that was started on a copy of it."""
    server = new_server(cards=CARDS)
    if request.param == "new":
        record_a_store(server)
    else:
        shutil.copytree(ROOT / "test/history/fixtures" / request.param, server.folder / "data")
    store = Store(shutil.copytree(server.folder / "data/history", server.folder / "copy"))
    with server.start().client() as client:
        yield store, client
    server.stop()


def range_of(entries):
    """Leaves out what the server has recorded since."""
    return instant(TICKS_AT_1970 + entries[0].time), instant(TICKS_AT_1970 + entries[-1].time + 1)


def test_every_series_reads_as_the_server_serves_it(served):
    store, client = served
    paths = [name for name in store.series() if not name.startswith("#")]
    assert {THERMOCOUPLE, "Card0.AI.03.Rms", "Card0.DO.15", "Fast.AI.00.Sample"} < set(paths)
    for path in paths:
        entries = store.read(path)
        with exact_times():
            values = values_of(client, path, raw(*range_of(entries)))
        times = [value.SourceTimestamp.ticks - TICKS_AT_1970 for value in values]
        assert [entry.time for entry in entries] == times, path
        for entry, value in zip(entries, values, strict=True):
            assert entry.quality in (None, value.StatusCode.value), path
            if path != THERMOCOUPLE and entry.value != value.Value.Value:
                assert entry.value == pytest.approx(value.Value.Value, abs=1e-9), path


def test_events_and_captures_read_as_they_happened(served):
    store, client = served
    records = store.events()
    events = [record.value for record in records]
    with exact_times():
        history = client.get_node("i=2253").read_event_history(*range_of(records))
    messages = {event.EventId.hex(): event.Message.Text or "" for event in history}
    types = [event["type"] for event in events]
    assert types.count("OverrunEventType") == types.count("SemanticChangeEventType") == 1
    for event in events:
        assert messages[event["fields"]["EventId"]] == event["message"]

    [(trigger, inputs)] = store.captures("Card0")
    assert [len(entries) for entries in inputs.values()] == [30] * 8
    assert inputs[5][9].value < 0 <= inputs[5][10].value
    assert inputs[5][9].time < trigger <= inputs[5][10].time
    assert set(inputs[3]) < set(store.read("Card0.AI.03.Sample"))


@pytest.mark.parametrize(("path", "level"), [("Card0.AI.05.Sample", 0), ("Fast.AI.00.Sample", 1)])
def test_spans_summarize_their_entries(served, path, level):
    store, _ = served
    entries, spans = store.read(path), list(store.spans(path, level))
    assert spans
    for span in spans:
        inside = entries[span.number : span.number + span.count]
        assert (inside[0].time, inside[-1].time) == (span.first, span.last)
        # The ramp's ends are clipped, and the gap has no value.
        good = [each for each in inside if each.value is not None and -10 < each.value < 9.995]
        values = [each.value for each in good]
        mean = sum(values) / len(values)
        flags, _, _, _, _, duration, _, count, *statistics = span.summary
        assert (duration, count) == (span.last - span.first, span.count)
        assert bool(flags & 4) == (good == inside)
        expected = []
        for extreme in (min(values), max(values)):
            first = good[values.index(extreme)]
            expected += [first.time - span.first, extreme, values.count(extreme)]
        expected += [mean, sum((value - mean) ** 2 for value in values)]
        expected += [sum(a != b for a, b in pairwise(values))]
        assert statistics[:9] == pytest.approx(expected)
        assert flags & 4 or statistics[12] == len(good)
