// What the C++ peers share. See ../peers.js for their arguments and output.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

#include <unistd.h>

struct Problem {
  int users, servers, z, per_user;
  // Seconds. It falls with each result, since a slower setting has already lost.
  mutable unsigned limit;
  std::vector<int32_t> edge_users, edge_servers;
  std::vector<double> costs;

  explicit Problem(char** arguments)
      : users(std::stoi(arguments[1])), servers(std::stoi(arguments[2])),
        z(std::stoi(arguments[3])), per_user(std::stoi(arguments[4])),
        limit(std::stoi(arguments[5])) {
    std::ifstream file(arguments[0], std::ios::binary | std::ios::ate);
    const size_t edges = file.tellg() / (2 * sizeof(int32_t) + sizeof(double));
    file.seekg(0);
    const auto read = [&](auto& values) {
      values.resize(edges);
      file.read(reinterpret_cast<char*>(values.data()), edges * sizeof(values[0]));
    };
    read(edge_users), read(edge_servers), read(costs);
  }

  // Prints the time and the answer. Past the limit, the alarm ends the process.
  template <class Solve> void time(Solve solve) const {
    using Clock = std::chrono::steady_clock;
    alarm(limit);
    std::chrono::duration<double> best(limit);
    long answer = 0;
    // Short solves get a warm start, as ours do.
    const auto deadline = Clock::now() + std::chrono::milliseconds(20);
    for (auto start = Clock::now(); start < deadline; start = Clock::now()) {
      answer = solve();
      best = std::min<std::chrono::duration<double>>(best, Clock::now() - start);
    }
    alarm(0);
    limit = static_cast<unsigned>(best.count()) + 1;
    std::printf("%.9f %ld\n", best.count(), answer);
    std::fflush(stdout);
  }
};
