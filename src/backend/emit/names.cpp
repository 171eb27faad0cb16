#include "backend/emit/names.h"

#include <algorithm>
#include <cctype>

#include "backend/emit/reserved.h"

namespace stator::emit {
namespace {

// Verilator shortens longer names, and file names are made from them too.
constexpr std::size_t longest_name = 100;
constexpr std::size_t longest_stem = 90;  // of one that has to change, leaving room for a number

bool is_name_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

bool starts_like_directive(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto words = {"verilator", "synopsys", "synthesis", "pragma",   "cadence", "ambit",
                      "altera",    "xilinx",   "exemplar",  "spyglass", "coverage"};
  return std::any_of(words.begin(), words.end(),
                     [&](const char* word) { return text.starts_with(word); });
}

}  // namespace

bool is_legal(std::string_view name) { return legal_name(name) == name; }

// C++ keeps double underscores and some leading ones for itself, and Verilator respells them.
std::string legal_name(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (is_name_character(c)) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_') && !text.ends_with('_')) name.pop_back();
  if (name.empty()) return "unnamed";
  if (std::isdigit(static_cast<unsigned char>(name[0])) != 0 || has_reserved_start(name)) {
    name.insert(0, "n_");
  }
  if (name.size() > longest_name) name.resize(longest_stem);
  return is_reserved(name) ? name + '_' : name;
}

bool Namer::reserve(const std::string& name) { return taken_.insert(name).second; }

std::string Namer::fresh(std::string_view text) {
  std::string name = legal_name(text);
  std::string stem = name.substr(0, longest_stem);
  if (!stem.ends_with('_')) stem += '_';
  while (!reserve(name)) name = stem + std::to_string(++last_number_[stem]);
  return name;
}

std::string comment_text(std::string_view text) {
  std::string line;
  for (char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0) == 0x80) continue;  // the rest of a UTF-8 character
    if (byte >= 0x7F) c = '?';
    if (byte < ' ') c = ' ';
    if (c == '\\') c = '/';
    if (c == '`') c = '\'';
    const char last = line.empty() ? ' ' : line.back();
    if (c == ' ' && last == ' ') continue;
    const bool pairs = (c == '/' && (last == '*' || last == '/')) || (c == '*' && last == '/') ||
                       (c == '?' && last == '?');
    if (pairs) line += ' ';
    line += c;
  }
  if (line.ends_with(' ')) line.pop_back();
  return starts_like_directive(line) ? "- " + line : line;
}

}  // namespace stator::emit
