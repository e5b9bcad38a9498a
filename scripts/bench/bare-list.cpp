// LIST by longest remaining path, and nothing else: no check of a decision, no schedule, no validation, no tolerance.
// It is the limit that the engine is measured against.
//
// Input: the numbers of problems and of repeats. Then for each problem its tasks, processors and edges, each task's
// size and time, and the edges in order of their tails. An edge must lead to a later task.
// Output: the sum of the makespans, and the milliseconds that all repeats took.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iostream>
#include <numeric>
#include <queue>
#include <vector>

using Entry = std::pair<double, int>;

struct Problem {
  int processors;
  std::vector<int> size, inDegree;
  std::vector<double> time;
  // The successors of task j are successors[firstEdge[j]] up to, but without, successors[firstEdge[j + 1]].
  std::vector<int> firstEdge, successors;
};

double list(const Problem& problem) {
  const int tasks = problem.size.size();
  std::vector<double> tail(tasks);
  for (int task = tasks - 1; task >= 0; task--) {
    double after = 0;
    for (int edge = problem.firstEdge[task]; edge < problem.firstEdge[task + 1]; edge++) {
      after = std::max(after, tail[problem.successors[edge]]);
    }
    tail[task] = after + problem.time[task];
  }

  const int widest = *std::max_element(problem.size.begin(), problem.size.end());
  std::vector<std::priority_queue<Entry>> readyBySize(widest + 1);
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> running;
  std::vector<int> waitingFor = problem.inDegree;
  std::vector<double> longestBySize(widest + 1);
  auto makeReady = [&](int task) {
    const int size = problem.size[task];
    readyBySize[size].push({tail[task], task});
    longestBySize[size] = std::max(longestBySize[size], tail[task]);
  };
  for (int task = 0; task < tasks; task++) {
    if (waitingFor[task] == 0) makeReady(task);
  }

  double now = 0;
  int free = problem.processors;
  while (true) {
    const auto first = longestBySize.begin();
    const int best = std::max_element(first, first + 1 + std::min(free, widest)) - first;
    if (best > 0) {
      const int task = readyBySize[best].top().second;
      readyBySize[best].pop();
      longestBySize[best] = readyBySize[best].empty() ? 0 : readyBySize[best].top().first;
      free -= best;
      running.push({now + problem.time[task], task});
    } else if (running.empty()) {
      return now;
    } else {
      const int task = running.top().second;
      now = running.top().first;
      running.pop();
      free += problem.size[task];
      for (int edge = problem.firstEdge[task]; edge < problem.firstEdge[task + 1]; edge++) {
        if (--waitingFor[problem.successors[edge]] == 0) makeReady(problem.successors[edge]);
      }
    }
  }
}

int main() {
  int problems, repeats;
  std::cin >> problems >> repeats;
  std::vector<Problem> all(problems);
  for (Problem& problem : all) {
    int tasks, edges;
    std::cin >> tasks >> problem.processors >> edges;
    problem.size.resize(tasks);
    problem.time.resize(tasks);
    problem.inDegree.resize(tasks);
    problem.firstEdge.resize(tasks + 1);
    for (int task = 0; task < tasks; task++) std::cin >> problem.size[task] >> problem.time[task];
    for (int edge = 0, from, to; edge < edges && std::cin >> from >> to; edge++) {
      problem.successors.push_back(to);
      problem.firstEdge[from + 1]++;
      problem.inDegree[to]++;
    }
    std::partial_sum(problem.firstEdge.begin(), problem.firstEdge.end(), problem.firstEdge.begin());
  }

  double makespans = 0;
  const auto began = std::chrono::steady_clock::now();
  for (int repeat = 0; repeat < repeats; repeat++) {
    for (const Problem& problem : all) makespans += list(problem);
  }
  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - began;
  std::printf("%.17g %g\n", makespans / repeats, taken.count());
}
