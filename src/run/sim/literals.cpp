#include "run/sim/literals.h"

#include <algorithm>
#include <cctype>
#include <set>
#include <string_view>

namespace stator::sim {

namespace {

bool is_in_token(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '\''; }

// A token such as 12, 8'hFF or 16'sd300. Anything else adds nothing.
void add_literal(std::string token, std::set<Integer>& numbers) {
  std::erase(token, '_');
  int base = 10;
  if (const std::size_t mark = token.find('\''); mark != std::string::npos) {
    const std::size_t at = token.find_first_not_of("sS", mark + 1);
    if (at == std::string::npos) return;
    const int letter = std::tolower(token[at]);
    base = letter == 'h' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
    token.erase(0, at + 1);
  }
  if (Integer number; number.set_str(token, base) == 0) numbers.insert(number);
}

std::string_view after(std::string_view text, std::string_view end) {
  const std::size_t at = text.find(end);
  return at == std::string_view::npos ? "" : text.substr(at + end.size());
}

}  // namespace

std::vector<Integer> literals_of(const std::vector<SourceFile>& sources) {
  std::set<Integer> numbers;
  for (const SourceFile& source : sources) {
    for (std::string_view rest = source.text; !rest.empty();) {
      if (rest.starts_with("//")) {
        rest = after(rest, "\n");
      } else if (rest.starts_with("/*")) {
        rest = after(rest, "*/");
      } else if (rest.starts_with('[')) {
        rest = after(rest, "]");
      } else {
        const std::string token(rest.begin(), std::ranges::find_if_not(rest, is_in_token));
        if (!token.empty()) add_literal(token, numbers);
        rest.remove_prefix(std::max<std::size_t>(token.size(), 1));
      }
    }
  }
  return {numbers.begin(), numbers.end()};
}

}  // namespace stator::sim
