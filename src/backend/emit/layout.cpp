#include "backend/emit/layout.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "backend/emit/names.h"

namespace stator::emit {
namespace {

constexpr std::size_t longest_comment = 600;

// The last space within `room` that has the fewest brackets around it, and if it can, follows an
// operator that binds loosely. The first third of the line is not considered.
std::size_t best_space(std::string_view text, std::size_t room) {
  std::size_t best = text.rfind(' ', room);
  int depth = 0, least = std::numeric_limits<int>::max();
  for (std::size_t at = 1; at <= room; ++at) {
    const char before = text[at - 1];
    depth += (before == '(' || before == '{') - (before == ')' || before == '}');
    if (text[at] != ' ' || 3 * at < room) continue;
    const bool is_loose = std::string_view("&|,:?+-").find(before) != std::string_view::npos;
    const int cost = 2 * depth + (is_loose ? 0 : 1);
    if (cost > least) continue;
    least = cost;
    best = at;
  }
  return best;
}

std::vector<std::string_view> break_at_spaces(std::string_view text, std::size_t room,
                                              bool is_code) {
  std::vector<std::string_view> lines;
  while (text.size() > room) {
    std::size_t space = is_code ? best_space(text, room) : text.rfind(' ', room);
    if (space == std::string_view::npos) space = text.find(' ');
    if (space == std::string_view::npos) break;
    lines.push_back(text.substr(0, space));
    text.remove_prefix(space + 1);
  }
  lines.push_back(text);
  return lines;
}

std::string wrapped_comment(std::string_view text, int indent, int hang) {
  std::string whole = comment_text(text.substr(0, longest_comment));
  if (whole.empty()) return {};
  if (text.size() > longest_comment) whole += " ...";
  std::string lines;
  for (const auto line : break_at_spaces(whole, line_width - indent - hang - 5, hang > 0)) {
    lines += std::string(indent, ' ') + "// " + std::string(lines.empty() ? 0 : hang, ' ') +
             comment_text(line) + '\n';
  }
  return lines;
}

}  // namespace

std::string statement_lines(std::string_view text, int indent) {
  std::string margin(indent, ' ');
  if (indent + text.size() <= line_width) {
    std::string line = margin + std::string(text);
    std::replace(line.begin(), line.end(), '\n', ' ');
    return line + '\n';
  }
  const std::string hanging = margin + "    ";
  std::string lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    for (const auto line :
         break_at_spaces(text.substr(0, end), line_width - hanging.size(), true)) {
      lines.append(margin).append(line).append("\n");
      margin = hanging;
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string comment_lines(std::string_view text, int indent) {
  return wrapped_comment(text, indent, 0);
}

std::string formula_lines(std::string_view text, int indent) {
  return wrapped_comment(text, indent, 4);
}

}  // namespace stator::emit
