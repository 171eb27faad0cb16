// Steps over comments, strings and escaped names, in which a backquote means nothing.
#include "verify/netlist/directives.h"

#include <algorithm>
#include <sstream>

namespace stator::netlist {
namespace {

// The comment, string or escaped name that `text` starts with, or else its first character.
std::string_view first_piece(std::string_view text) {
  if (text.starts_with("//")) return text.substr(0, text.find('\n'));
  if (text.starts_with("/*")) return text.substr(0, std::min(text.find("*/", 2), text.size()) + 2);
  if (text.starts_with('\\')) return text.substr(0, text.find_first_of(" \t\r\n"));
  if (!text.starts_with('"')) return text.substr(0, 1);
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  return text.substr(0, end + 1);
}

// Tools differ in the spaces that they need, so none counts.
bool turns_translation_off(std::string_view piece) {
  if (!piece.starts_with("//") && !piece.starts_with("/*")) return false;
  std::istringstream in{std::string(piece.substr(2))};
  std::string joined;
  for (std::string word; in >> word;) joined += word;
  const auto tools = {"synopsys", "synthesis", "pragma", "xilinx", "altera", "cadence"};
  return std::any_of(tools.begin(), tools.end(), [&](const std::string& tool) {
    return joined.starts_with(tool + "translate_off") || joined.starts_with(tool + "synthesis_off");
  });
}

}  // namespace

std::optional<Place> find_tool_dependence(const SourceFile& source) {
  for (std::size_t at = 0; at < source.text.size();) {
    const std::string_view rest = std::string_view(source.text).substr(at);
    const std::string_view piece = first_piece(rest);
    std::size_t length = turns_translation_off(piece) ? piece.size() : 0;
    for (const std::string_view directive : {"`ifdef", "`ifndef", "`include"}) {
      if (rest.starts_with(directive)) length = directive.size();
    }
    if (length > 0) return Place{std::make_shared<SourceFile>(source), at, length};
    at += piece.size();
  }
  return std::nullopt;
}

}  // namespace stator::netlist
