// The rule of modes.py in C++17. Build it with: g++ -O2 -std=c++17 -o modes modes.cpp
#include <algorithm>
#include <deque>
#include <iostream>

#include "json.hpp"

int size(const Json& times) {
  size_t l = 1;
  while (l < times.items.size() && (l + 1) * times.items[l].number <= 1.5 * times.items[0].number) l++;
  return l;
}

// Each task in turn, once its predecessors are placed, on the processors that are free first.
void printSchedule(const Json& plan, const std::vector<int>& sizes) {
  std::vector<std::vector<int>> before(sizes.size());
  for (const Json& edge : plan["edges"].items) before[edge.items[1].number].push_back(edge.items[0].number);
  std::vector<double> freeAt(plan["processors"].number), finish(sizes.size(), -1);
  double start = 0;
  std::cout << "{\"schedule\":[";
  for (size_t placed = 0, listed = 0; placed < sizes.size();) {
    for (size_t task = 0; task < sizes.size(); task++) {
      auto isOpen = [&](int other) { return finish[other] < 0; };
      if (!isOpen(task) || std::any_of(before[task].begin(), before[task].end(), isOpen)) continue;
      int l = sizes[task];
      double ready = 0, time = plan["tasks"].items[task]["times"].items[l - 1].number;
      for (int other : before[task]) ready = std::max(ready, finish[other]);
      finish[task] = ready;
      placed++;
      if (time == 0) continue;  // it finishes by itself
      std::sort(freeAt.begin(), freeAt.end());
      start = std::max({start, ready, freeAt[l - 1]});
      finish[task] = start + time;
      std::fill_n(freeAt.begin(), l, finish[task]);
      std::cout << (listed++ ? "," : "") << "{\"task\":" << task << ",\"start\":" << start << ",\"processors\":" << l << "}";
    }
  }
  std::cout << "]}";
}

int main() {
  std::ios::sync_with_stdio(false);
  std::cout.precision(17);  // with the default of 6 digits, tasks would overlap
  std::vector<int> sizes;
  std::deque<int> waiting;
  for (std::string line; std::getline(std::cin, line);) {
    const Json message = Json::parse(line);
    if (message["type"].text == "plan") {
      sizes.clear();
      for (const Json& task : message["tasks"].items) sizes.push_back(size(task["times"]));
      const std::string& mode = message["options"]["mode"].text;
      if (mode == "online") std::cout << "{\"online\":true}";
      else if (mode == "schedule") printSchedule(message, sizes);
      else {
        for (size_t task = 0; task < sizes.size(); task++) std::cout << (task ? "," : "{\"allotment\":[") << sizes[task];
        std::cout << "]}";
      }
    } else {
      for (const Json& task : message["ready"].items) waiting.push_back(task.number);
      std::cout << "{\"start\":[";
      for (int free = message["free"].number, count = 0; free > 0 && !waiting.empty(); waiting.pop_front()) {
        int l = std::min(free, sizes[waiting.front()]);
        std::cout << (count++ ? "," : "") << "{\"task\":" << waiting.front() << ",\"processors\":" << l << "}";
        free -= l;
      }
      std::cout << "]}";
    }
    std::cout << std::endl;  // this flushes
  }
}
