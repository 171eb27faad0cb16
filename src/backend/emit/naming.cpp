#include "backend/emit/naming.h"

#include <cctype>
#include <map>
#include <sstream>

#include "backend/emit/names.h"

namespace stator::emit {
namespace {

constexpr std::size_t longest_derived_name = 32;

std::string kind_of(const circuit::Node& node) {
  using circuit::Op;
  switch (node.op) {
    case Op::add: return "sum";
    case Op::subtract: return "diff";
    case Op::multiply: return "product";
    case Op::less: return "less";
    case Op::equal: return "equal";
    case Op::mux: return "mux";
    default: return node.width == 1 ? "cond" : "bits";
  }
}

// "prev(y)" as "prev_y", so that its brackets do not count.
std::string with_plain_prev(std::string text) {
  for (std::size_t at = text.find("prev("); at != std::string::npos;
       at = text.find("prev(", at + 1)) {
    const std::size_t end = text.find_first_of("(), ", at + 5);
    if (end == std::string::npos || text[end] != ')') continue;
    text.erase(end, 1);
    text[at + 4] = '_';
  }
  return text;
}

// The named value that a node helps to compute. A word goes before a condition or a register.
struct Owner {
  std::string name;
  bool is_word = false;

  void yield_to(const Owner& other) {
    if (!other.name.empty() && (other.is_word || !is_word)) *this = other;
  }
};

}  // namespace

std::string name_from_term(const std::string& term) {
  const std::string text = with_plain_prev(term);
  static const std::map<std::string, std::string> words = {
      {"+", "plus"}, {"-", "minus"}, {"*", "times"}, {"%", "mod"}, {"<", "lt"},
      {"<=", "le"},  {">", "gt"},    {">=", "ge"},   {"==", "eq"}, {"!=", "ne"}};
  // Without its brackets, a term that has more than one pair could be misread.
  const std::size_t bracket = text.find('(');
  const bool is_call = bracket == 3 && text.find(')') == text.size() - 1;
  const bool is_negated = text.find('!') != text.find("!=");
  if (text.empty() || is_negated || std::isalpha(static_cast<unsigned char>(text[0])) == 0 ||
      text.find_first_of("?&|/:") != std::string::npos ||
      (bracket != std::string::npos && !is_call)) {
    return {};
  }
  std::istringstream in(text);
  std::string spelled;
  for (std::string token; in >> token;) {
    if (const auto word = words.find(token); word != words.end()) token = word->second;
    spelled += (token[0] == '-' ? "neg" : "") + token + " ";
  }
  std::string name = legal_name(spelled);
  return name.size() <= longest_derived_name ? name : std::string();
}

std::vector<std::string> suggest_names(const circuit::Circuit& circuit) {
  const std::vector<circuit::Node>& nodes = circuit.nodes;
  std::vector<std::string> names(nodes.size());
  std::vector<Owner> served(nodes.size());
  std::vector<circuit::NodeId> delayed(nodes.size(), circuit::no_node);
  for (const circuit::Register& reg : circuit.registers) {
    const std::string& name = nodes[reg.value].name;
    if (name.empty()) delayed[reg.value] = reg.next;
    if (!name.empty()) served[reg.next] = {name + "_next"};
  }
  if (circuit.env_fault != circuit::no_node) served[circuit.env_fault] = {"fault"};
  if (circuit.finished != circuit::no_node) served[circuit.finished] = {"finished"};
  for (std::size_t id = nodes.size(); id-- > 0;) {
    const circuit::Node& node = nodes[id];
    const std::string own = node.name.empty() ? name_from_term(node.comment) : node.name;
    if (!own.empty()) names[id] = own;
    // What a port only extends.
    if (node.op == circuit::Op::resize && !node.name.empty() &&
        nodes[node.args[0]].width < node.width)
      names[node.args[0]] = own + "_value";
    const Owner owner = own.empty() ? served[id] : Owner{own, node.width > 1};
    for (const circuit::NodeId arg : node.args) served[arg].yield_to(owner);
    if (delayed[id] != circuit::no_node) served[delayed[id]].yield_to(owner);
    if (!names[id].empty()) continue;
    names[id] = owner.name.substr(0, longest_derived_name) + "_" + kind_of(node);
  }
  return names;
}

}  // namespace stator::emit
