// Terms in the syntax of specifications. A comparison is spread over its two sides again, so the
// normal form `x - y <= 3` reads `x <= y + 3`.
#include <string_view>

#include "logic/theory/linear.h"
#include "logic/theory/node.h"
#include "logic/theory/walk.h"

namespace stator::theory {
namespace {

class TermPrinter {
 public:
  // How tightly an operator binds.
  enum Level { choice, equivalence, either, both, prefix, relation, additive, factor, unary, atom };

  explicit TermPrinter(std::size_t limit) : limit_(limit) {}

  std::string text(Term term) {
    print(term, choice);
    return out_.size() > limit_ ? out_.substr(0, limit_) + "..." : out_;
  }

 private:
  static Level level_of(const Rational& value) {
    if (stator::to_text(value).find('/') != std::string::npos) return factor;
    return value < 0 ? unary : atom;
  }

  static Level level_of(Term term) {
    // clang-format off
    switch (term.op()) {
      case Op::constant: return level_of(term.value());
      case Op::ite: case Op::exists: return choice;
      case Op::iff: return equivalence;
      case Op::or_: return either;
      case Op::and_: return both;
      case Op::not_: return is_comparison(term.args()[0]) ? relation : prefix;
      case Op::less_equal: case Op::less: case Op::equal: return relation;
      case Op::sum: return additive;
      case Op::product: case Op::div: case Op::mod: case Op::quotient: return factor;
      default: return atom;
    }
    // clang-format on
  }

  void print(Term term, Level context) {
    if (out_.size() > limit_) return;
    const bool needs_brackets = level_of(term) < context;
    if (needs_brackets) out_ += '(';
    print_bare(term);
    if (needs_brackets) out_ += ')';
  }

  void join(const Terms& parts, std::string_view separator, Level context) {
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (i > 0) out_ += separator;
      print(parts[i], context);
    }
  }

  void call(std::string_view name, Term term) {
    out_.append(name).append("(");
    join(term.args(), ", ", choice);
    out_ += ')';
  }

  void print_sum(const Linear& form) {
    bool is_first = true;
    const auto signed_item = [&](const Rational& weight, Term part) {
      out_ += weight < 0 ? (is_first ? "-" : " - ") : (is_first ? "" : " + ");
      const bool is_bare = weight == 1 || (weight == -1 && !is_first);
      const Rational size = ::abs(weight);
      if (!part || size != 1) out_ += stator::to_text(size) + (part ? " * " : "");
      if (part) print(part, is_bare ? factor : unary);
      is_first = false;
    };
    for (const auto& [part, weight] : form.parts) {
      if (weight > 0) signed_item(weight, part);
    }
    const bool constant_leads = is_first && (form.constant > 0 || form.parts.empty());
    if (constant_leads) signed_item(form.constant, {});
    for (const auto& [part, weight] : form.parts) {
      if (weight < 0) signed_item(weight, part);
    }
    if (!constant_leads && form.constant != 0) signed_item(form.constant, {});
  }

  void print_comparison(Term term, bool is_negated) {
    Linear left;
    Linear right(term.args()[1]);
    for (const auto& [part, weight] : Linear(term.args()[0]).parts) {
      (weight > 0 ? left : right).add(::abs(weight), part);
    }
    bool is_strict = term.op() == Op::less;
    if (term.op() == Op::less_equal && term.args()[0].sort() == Sort::integer) {
      const bool is_one_short = right.constant == -1;
      const bool is_plain = !right.parts.empty() && (is_one_short || right.constant == 0);
      is_strict = is_plain ? is_one_short : node_of(term).reads_strictly;
      if (is_strict) right.constant += 1;
    }
    print_sum(left);
    if (term.op() == Op::equal) {
      out_ += is_negated ? " != " : " == ";
    } else {
      out_ += is_strict ? (is_negated ? " >= " : " < ") : (is_negated ? " > " : " <= ");
    }
    print_sum(right);
  }

  void print_quantifier(Term term) {
    for (std::size_t i = 0; i + 1 < term.args().size(); ++i) {
      const Term bound = term.args()[i];
      const Range& range = bound.range();
      out_ += "exists " + bound.name() + " in ";
      out_ += bound.sort() == Sort::boolean ? "bool" : bound.sort() == Sort::real ? "real" : "int";
      if (bound.sort() != Sort::boolean && (range.lo || range.hi)) {
        out_ += "[" + (range.lo ? stator::to_text(*range.lo) : "") + ".." +
                (range.hi ? stator::to_text(*range.hi) : "") + "]";
      }
      out_ += ": ";
    }
    print(term.args().back(), choice);
  }

  void print_bare(Term term) {
    const Terms& args = term.args();
    switch (term.op()) {
      case Op::constant:
        out_ += term.is_true() ? "true" : term.is_false() ? "false" : stator::to_text(term.value());
        return;
      case Op::variable: out_ += term.name(); return;
      case Op::not_:
        if (is_comparison(args[0])) return print_comparison(args[0], true);
        out_ += '!';
        return print(args[0], atom);
      case Op::ite:
        join({args[0], args[1]}, " ? ", equivalence);
        out_ += " : ";
        return print(args[2], choice);
        // clang-format off
      case Op::and_: return join(args, " && ", prefix);
      case Op::or_: return join(args, " || ", prefix);
      case Op::iff: return join(args, " <-> ", either);
      case Op::less_equal: case Op::less: case Op::equal: return print_comparison(term, false);
      case Op::sum: return print_sum(Linear(term));
      case Op::product: return join(args, " * ", unary);
      case Op::quotient: return join(args, " div ", unary);
      case Op::div: return join({args[0], number(term.value())}, " div ", unary);
      case Op::mod: return join({args[0], number(term.value())}, " % ", unary);
      case Op::floor: return call("floor", term);
      case Op::min: return call("min", term);
      case Op::max: return call("max", term);
      case Op::abs: return call("abs", term);
      case Op::square_root: return call("sqrt", term);
      case Op::exists: return print_quantifier(term);
        // clang-format on
    }
  }

  std::size_t limit_;
  std::string out_;
};

}  // namespace

std::string to_text(Term term, std::size_t limit) { return TermPrinter(limit).text(term); }

}  // namespace stator::theory
