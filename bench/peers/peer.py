"""The peers that Python reaches. Usage: peer.py NAME. See ../peers.js."""

import ctypes
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

Solve = Callable[[], int]
"""Solves an input that is already built, and returns the capacity or the total cost."""


class Problem:
    def __init__(self, path: str, users: int, servers: int, z: int, per_user: int) -> None:
        self.users, self.servers, self.z, self.per_user = users, servers, z, per_user
        ends, costs = np.fromfile(path, dtype=np.int32).reshape(2, -1)
        self.edge_users, self.edge_servers = ends.reshape(2, -1)
        self.costs = costs.view(np.float64).astype(np.int64)

    def cloned(self, transposed: bool) -> tuple[np.ndarray, np.ndarray, int]:
        """The graph with z copies of each server, as (offsets, columns, number of columns).
        The rows are the users, or the copies."""
        z = self.z
        copies = (z * self.edge_servers[:, None] + np.arange(z, dtype=np.int32)).ravel()
        sides = [(np.repeat(self.edge_users, z), self.users), (copies, z * self.servers)]
        (rows, height), (columns, width) = reversed(sides) if transposed else sides
        offsets = np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=height))])
        return offsets.astype(np.int32), columns[np.argsort(rows, kind="stable")], width

    def network(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, int, int]:
        """Tails, heads and capacities of the flow network, then its source and sink."""
        users = np.arange(self.users, dtype=np.int32)
        servers = self.users + np.arange(self.servers, dtype=np.int32)
        source, sink = self.users + self.servers, self.users + self.servers + 1
        tails = np.concatenate([np.full_like(users, source), self.edge_users, servers])
        heads = np.concatenate([users, self.users + self.edge_servers, np.full_like(servers, sink)])
        capacities = np.select([tails == source, heads == sink], [self.per_user, self.z], 1)
        return tails, heads, capacities, source, sink


def scipy_peer() -> tuple[str, Callable[[Problem], Iterator[Solve]]]:
    import scipy
    from scipy.sparse import csgraph, csr_array

    def settings(problem: Problem) -> Iterator[Solve]:
        tails, heads, capacities, source, sink = problem.network()
        network = csr_array((capacities.astype(np.int32), (tails, heads)), shape=(sink + 1, sink + 1))
        yield lambda: csgraph.maximum_flow(network, source, sink).flow_value
        for offsets, columns, width in map(problem.cloned, (False, True)):
            ones = np.ones(len(columns), dtype=np.int8)
            graph = csr_array((ones, columns, offsets), shape=(len(offsets) - 1, width))
            yield lambda: (csgraph.maximum_bipartite_matching(graph) >= 0).sum()

    return scipy.__version__, settings


def or_tools_peer() -> tuple[str, Callable[[Problem], Iterator[Solve]]]:
    import ortools
    from ortools.graph.python.max_flow import SimpleMaxFlow

    def settings(problem: Problem) -> Iterator[Solve]:
        tails, heads, capacities, source, sink = problem.network()
        for arcs, ends in ((tails, heads), (source, sink)), ((heads, tails), (sink, source)):
            flow = SimpleMaxFlow()
            flow.add_arcs_with_capacity(*arcs, capacities)
            yield lambda: flow.optimal_flow() if flow.solve(*ends) == flow.OPTIMAL else -1

    return ortools.__version__, settings


def or_tools_costs_peer() -> tuple[str, Callable[[Problem], Iterator[Solve]]]:
    import ortools
    from ortools.graph.python.max_flow import SimpleMaxFlow
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    def settings(problem: Problem) -> Iterator[Solve]:
        tails, heads, capacities, source, sink = problem.network()
        costs = np.pad(problem.costs, (problem.users, problem.servers))
        largest = SimpleMaxFlow()
        largest.add_arcs_with_capacity(tails, heads, capacities)
        largest.solve(source, sink)
        for arcs, ends in ((tails, heads), (source, sink)), ((heads, tails), (sink, source)):
            flow = SimpleMinCostFlow()
            flow.add_arcs_with_capacity_and_unit_cost(*arcs, capacities, costs)
            flow.set_nodes_supplies(np.array(ends), np.array([1, -1]) * largest.optimal_flow())
            yield lambda: flow.optimal_cost() if flow.solve() == flow.OPTIMAL else -1

    return ortools.__version__, settings


def scipy_costs_peer() -> tuple[str, Callable[[Problem], Iterator[Solve]]]:
    import scipy
    from scipy.optimize import linear_sum_assignment

    def settings(problem: Problem) -> Iterator[Solve]:
        if len(problem.costs) < problem.users * problem.servers or problem.z * problem.per_user > 1:
            return
        matrix = np.zeros((problem.users, problem.servers))
        matrix[problem.edge_users, problem.edge_servers] = problem.costs
        for costs in matrix, matrix.T.copy():
            yield lambda: int(costs[linear_sum_assignment(costs)].sum())

    return scipy.__version__, settings


def matchmaker_peer(transposed: bool) -> tuple[str, Callable[[Problem], Iterator[Solve]]]:
    if "MATCHMAKER_LIBRARY" not in os.environ:
        raise OSError("MATCHMAKER_LIBRARY is not set")
    matching = ctypes.CDLL(os.path.abspath(os.environ["MATCHMAKER_LIBRARY"])).matching
    matching.argtypes = [np.ctypeslib.ndpointer(np.int32)] * 4 + [ctypes.c_int] * 4 + [ctypes.c_double]
    matching.restype = None

    def settings(problem: Problem) -> Iterator[Solve]:
        offsets, columns, width = problem.cloned(transposed)
        for algorithm, start in (10, 2), (10, 1), (5, 2), (5, 1):

            def solve() -> int:
                mates = [np.empty(size, dtype=np.int32) for size in (len(offsets) - 1, width)]
                matching(offsets, columns, *mates, len(mates[0]), width, algorithm, start, 1.0)
                return (mates[0] >= 0).sum()

            yield solve

    return "", settings


def timed(solve: Solve, limit: float) -> tuple[float, int] | None:
    """In a child process, so that a setting that has already lost can be stopped."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        signal.setitimer(signal.ITIMER_REAL, limit)
        # Short solves get a warm start, as ours do.
        seconds, deadline = float("inf"), time.perf_counter() + 0.02
        while (start := time.perf_counter()) < deadline:
            found = solve()
            seconds = min(seconds, time.perf_counter() - start)
        os.write(writer, f"{seconds} {found}".encode())
        os._exit(0)
    os.close(writer)
    with open(reader) as pipe:
        answer = pipe.read().split()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status not in (0, -signal.SIGALRM):
        raise RuntimeError(f"the solver ended with status {status}")
    return (float(answer[0]), int(answer[1])) if answer else None


def main() -> None:
    peers = {
        "scipy": scipy_peer,
        "or-tools": or_tools_peer,
        "or-tools-costs": or_tools_costs_peer,
        "scipy-dense": scipy_costs_peer,
        "matchmaker": lambda: matchmaker_peer(transposed=False),
        "matchmaker-transposed": lambda: matchmaker_peer(transposed=True),
    }
    version, settings = peers[sys.argv[1]]()
    if len(sys.argv) == 2:
        print(version)
        return
    limit = float(sys.argv[7])
    for solve in settings(Problem(sys.argv[2], *map(int, sys.argv[3:7]))):
        if result := timed(solve, limit):
            print(*result, flush=True)
            limit = min(limit, result[0] + 0.1)


main()
