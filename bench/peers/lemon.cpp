// Usage: lemon preflow|max-matching|simplex|scaling. See ../peers.js.
#include <array>

#include <lemon/config.h>
#include <lemon/cost_scaling.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include "problem.h"

using Digraph = lemon::StaticDigraph;

// The flow network on a static graph, from the users to the servers or back.
struct Network {
  Digraph graph;
  Digraph::ArcMap<int> capacity{graph};
  Digraph::ArcMap<long> cost{graph};
  Digraph::Node source, sink;

  Network(const Problem& problem, bool reversed) {
    const int first = problem.users + problem.servers, last = first + 1;
    std::vector<std::array<long, 4>> arcs;
    const auto add = [&](int from, int to, int capacity, long cost) {
      arcs.push_back({reversed ? to : from, reversed ? from : to, capacity, cost});
    };
    for (int user = 0; user < problem.users; user++) add(first, user, problem.per_user, 0);
    for (int server = problem.users; server < first; server++) add(server, last, problem.z, 0);
    for (size_t edge = 0; edge < problem.costs.size(); edge++) {
      add(problem.edge_users[edge], problem.users + problem.edge_servers[edge], 1, problem.costs[edge]);
    }
    std::sort(arcs.begin(), arcs.end());
    std::vector<std::pair<int, int>> ends;
    for (const auto& arc : arcs) ends.emplace_back(arc[0], arc[1]);
    graph.build(last + 1, ends.begin(), ends.end());
    for (size_t arc = 0; arc < arcs.size(); arc++) {
      capacity[graph.arc(arc)] = arcs[arc][2];
      cost[graph.arc(arc)] = arcs[arc][3];
    }
    source = graph.node(reversed ? last : first);
    sink = graph.node(reversed ? first : last);
  }

  // Only the first phase, which already gives the value.
  int largest_flow() const {
    lemon::Preflow<Digraph, decltype(capacity)> flow(graph, capacity, source, sink);
    flow.runMinCut();
    return flow.flowValue();
  }
};

// The size of the flow is found before the clock starts.
template <class Solver> void cheapest(const Problem& problem, const Network& network) {
  const int size = network.largest_flow();
  problem.time([&] {
    Solver solver(network.graph);
    solver.upperMap(network.capacity).costMap(network.cost).stSupply(network.source, network.sink, size);
    return solver.run() == Solver::OPTIMAL ? solver.totalCost() : -1;
  });
}

// The method of Kahlke, Fränzle and Hartmann: the blossom algorithm on cloned servers.
void max_matching(const Problem& problem) {
  lemon::SmartGraph graph;
  for (int node = 0; node < problem.users + problem.z * problem.servers; node++) graph.addNode();
  for (size_t edge = 0; edge < problem.edge_users.size(); edge++) {
    for (int copy = 0; copy < problem.z; copy++) {
      const int seat = problem.users + problem.z * problem.edge_servers[edge] + copy;
      graph.addEdge(graph.nodeFromId(problem.edge_users[edge]), graph.nodeFromId(seat));
    }
  }
  problem.time([&] {
    lemon::MaxMatching<lemon::SmartGraph> matching(graph);
    matching.run();
    return matching.matchingSize();
  });
}

int main(int count, char** arguments) {
  if (count == 2) return std::puts(LEMON_VERSION) < 0;
  const Problem problem(arguments + 2);
  const std::string method = arguments[1];
  if (method == "max-matching") return max_matching(problem), 0;
  for (const bool reversed : {false, true}) {
    const Network network(problem, reversed);
    if (method == "preflow") problem.time([&] { return network.largest_flow(); });
    if (method == "simplex") cheapest<lemon::NetworkSimplex<Digraph, int, long>>(problem, network);
    if (method == "scaling") cheapest<lemon::CostScaling<Digraph, int, long>>(problem, network);
  }
}
