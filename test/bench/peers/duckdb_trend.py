"""DuckDB works out a trend from every value: duckdb_trend.py FILE TICKS_PER_VALUE POINTS

FILE holds the values as doubles. Each line of input is answered with a line of JSON: the
milliseconds that the query took in this process, and its rows.
"""

import json
import sys
import time

import duckdb
import numpy

file, period, points = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
values = numpy.fromfile(file)
database = duckdb.connect()
database.register("given", {"time": numpy.arange(len(values)) * period, "value": values})
database.execute("CREATE TABLE samples AS FROM given")
# Dividing whole numbers takes less than half the time of time_bucket.
POINT = f"time // {len(values) * period // points}"
QUERY = f"SELECT min(value), max(value), avg(value) FROM samples GROUP BY {POINT} ORDER BY {POINT}"

for _ in sys.stdin:
    start = time.perf_counter()
    rows = database.execute(QUERY).fetchall()
    print(json.dumps({"ms": 1000 * (time.perf_counter() - start), "rows": rows}), flush=True)
