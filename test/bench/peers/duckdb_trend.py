"""DuckDB works out a trend from every value: duckdb_trend.py FILE MICROSECONDS_PER_VALUE POINTS

FILE holds the values as doubles. Each line of input names one of the queries, and is answered with
a line of JSON: the milliseconds that the query took in this process, and its rows.
"""

import json
import sys
import time

import duckdb
import numpy

file, period, points = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
values = numpy.fromfile(file)
width = len(values) * period // points
database = duckdb.connect()
database.register("given", {"micros": numpy.arange(len(values)) * period, "value": values})
database.execute("CREATE TABLE samples AS SELECT *, make_timestamp(micros) AS time FROM given")

RESULTS = "min(value), max(value), avg(value)"
# The first is DuckDB's own function for grouping by time. The second is the fastest that we found.
GROUPS = {
    "time_bucket": f"time_bucket(INTERVAL {width} MICROSECONDS, time, TIMESTAMP '1970-01-01')",
    "whole numbers": f"micros // {width}",
}

for line in sys.stdin:
    group = GROUPS[line.strip()]
    query = f"SELECT {RESULTS} FROM samples GROUP BY {group} ORDER BY {group}"
    start = time.perf_counter()
    rows = database.execute(query).fetchall()
    print(json.dumps({"ms": 1000 * (time.perf_counter() - start), "rows": rows}), flush=True)
