"""pandas and pyarrow read a batch from Parquet, and find what HistoryRead gives."""

from datetime import UTC, datetime

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from harness import card, node, wait_for

BATCH = "Heat 12"
RATE_HZ = 5000
FURNACE = card(
    acquisition={"lastInput": 3, "scanRateHz": RATE_HZ},
    inputs=[
        {"input": 1, "tag": "TT-101", "unit": "°C", "scale": {"volts": [0, 5], "to": [0, 1000]}}
    ],
    digitalOutputs={"lines": [{"line": 0, "tag": "XY-130"}]},
    simulator={"signals": {0: {"kind": "sine"}, 1: {"kind": "dc", "volts": 2.5}}},
)


@pytest.fixture(scope="module")
def server(new_server):
    """Its history has one batch of over half a second, in which the contactor closes."""
    server = new_server(cards=[FURNACE]).start()
    with server.client() as client:
        acquired = node(client, "Card0.Acquisition.SamplesAcquired")

        def let_samples_pass():
            goal = acquired.read_value() + 4 * 0.4 * RATE_HZ
            wait_for("more samples", lambda: acquired.read_value() > goal)

        let_samples_pass()
        for path, value in [("Server.Batch.Name", BATCH), ("XY-130", True)]:
            node(client, path).write_value(value)
            let_samples_pass()
        node(client, "Server.Batch.Name").write_value("")
        let_samples_pass()
        sample = node(client, "Card0.AI.00.Sample")
        server.samples = sample.read_raw_history(
            datetime(2000, 1, 1, tzinfo=UTC), datetime.now(UTC), return_bounds=False
        )
    assert server.stop() == 0
    return server


def export(server, *flags):
    file = server.folder / "batch.parquet"
    server.run("export", "--batch", BATCH, *flags, "--out", str(file))
    return file


def test_pyarrow_finds_every_sample_of_the_batch(server):
    table = pq.read_table(export(server, "--input", "0"))
    assert table.schema.field("Time").type == pa.timestamp("ns", tz="UTC")
    _, start, end, *_ = server.run("export", "--list-batches").stdout.split("\t")
    start, end = pd.Timestamp(start), pd.Timestamp(end)
    frame = table.to_pandas()
    assert frame["Time"].between(start, end, inclusive="left").all()
    assert len(frame) == pytest.approx((end - start).total_seconds() * RATE_HZ, abs=1, rel=0.001)
    assert set(frame["Input 0 quality"]) == {"good"}
    assert set(frame["Input 0 unit"]) == {"V"}
    # asyncua's times end at microseconds.
    read = {pd.Timestamp(each.SourceTimestamp): each.Value.Value for each in server.samples}
    assert [read[time] for time in frame["Time"].dt.floor("us")] == list(frame["Input 0"])


def test_pyarrow_reads_a_file_of_several_row_groups_and_one_of_none(server):
    lines = ",".join(f"Card0.{port}.{line:02}" for port in ("DI", "DO") for line in range(16))
    file = server.folder / "wide.parquet"
    said = server.run("export", "--input", "all", "--tag", lines, "--out", str(file)).stderr
    assert pq.ParquetFile(file).num_row_groups > 1
    frame = pd.read_parquet(file)
    assert f"Wrote {len(frame):,} rows" in said
    read = [each.Value.Value for each in server.samples]
    assert list(frame["Input 0"].dropna())[: len(read)] == read
    assert pq.read_table(export(server, "--events", "--search", "no such words")).num_rows == 0


def test_pandas_reads_a_table_of_the_batch_in_local_time(server, monkeypatch):
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    flags = ["--tag", "TT-101", "--tag", "XY-130", "--every", "200ms", "--local-time"]
    frame = pd.read_parquet(export(server, *flags))
    assert str(frame["Time"].dtype) == "datetime64[ns, Asia/Tokyo]"
    assert set(frame["Time"].diff().dropna()) == {pd.Timedelta("200ms")}
    assert list(frame["TT-101"]) == pytest.approx([500] * len(frame), abs=0.5)
    assert (frame["TT-101 quality"][0], frame["TT-101 unit"][0]) == ("good", "°C")
    assert list(frame["XY-130"].drop_duplicates()) == [0, 1]
