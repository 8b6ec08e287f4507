"""Reduces each file of a folder on a Dask cluster, and checks each result.

    python batch.py INPUTS RESULTS

The cluster here is local and listens on loopback only. Give `Client` the address of a scheduler to use more machines.
The workers need the package but no shared disk, since bytes go out and reductions come back.
"""

import sys
from pathlib import Path

import succinct_automata as sa
from dask.distributed import Client, LocalCluster


def shrink(content: bytes) -> sa.Reduction:
    # The cluster already keeps every core busy.
    result = sa.loads(content).reduce(time_limit=60, threads=1)
    if not result.check(threads=1):
        raise RuntimeError("the result does not check")
    return result


def main(inputs: Path, results: Path) -> int:
    results.mkdir(parents=True, exist_ok=True)
    paths = sorted(path for path in inputs.iterdir() if path.is_file())
    failures = 0
    cluster = LocalCluster(host="127.0.0.1", threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client:
        for path, future in zip(
            paths, client.map(shrink, [path.read_bytes() for path in paths]), strict=True
        ):
            try:
                result = future.result()
            except sa.Error as error:
                print(f"{path.name}: {error}")
                failures += 1
                continue
            result.automaton.write(results / f"{path.name}.json")
            result.write_report(results / f"{path.name}.report.json")
            print(f"{path.name}: {result}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:3])))
