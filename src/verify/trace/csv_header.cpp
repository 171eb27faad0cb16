#include "verify/trace/csv_header.h"

#include <string_view>

#include "support/text.h"
#include "verify/trace/cell.h"
#include "verify/trace/csv_writer.h"

namespace stator::trace {

namespace {

// "Req [0]" and "req_0" both give "req_0". A '#' may open a header, as NumPy writes it.
std::string loose_name(const std::string& name) {
  std::string result;
  for (const char c : lower_case(name)) {
    if (std::string_view(" _-[]#\n").find(c) == std::string_view::npos) {
      result += c;
    } else if (!result.empty() && result.back() != '_') {
      result += '_';
    }
  }
  if (result.ends_with('_')) result.pop_back();
  return result;
}

}  // namespace

ColumnNames::ColumnNames(const spec::Spec& spec) {
  for (const spec::Variable& variable : spec.variables) names_.push_back(variable.name);
  names_.insert(names_.end(), {std::string(loop_column), "env_fault", "finished"});
  for (std::size_t i = 0; i < names_.size(); ++i) {
    exact_.try_emplace(names_[i], i);
    const auto [entry, is_new] = loose_.try_emplace(loose_name(names_[i]), i);
    if (!is_new && i < spec.variables.size()) entry->second.reset();
  }
}

std::vector<std::vector<std::size_t>> ColumnNames::match(const std::vector<Cell>& header) const {
  std::vector<std::vector<std::size_t>> exact(size()), loose(size());
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string name = plain_cell(header[column].text);
    if (const auto same = exact_.find(name); same != exact_.end()) {
      exact[same->second].push_back(column);
    } else if (const auto alike = loose_.find(loose_name(name));
               !name.empty() && alike != loose_.end() && alike->second) {
      loose[*alike->second].push_back(column);
    }
  }
  for (std::size_t i = 0; i < size(); ++i) {
    if (exact[i].empty()) exact[i] = loose[i];
  }
  return exact;
}

}  // namespace stator::trace
