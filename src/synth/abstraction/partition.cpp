#include "synth/abstraction/partition.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace stator::abstraction {

std::vector<std::vector<std::size_t>> connected(const std::vector<theory::Terms>& items) {
  std::vector<std::size_t> parent(items.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  std::unordered_map<theory::Term, std::size_t> first_reader;
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const theory::Term variable : items[i]) {
      const std::size_t a = root(first_reader.emplace(variable, i).first->second);
      const std::size_t b = root(i);
      parent[std::max(a, b)] = std::min(a, b);
    }
  }
  std::vector<std::vector<std::size_t>> classes;
  std::vector<std::size_t> class_of(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (root(i) == i) {
      class_of[i] = classes.size();
      classes.emplace_back();
    }
    classes[class_of[root(i)]].push_back(i);
  }
  return classes;
}

theory::Terms distinct(theory::Terms terms) {
  std::sort(terms.begin(), terms.end());
  terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
  return terms;
}

}  // namespace stator::abstraction
