"""Times ujson and orjson on the JSON files named on the command line, and prints JSON.

Usage: reference.py ROUNDS FILE...
"""

import importlib
import json
import platform
import statistics
import sys
import time
from functools import partial
from pathlib import Path

TURN_SECONDS = 0.025
# As in our "encode bytes". orjson writes this way, and has no option for it.
DUMPS_OPTIONS = {"ujson": {"ensure_ascii": False, "escape_forward_slashes": False}, "orjson": {}}


def seconds_per_call(call):
    start = time.perf_counter()
    count = 0
    while (elapsed := time.perf_counter() - start) < TURN_SECONDS:
        call()
        count += 1
    return elapsed / count


def median_seconds(call, is_right, rounds):
    """None for a call that fails or is wrong, as orjson's are past its limit on depth."""
    try:
        if not is_right(call()):
            return None
    except (OverflowError, TypeError, ValueError):
        return None
    return statistics.median(seconds_per_call(call) for _ in range(rounds))


def measure_document(library, data, rounds):
    value = json.loads(data)
    decode = partial(library.loads, data)
    encode = partial(library.dumps, value, **DUMPS_OPTIONS[library.__name__])
    return {
        "decode": median_seconds(decode, lambda result: result == value, rounds),
        "encode": median_seconds(encode, lambda result: json.loads(result) == value, rounds),
    }


def measure_library(name, documents, rounds):
    try:
        library = importlib.import_module(name)
    except ImportError as error:
        return {"name": name, "skipped": str(error)}
    seconds = [measure_document(library, data, rounds) for data in documents]
    return {"name": name, "version": library.__version__, "seconds": seconds}


def main(rounds, *files):
    documents = [Path(file).read_bytes() for file in files]
    libraries = [measure_library(name, documents, int(rounds)) for name in DUMPS_OPTIONS]
    json.dump({"version": platform.python_version(), "libraries": libraries}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
