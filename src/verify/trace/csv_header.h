// Matches the header of a CSV file to the variables of a specification.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "verify/trace/record.h"

namespace stator::trace {

// The names that a column may have: the variables', and then these.
enum class Extra { loop, env_fault, finished };
constexpr std::size_t extra_count = 3;

class ColumnNames {
 public:
  explicit ColumnNames(const spec::Spec& spec);

  std::size_t size() const { return names_.size(); }
  std::size_t index_of(Extra extra) const { return size() - extra_count + std::size_t(extra); }
  const std::string& operator[](std::size_t index) const { return names_[index]; }

  // For each name, the columns that have it: exactly, or else but for case, spaces and brackets.
  std::vector<std::vector<std::size_t>> match(const std::vector<Cell>& header) const;

 private:
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> exact_;
  std::map<std::string, std::optional<std::size_t>> loose_;  // none if it could be several
};

}  // namespace stator::trace
