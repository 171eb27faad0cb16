#include "logic/smtlib/write.h"

#include <algorithm>
#include <unordered_map>

#include "logic/smtlib/operators.h"
#include "logic/theory/cube.h"
#include "logic/theory/walk.h"
#include "support/text.h"

namespace stator::smtlib {
namespace {

using namespace theory;

std::string applied(const std::string& function, const std::vector<std::string>& args) {
  return "(" + function + " " + joined(args, " ") + ")";
}

std::string numeral_text(const Rational& value, Sort sort) {
  if (sort == Sort::boolean) return value != 0 ? "true" : "false";
  if (value < 0) return applied("-", {numeral_text(-value, sort)});
  if (sort == Sort::integer) return value.get_str();
  const std::string above = value.get_num().get_str() + ".0";
  return is_integer(value) ? above : applied("/", {above, value.get_den().get_str() + ".0"});
}

class Writer {
 public:
  explicit Writer(const Terms& parameters) {
    const auto clashes = [&](Term parameter) { return parameter.name().starts_with(prefix_); };
    while (std::any_of(parameters.begin(), parameters.end(), clashes)) prefix_ += "!";
  }

  // One `let` binds all the shared subterms that need only those of earlier ones.
  std::string run(Term root, Sort sort) {
    const Terms parts = subterms_of(root);
    std::unordered_map<Term, int> uses;
    for (const Term part : parts) {
      const bool repeats =
          (is_piecewise(part) && part.op() != Op::ite) || part.op() == Op::quotient;
      for (const Term arg : part.args()) uses[arg] += repeats ? 2 : 1;
    }
    std::unordered_map<Term, std::size_t> depths;
    std::vector<std::vector<std::string>> layers;
    for (const Term part : parts) {
      std::size_t depth = 0;
      for (const Term arg : part.args()) depth = std::max(depth, depths[arg]);
      if (uses[part] > 1 && !atom_of(part).args().empty()) {
        layers.resize(std::max(layers.size(), ++depth));
        const std::string name = prefix_ + std::to_string(names_.size() + 1);
        layers[depth - 1].push_back(applied(name, {text(part)}));
        names_[part] = name;
      }
      depths[part] = depth;
    }
    std::string result;
    for (const auto& layer : layers) result += "  (let (" + joined(layer, "\n        ") + ")\n";
    return result + "  " + text_as(sort, root) + std::string(layers.size(), ')');
  }

 private:
  std::string text_as(Sort sort, Term term) const {
    if (sort != Sort::real || term.sort() != Sort::integer) return text(term);
    return term.is_constant() ? numeral_text(term.value(), sort) : applied("to_real", {text(term)});
  }

  std::string sum_text(Term term) const {
    std::vector<std::string> added;
    std::vector<std::string> taken;
    for (std::size_t i = 0; i < term.args().size(); ++i) {
      const Rational size = ::abs(term.coefficients()[i]);
      const std::string part = text_as(term.sort(), term.args()[i]);
      (term.coefficients()[i] > 0 ? added : taken)
          .push_back(size == 1 ? part : applied("*", {numeral_text(size, term.sort()), part}));
    }
    if (term.value() != 0) {
      (term.value() > 0 ? added : taken).push_back(numeral_text(::abs(term.value()), term.sort()));
    }
    const auto total = [](const std::vector<std::string>& parts) {
      return parts.size() == 1 ? parts[0] : applied("+", parts);
    };
    if (added.empty()) return applied("-", {total(taken)});
    if (taken.empty()) return total(added);
    taken.insert(taken.begin(), total(added));
    return applied("-", taken);
  }

  static std::string quotient_text(const std::string& a, const std::string& b) {
    const std::string mirrored = applied("div", {applied("-", {a}), applied("-", {b})});
    return applied("ite", {applied(">", {b, "0"}), applied("div", {a, b}),
                           applied("ite", {applied("<", {b, "0"}), mirrored, "0"})});
  }

  std::string text(Term term) const {
    if (const auto found = names_.find(term); found != names_.end()) return found->second;
    if (term.is_constant()) return numeral_text(term.value(), term.sort());
    if (term.op() == Op::variable) return term.name();
    if (term.op() == Op::sum) return sum_text(term);
    const auto is_real = [](Term arg) { return arg.sort() == Sort::real; };
    const Sort sort =
        std::any_of(term.args().begin(), term.args().end(), is_real) ? Sort::real : Sort::integer;
    std::vector<std::string> a;
    for (const Term arg : term.args()) a.push_back(text_as(sort, arg));
    // clang-format off
    switch (term.op()) {
      case Op::not_: return applied("not", a);
      case Op::and_: return applied("and", a);
      case Op::or_: return applied("or", a);
      case Op::iff: case Op::equal: return applied("=", a);
      case Op::ite: return applied("ite", a);
      case Op::less_equal: return applied("<=", a);
      case Op::less: return applied("<", a);
      case Op::product: return applied("*", a);
      case Op::floor: return applied("to_int", a);
      case Op::div: return applied("div", {a[0], term.value().get_str()});
      case Op::mod: return applied("mod", {a[0], term.value().get_str()});
      case Op::min: return applied("ite", {applied("<=", a), a[0], a[1]});
      case Op::max: return applied("ite", {applied("<=", a), a[1], a[0]});
      case Op::abs:
        return applied("ite", {applied("<", {a[0], numeral_text(0, sort)}), applied("-", a), a[0]});
      case Op::quotient: return quotient_text(a[0], a[1]);
      default:
        throw Error(Status::unknown,
                    "the formula is valid, but its functions take a square root, which SMT-LIB lacks");
    }
    // clang-format on
  }

  std::string prefix_ = "t!";
  std::unordered_map<Term, std::string> names_;
};

}  // namespace

std::string definition_text(Term result, const Terms& parameters, Term body) {
  std::vector<std::string> declarations;
  for (const Term parameter : parameters) {
    declarations.push_back(applied(parameter.name(), {name_of(parameter.sort())}));
  }
  const std::string lines = Writer(parameters).run(body, result.sort());
  return "(define-fun " + result.name() + " (" + joined(declarations, " ") + ") " +
         name_of(result.sort()) + (body.args().empty() ? lines.substr(1) : "\n" + lines) + ")";
}

}  // namespace stator::smtlib
