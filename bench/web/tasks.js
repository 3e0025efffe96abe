// Calls that run alike under Node and in a browser. Each task prepares its input, and returns the call to time.

/** A form with three ranked choices each, of which some are far more popular. */
export function formText(people, workshops = Math.ceil(people / 25)) {
  const random = randomFrom(people);
  const rows = Array.from({ length: people }, (_, person) => {
    const choices = new Set();
    while (choices.size < 3) choices.add(`Workshop ${1 + Math.floor(workshops * random() ** 1.5)}`);
    return `Pupil ${person + 1},${5 + (person % 6)}${'abc'[person % 3]},${[...choices]}\n`;
  });
  return `Name,Class,First choice,Second choice,Third choice\n${rows.join('')}`;
}

function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function matrixOf(side, sample = 0) {
  const random = randomFrom(side + 1000 * sample);
  return Array.from({ length: side }, () => Array.from({ length: side }, random));
}

const bytesOf = (people) => new TextEncoder().encode(formText(people));
const onGraph = (users, k, call, more) => (zmatch) => {
  const graph = zmatch.generateGraph({ users, eta: 2, k, seed: 1, ...more });
  return () => call(zmatch, graph);
};
const onForm = (people, options) => (zmatch) => {
  const graph = zmatch.readGraph(bytesOf(people));
  return () => zmatch.assign(graph, options).cost;
};
const onMatrix = (side) => (zmatch) => {
  const flat = Float64Array.from(matrixOf(side).flat());
  return () => zmatch.assignMatrix(flat, { rows: side }).cost;
};
const capacity = (zmatch, graph) => zmatch.maximumMatching(graph, { z: 2 }).capacity;

export const TASKS = {
  'generateGraph, 100,000 users': (zmatch) => () =>
    zmatch.generateGraph({ users: 1e5, eta: 2, k: 3, seed: 1 }).edges,
  'maximumMatching, 1000 users': onGraph(1e3, 3, capacity),
  'maximumMatching, 100,000 users, k = 2.4': onGraph(1e5, 2.4, capacity),
  'maximumMatching, 100,000 users, k = 4': onGraph(1e5, 4, capacity),
  'maximumMatching, a million users, k = 3': onGraph(1e6, 3, capacity),
  'explain, 100,000 users': onGraph(
    1e5,
    3,
    (zmatch, graph) => zmatch.explain(graph, { z: 2 }).bottlenecks.length,
  ),
  'solutionSpace, 10,000 users': onGraph(
    1e4,
    2,
    (zmatch, graph) => zmatch.solutionSpace(graph, { z: 2 }).capacity,
  ),
  'assign, a form of 50,000': onForm(5e4, { z: 26 }),
  'assign, with filling and a draw': onForm(5e4, { z: 26, fill: true, seed: 1 }),
  'assignMatrix, 100 × 100': onMatrix(100),
  'assignMatrix, 300 × 300': onMatrix(300),
  'assignMatrix, 1000 × 1000': onMatrix(1000),
  'readGraph, a form of 50,000': (zmatch) => {
    const bytes = bytesOf(5e4);
    return () => zmatch.readGraph(bytes).edges;
  },
  'a workbook of 5000, written and read': (zmatch) => {
    const result = zmatch.assign(zmatch.readGraph(bytesOf(5e3)), { z: 30 });
    return () => zmatch.readGraph(zmatch.assignmentBytes(result, 'xlsx')).edges;
  },
};

/** The least milliseconds of a call, and its result. A browser's clock is coarse, so calls are timed in batches. */
export function fastest(call, budget = 1000) {
  let [least, result] = [Infinity];
  for (const deadline = performance.now() + budget; performance.now() < deadline; ) {
    let [calls, start] = [0, performance.now()];
    for (; performance.now() - start < 20; calls++) result = call();
    least = Math.min(least, (performance.now() - start) / calls);
  }
  return [least, result];
}
