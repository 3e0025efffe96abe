// Kinds of full matrices. Each takes a source of random numbers and a shape, and gives the cost of a cell.

const points = (random, count) => Array.from({ length: count }, () => [random(), random()]);

/** Square boxes in the unit square, of which each overlaps about two of the other side's. */
function boxes(random, rows, columns) {
  const [tracked, seen, side] = [points(random, rows), points(random, columns), 0.7 / rows ** 0.5];
  return (row, column) => {
    const along = (axis) => Math.max(0, side - Math.abs(tracked[row][axis] - seen[column][axis]));
    const shared = along(0) * along(1);
    return 1 - shared / (2 * side * side - shared);
  };
}

function squaredDistances(random, rows, columns) {
  const [from, to] = [points(random, rows), points(random, columns)];
  return (row, column) => (from[row][0] - to[column][0]) ** 2 + (from[row][1] - to[column][1]) ** 2;
}

export const MATRICES = {
  uniform: (random) => random,
  '1 − overlap of boxes': boxes,
  'squared distances': squaredDistances,
  'whole, 1 to 10': (random) => () => 1 + Math.floor(10 * random()),
  i·j: () => (row, column) => (row + 1) * (column + 1),
};
