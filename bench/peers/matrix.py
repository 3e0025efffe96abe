"""SciPy and lap on one matrix. Usage: matrix.py PATH ROWS COLUMNS. PATH holds its doubles, row after
row. It prints each one's least seconds for a whole call, and its total."""

import sys
import time

import lap
import numpy as np
from scipy.optimize import linear_sum_assignment

path, rows, columns = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
costs = np.fromfile(path).reshape(rows, columns)
for solve, total in (
    (lambda: linear_sum_assignment(costs), lambda pairs: costs[pairs].sum()),
    (lambda: lap.lapjv(costs, extend_cost=rows != columns), lambda result: result[0]),
):
    seconds, deadline = float("inf"), time.perf_counter() + 0.1
    while (start := time.perf_counter()) < deadline:
        result = solve()
        seconds = min(seconds, time.perf_counter() - start)
    print(seconds, total(result))
