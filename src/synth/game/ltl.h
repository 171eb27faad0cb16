// Boolean LTL over numbered signals. Formulas are interned, so equal structure is equal identity.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace stator::game {

// clang-format off
enum class LtlOp {
  true_, false_, signal,
  not_, and_, or_, iff,
  next, weak_next, eventually, always, until, weak_until, release,
  eventually_within, always_within,  // from()..to(); strong and weak at the end of a finite trace
  yesterday, once, historically, since,
};
// clang-format on

struct LtlNode;

class Ltl {
 public:
  Ltl();  // true
  explicit Ltl(const LtlNode* node) : node_(node) {}

  LtlOp op() const;
  const std::vector<Ltl>& args() const;
  int signal() const;
  std::int64_t from() const;
  std::int64_t to() const;
  std::size_t id() const;  // in order of creation

  bool operator==(const Ltl& other) const = default;
  bool operator<(const Ltl& other) const { return id() < other.id(); }

 private:
  const LtlNode* node_;
};

Ltl ltl_constant(bool value);
Ltl ltl_signal(int index);
// Any operator with arguments. `and_` and `or_` take any number. Only rewrites that hold on finite
// and on infinite traces alike are made here.
Ltl make_ltl(LtlOp op, const std::vector<Ltl>& args, std::int64_t from = 0, std::int64_t to = 0);

Ltl operator!(Ltl a);
Ltl operator&(Ltl a, Ltl b);
Ltl operator|(Ltl a, Ltl b);

// The operator of `formula` on other operands.
Ltl with_args(Ltl formula, const std::vector<Ltl>& args);

// `formulas` with each signal replaced by its image.
std::vector<Ltl> substitute(const std::vector<Ltl>& formulas, const std::function<Ltl(int)>& image);

// Rebuilds `formulas` from the leaves up. The rule gets a subformula and the images of its
// operands.
using LtlRule = std::function<Ltl(Ltl, const std::vector<Ltl>&)>;
std::vector<Ltl> rewrite(const std::vector<Ltl>& formulas, const LtlRule& rule);

// Each subformula once, after its operands.
std::vector<Ltl> subformulas(const std::vector<Ltl>& formulas);

std::string to_text(Ltl formula, const std::vector<std::string>& names);

}  // namespace stator::game

template <>
struct std::hash<stator::game::Ltl> {
  std::size_t operator()(stator::game::Ltl formula) const { return formula.id(); }
};
