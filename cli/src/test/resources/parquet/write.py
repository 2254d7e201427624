"""Writes the Parquet files beside it, with pyarrow. The tests need only the files."""
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

TIMES = [datetime(2024, 3, 1) + timedelta(minutes=10 * i) for i in range(5)]
SPEEDS = [Decimal("6.1"), None, Decimal("7.25"), Decimal("8.5"), Decimal("6.1")]


def write(name, time_type, speed_type, **options):
    speeds = SPEEDS if pa.types.is_decimal(speed_type) else [speed and float(speed) for speed in SPEEDS]
    table = pa.table({
        "turbine": ["T1"] * 5,
        "tags": [[1, 2]] * 5,
        "timestamp": pa.array(TIMES, time_type),
        "wind_speed": pa.array(speeds, speed_type),
        "ok": [True] * 5,
    })
    pq.write_table(table, Path(__file__).with_name(name + ".parquet"), row_group_size=3, **options)


write("snappy", pa.timestamp("ns", "UTC"), pa.float64(), compression="snappy")
write("zstd-pages-v2", pa.timestamp("ms"), pa.float32(), compression="zstd", data_page_version="2.0", use_dictionary=False)
write("gzip-int96", pa.timestamp("ns"), pa.float64(), compression="gzip", use_deprecated_int96_timestamps=True)
write("lz4-decimal", pa.timestamp("us", "UTC"), pa.decimal128(5, 2), compression="lz4")
write("brotli", pa.timestamp("ms", "UTC"), pa.float64(), compression="brotli")
