#include "synth/game/ltl.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "support/diagnostic.h"

namespace stator::game {

struct LtlNode {
  LtlOp op = LtlOp::true_;
  std::vector<Ltl> args;
  std::int64_t from = 0;  // for a signal, its index
  std::int64_t to = 0;
  std::size_t id = 0;

  bool operator==(const LtlNode& other) const {
    return op == other.op && args == other.args && from == other.from && to == other.to;
  }
};

namespace {

// Wider junctions stay nested, so that growing one operand at a time is not quadratic.
constexpr std::size_t widest_flattened = 64;

struct LtlNodeHash {
  std::size_t operator()(const LtlNode& node) const {
    auto hash = static_cast<std::size_t>(node.op);
    const auto mix = [&](std::size_t value) { hash = (hash ^ value) * 0x9E3779B97F4A7C15U + 1; };
    mix(node.from);
    mix(node.to);
    for (const Ltl arg : node.args) mix(arg.id());
    return hash;
  }
};

const LtlNode* intern_ltl(LtlNode node) {
  static std::unordered_set<LtlNode, LtlNodeHash> nodes;
  node.id = nodes.size();
  return &*nodes.insert(std::move(node)).first;
}

Ltl make_junction(LtlOp op, const std::vector<Ltl>& args) {
  const Ltl neutral = ltl_constant(op == LtlOp::and_);
  const Ltl absorbing = ltl_constant(op != LtlOp::and_);
  std::vector<Ltl> flat;
  for (const Ltl arg : args) {
    if (arg == absorbing) return absorbing;
    if (arg.op() == op && arg.args().size() <= widest_flattened) {
      flat.insert(flat.end(), arg.args().begin(), arg.args().end());
    } else if (arg != neutral) {
      flat.push_back(arg);
    }
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  for (const Ltl arg : flat) {
    if (arg.op() == LtlOp::not_ && std::binary_search(flat.begin(), flat.end(), arg.args()[0])) {
      return absorbing;
    }
  }
  if (flat.size() <= 1) return flat.empty() ? neutral : flat[0];
  return Ltl(intern_ltl({op, std::move(flat)}));
}

bool is_ltl_constant(Ltl a) { return a.op() == LtlOp::true_ || a.op() == LtlOp::false_; }

std::optional<Ltl> rewrite_unary(LtlOp op, Ltl a, std::int64_t from, std::int64_t to) {
  bool unchanged = false;
  switch (op) {
    case LtlOp::not_:
      if (is_ltl_constant(a)) return ltl_constant(a.op() == LtlOp::false_);
      if (a.op() == LtlOp::not_) return a.args()[0];
      break;
    case LtlOp::next:
    case LtlOp::yesterday: unchanged = a.op() == LtlOp::false_; break;
    case LtlOp::weak_next: unchanged = a.op() == LtlOp::true_; break;
    case LtlOp::eventually_within:
      unchanged = to == 0 || a.op() == LtlOp::false_ || (from == 0 && is_ltl_constant(a));
      break;
    case LtlOp::always_within:
      unchanged = to == 0 || a.op() == LtlOp::true_ || (from == 0 && is_ltl_constant(a));
      break;
    default: unchanged = is_ltl_constant(a) || a.op() == op;
  }
  return unchanged ? std::optional(a) : std::nullopt;
}

std::optional<Ltl> rewrite_binary(LtlOp op, Ltl a, Ltl b) {
  const bool a_holds = a.op() == LtlOp::true_;
  if (op == LtlOp::iff) {
    if (a == b) return Ltl();
    if (is_ltl_constant(a)) return a_holds ? b : !b;
    if (is_ltl_constant(b)) return b.op() == LtlOp::true_ ? a : !a;
    return std::nullopt;
  }
  if (op == LtlOp::weak_until && b.op() == LtlOp::false_) return make_ltl(LtlOp::always, {a});
  if (a == b || is_ltl_constant(b)) return b;
  if (!is_ltl_constant(a)) return std::nullopt;
  switch (op) {
    case LtlOp::until: return a_holds ? make_ltl(LtlOp::eventually, {b}) : b;
    case LtlOp::weak_until: return a_holds ? a : b;
    case LtlOp::release: return a_holds ? b : make_ltl(LtlOp::always, {b});
    default: return a_holds ? make_ltl(LtlOp::once, {b}) : b;
  }
}

bool is_binary(LtlOp op) {
  return op == LtlOp::iff || op == LtlOp::until || op == LtlOp::weak_until ||
         op == LtlOp::release || op == LtlOp::since;
}

std::string ltl_symbol(Ltl formula) {
  switch (formula.op()) {
    case LtlOp::not_: return "!";
    case LtlOp::and_: return " && ";
    case LtlOp::or_: return " || ";
    case LtlOp::iff: return " <-> ";
    case LtlOp::next: return "X ";
    case LtlOp::weak_next: return "WX ";
    case LtlOp::eventually: return "F ";
    case LtlOp::always: return "G ";
    case LtlOp::until: return " U ";
    case LtlOp::weak_until: return " W ";
    case LtlOp::release: return " R ";
    case LtlOp::eventually_within: return fmt::format("F[{}..{}] ", formula.from(), formula.to());
    case LtlOp::always_within: return fmt::format("G[{}..{}] ", formula.from(), formula.to());
    case LtlOp::yesterday: return "Y ";
    case LtlOp::once: return "O ";
    case LtlOp::historically: return "H ";
    case LtlOp::since: return " S ";
    default: return formula.op() == LtlOp::true_ ? "true" : "false";
  }
}

}  // namespace

Ltl::Ltl() {
  static const LtlNode* const truth = intern_ltl({LtlOp::true_});
  node_ = truth;
}

LtlOp Ltl::op() const { return node_->op; }
const std::vector<Ltl>& Ltl::args() const { return node_->args; }
int Ltl::signal() const { return static_cast<int>(node_->from); }
std::int64_t Ltl::from() const { return node_->from; }
std::int64_t Ltl::to() const { return node_->to; }
std::size_t Ltl::id() const { return node_->id; }

Ltl ltl_constant(bool value) { return value ? Ltl() : Ltl(intern_ltl({LtlOp::false_})); }

Ltl ltl_signal(int index) { return Ltl(intern_ltl({LtlOp::signal, {}, index})); }

Ltl make_ltl(LtlOp op, const std::vector<Ltl>& args, std::int64_t from, std::int64_t to) {
  if (op == LtlOp::and_ || op == LtlOp::or_) return make_junction(op, args);
  ensure(op > LtlOp::signal && args.size() == (is_binary(op) ? 2U : 1U),
         "a temporal operator has the wrong number of operands");
  if (op != LtlOp::eventually_within && op != LtlOp::always_within) from = to = 0;
  ensure(0 <= from && from <= to, "a bounded operator has an empty range");
  const std::optional<Ltl> simpler =
      is_binary(op) ? rewrite_binary(op, args[0], args[1]) : rewrite_unary(op, args[0], from, to);
  return simpler ? *simpler : Ltl(intern_ltl({op, args, from, to}));
}

Ltl operator!(Ltl a) { return make_ltl(LtlOp::not_, {a}); }
Ltl operator&(Ltl a, Ltl b) { return make_junction(LtlOp::and_, {a, b}); }
Ltl operator|(Ltl a, Ltl b) { return make_junction(LtlOp::or_, {a, b}); }

Ltl with_args(Ltl formula, const std::vector<Ltl>& args) {
  if (args == formula.args()) return formula;
  return make_ltl(formula.op(), args, formula.from(), formula.to());
}

std::vector<Ltl> subformulas(const std::vector<Ltl>& formulas) {
  std::vector<Ltl> order;
  std::unordered_set<Ltl> seen;
  std::vector<std::pair<Ltl, std::size_t>> stack;
  for (const Ltl root : formulas) {
    if (seen.insert(root).second) stack.emplace_back(root, 0);
    while (!stack.empty()) {
      const Ltl top = stack.back().first;
      const std::size_t position = stack.back().second++;
      if (position == top.args().size()) {
        order.push_back(top);
        stack.pop_back();
      } else if (seen.insert(top.args()[position]).second) {
        stack.emplace_back(top.args()[position], 0);
      }
    }
  }
  return order;
}

std::vector<Ltl> substitute(const std::vector<Ltl>& formulas,
                            const std::function<Ltl(int)>& image) {
  return rewrite(formulas, [&](Ltl formula, const std::vector<Ltl>& args) {
    return formula.op() == LtlOp::signal ? image(formula.signal()) : with_args(formula, args);
  });
}

std::vector<Ltl> rewrite(const std::vector<Ltl>& formulas, const LtlRule& rule) {
  std::unordered_map<Ltl, Ltl> images;
  const auto images_of = [&](std::vector<Ltl> originals) {
    for (Ltl& original : originals) original = images.at(original);
    return originals;
  };
  for (const Ltl formula : subformulas(formulas)) {
    images.emplace(formula, rule(formula, images_of(formula.args())));
  }
  return images_of(formulas);
}

std::string to_text(Ltl formula, const std::vector<std::string>& names) {
  if (formula.op() == LtlOp::signal) return names.at(formula.signal());
  const std::string symbol = ltl_symbol(formula);
  std::string text = formula.args().size() < 2 ? symbol : "";
  for (std::size_t i = 0; i < formula.args().size(); ++i) {
    const Ltl arg = formula.args()[i];
    if (i > 0) text += symbol;
    text += arg.args().size() < 2 ? to_text(arg, names) : "(" + to_text(arg, names) + ")";
  }
  return text;
}

}  // namespace stator::game
