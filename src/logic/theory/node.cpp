// Hash consing. Nodes live as long as the process, so a term is one pointer.
#include "logic/theory/node.h"

#include <deque>
#include <unordered_set>

#include "logic/theory/range.h"

namespace stator::theory {
namespace {

std::size_t mixed(std::size_t hash, std::size_t value) {
  return (hash ^ value ^ (hash >> 29)) * 0x9E3779B97F4A7C15ULL;
}

std::size_t hash_of(const Rational& value) {
  return mixed(mpz_get_ui(value.get_num_mpz_t()) * 3 + sgn(value),
               mpz_get_ui(value.get_den_mpz_t()));
}

std::size_t hash_of(const TermNode& node) {
  std::size_t hash = mixed(static_cast<std::size_t>(node.op) + 1, hash_of(node.value));
  for (const Term arg : node.args) hash = mixed(hash, arg.id());
  for (const Rational& coefficient : node.coefficients) hash = mixed(hash, hash_of(coefficient));
  return mixed(hash, std::hash<std::string>()(node.name));
}

struct NodeHash {
  std::size_t operator()(const TermNode* node) const { return node->hash; }
};

struct SameNode {
  bool operator()(const TermNode* a, const TermNode* b) const {
    return a->hash == b->hash && a->op == b->op && a->sort == b->sort && a->args == b->args &&
           a->value == b->value && a->coefficients == b->coefficients && a->name == b->name &&
           (a->op != Op::variable || (a->range.lo == b->range.lo && a->range.hi == b->range.hi));
  }
};

struct NodeTable {
  std::deque<TermNode> nodes;
  std::unordered_set<const TermNode*, NodeHash, SameNode> index;
};

NodeTable& node_table() {
  static auto* const table = new NodeTable;  // outlives every static that holds a term
  return *table;
}

}  // namespace

Term intern(TermNode&& node) {
  NodeTable& table = node_table();
  node.hash = hash_of(node);
  if (const auto found = table.index.find(&node); found != table.index.end()) return Term(*found);
  node.id = table.nodes.size();
  TermNode& stored = table.nodes.emplace_back(std::move(node));
  table.index.insert(&stored);
  const Term term(&stored);
  if (stored.op != Op::variable) stored.range = derive_range(term);
  return term;
}

const TermNode& node_of(Term term) { return node_table().nodes[term.id()]; }

Op Term::op() const { return node_->op; }
Sort Term::sort() const { return node_->sort; }
const Terms& Term::args() const { return node_->args; }
const std::vector<Rational>& Term::coefficients() const { return node_->coefficients; }
const Rational& Term::value() const { return node_->value; }
const std::string& Term::name() const { return node_->name; }
const Range& Term::range() const { return node_->range; }
std::size_t Term::id() const { return node_->id; }
bool Term::is_true() const { return is_constant() && sort() == Sort::boolean && value() != 0; }
bool Term::is_false() const { return is_constant() && sort() == Sort::boolean && value() == 0; }

}  // namespace stator::theory
