"""scipy_peer.py JOB FILE [U V]: weir's jobs with pandas and SciPy. It prints the answer."""
import sys

import numpy
import pandas
from scipy.sparse import coo_matrix, csgraph


def numbered(rows: pandas.DataFrame) -> tuple[numpy.ndarray, numpy.ndarray, pandas.Index]:
    """The two ends of each row as numbers, and the name of each number."""
    ends, names = pandas.factorize(pandas.concat([rows["source"], rows["target"]]))
    return ends[:len(rows)], ends[len(rows):], names


def label_components(u: numpy.ndarray, v: numpy.ndarray, size: int) -> tuple[int, numpy.ndarray]:
    graph = coo_matrix((numpy.ones(len(u), dtype=bool), (u, v)), shape=(size, size))
    return csgraph.connected_components(graph, directed=False)


def components(path: str) -> int:
    u, v, names = numbered(pandas.read_csv(path, usecols=["source", "target"]))
    count, labels = label_components(u, v, len(names))
    table = pandas.DataFrame({"vertex": names, "component": labels + 1, "size": numpy.bincount(labels)[labels]})
    table.to_csv("components.csv", index=False)
    return count


def dist(path: str, start: str, goal: str) -> float:
    """In a table of `u v weight` without parallel edges, which SciPy would add up."""
    rows = pandas.read_csv(path, sep=" ", names=["u", "v", "weight"])
    size = max(rows["u"].max(), rows["v"].max()) + 1
    graph = coo_matrix((rows["weight"], (rows["u"], rows["v"])), shape=(size, size)).tocsr()
    return csgraph.dijkstra(graph, directed=False, indices=int(start))[int(goal)]


def timeline(path: str) -> int:
    """The sum of the counts of components in the week before each midnight. Loops touch no vertex."""
    day = 24 * 3600
    rows = pandas.read_csv(path, usecols=["source", "target", "time"])
    rows = rows[rows["source"] != rows["target"]]
    u, v, _ = numbered(rows)
    times = pandas.to_datetime(rows["time"], utc=True).astype("int64").to_numpy() // 10**9

    total = 0
    for now in range(-(-times[0] // day) * day, times[-1] + day, day):
        first, last = numpy.searchsorted(times, [now - 7 * day, now], side="right")
        ends, touched = pandas.factorize(numpy.concatenate([u[first:last], v[first:last]]))
        total += label_components(ends[:last - first], ends[last - first:], len(touched))[0]
    return total


if __name__ == "__main__":
    jobs = {"components": components, "dist": dist, "timeline": timeline}
    print("%.10g" % jobs[sys.argv[1]](*sys.argv[2:]))
