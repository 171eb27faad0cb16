// A quantifier is drawn out of an assertion if the way down to it passes only `and`, `or`, `let`,
// the conclusion of `=>`, a branch of `ite` and other such quantifiers, and if it is no `forall`
// inside an `exists`.
#include "logic/smtlib/task.h"

#include <algorithm>
#include <map>
#include <set>

#include "logic/smtlib/operators.h"
#include "logic/theory/walk.h"
#include "support/text.h"

namespace stator::smtlib {
namespace {

using namespace theory;

// Which quantifiers are drawn out at a place.
enum class Outward { both, existential, none };

[[noreturn]] void refuse(const Expression& at, const std::string& message,
                         const std::string& remedy = {}) {
  throw Error(Status::bad_input, message, at.place, remedy);
}

void require_form(const Expression& written, bool fits, const std::string& form) {
  if (!fits) refuse(written, "expected " + form);
}

const std::string& symbol_of(const Expression& written) {
  require_form(written, written.kind == Expression::Kind::symbol, "a name");
  return written.text;
}

Sort sort_of(const Expression& written) {
  for (const Sort sort : {Sort::boolean, Sort::integer, Sort::real}) {
    if (written.text == name_of(sort)) return sort;
  }
  refuse(written, "this sort is not supported", "use Int, Real or Bool");
}

Term numeral_of(std::string digits) {
  Integer scale = 1;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    mpz_ui_pow_ui(scale.get_mpz_t(), 10, digits.size() - point);
  }
  return number(ratio(Integer(digits, 10), scale));
}

// The items of a list of pairs, each of which starts with a name of its own.
const std::vector<Expression>& pairs_of(const Expression& list, const std::string& form) {
  require_form(list, list.is_list(), "a list of " + form);
  std::set<std::string> names;
  for (const Expression& pair : list.items) {
    require_form(pair, pair.items.size() == 2, form);
    const std::string& name = symbol_of(pair.items[0]);
    if (!names.insert(name).second) refuse(pair.items[0], "'" + name + "' is bound twice");
  }
  return list.items;
}

class TaskReader {
 public:
  Task run(const std::shared_ptr<const SourceFile>& file) {
    meanings_["true"] = {{truth(true)}};
    meanings_["false"] = {{truth(false)}};
    for (const Expression& command : parse_expressions(file)) {
      if (command.head() == "exit") break;
      obey(command);
    }
    if (assertions_.empty()) {
      throw Error(Status::bad_input, "there is no assertion", {file},
                  "write (assert (forall ((x Int)) (exists ((y Int)) (> y x))))");
    }
    task_.matrix = conjunction(assertions_);
    return task_;
  }

 private:
  struct Meaning {
    Term value;
    Terms parameters;
  };

  void obey(const Expression& command) {
    const std::string_view head = command.head();
    const std::vector<Expression>& items = command.items;
    if (head == "assert") {
      require_form(command, items.size() == 2, "(assert FORMULA)");
      assertions_.push_back(formula(items[1], Outward::both));
    } else if (head == "declare-const") {
      require_form(command, items.size() == 3, "(declare-const NAME SORT)");
      bind(items[1].text, outer_variable(items[1], items[2], task_.universals));
    } else if (head == "declare-fun") {
      require_form(command, items.size() == 4 && items[2].is_list(), "(declare-fun NAME () SORT)");
      if (!items[2].items.empty()) refuse(items[2], "uninterpreted functions are not supported");
      bind(items[1].text, outer_variable(items[1], items[3], task_.universals));
    } else if (head == "define-fun") {
      require_form(command, items.size() == 5, "(define-fun NAME (PARAMETERS) SORT TERM)");
      define(items[1], items[2], items[3], items[4]);
    } else if (head == "define-const") {
      require_form(command, items.size() == 4, "(define-const NAME SORT TERM)");
      define(items[1], {}, items[2], items[3]);
    } else if (!head.starts_with("set-") && !head.starts_with("get-") &&
               !head.starts_with("check-sat") && head != "echo") {
      refuse(command.items.empty() ? command : items[0], "this command is not supported",
             "use assert, declare-const, declare-fun and define-fun");
    }
  }

  void bind(const std::string& name, Term value) { meanings_[name].push_back({value}); }

  void unbind(const Expression& list) {
    for (const Expression& pair : list.items) meanings_[pair.items[0].text].pop_back();
  }

  // It appears in the answer, so its name must be its own.
  Term outer_variable(const Expression& name, const Expression& sort, Terms& list) {
    if (!outer_names_.insert(symbol_of(name)).second) {
      refuse(name, "there is another variable '" + name.text + "'", "rename one of them");
    }
    return list.emplace_back(variable(spelling_of(name.text), sort_of(sort)));
  }

  // `outer` takes the variables if they are drawn out.
  Terms bind_variables(const Expression& list, Terms* outer) {
    Terms bound;
    for (const Expression& pair : pairs_of(list, "(NAME SORT)")) {
      bound.push_back(outer != nullptr ? outer_variable(pair.items[0], pair.items[1], *outer)
                                       : fresh_variable(sort_of(pair.items[1])));
      bind(pair.items[0].text, bound.back());
    }
    return bound;
  }

  void define(const Expression& name, const Expression& parameters, const Expression& sort,
              const Expression& body) {
    if (!meanings_[symbol_of(name)].empty()) refuse(name, "'" + name.text + "' is defined twice");
    const Terms bound = bind_variables(parameters, nullptr);
    const Term value = term(body, Outward::none);
    require_sort(sort_of(sort), value, body);
    unbind(parameters);
    meanings_[name.text].push_back({value, bound});
  }

  Term formula(const Expression& written, Outward outward) {
    const Term value = term(written, outward);
    require_sort(Sort::boolean, value, written);
    return value;
  }

  Term term(const Expression& written, Outward outward) {
    if (written.kind == Expression::Kind::numeral) return numeral_of(written.text);
    if (written.kind == Expression::Kind::symbol) return call(written, written, {});
    const std::string_view head = written.head();
    const std::vector<Expression>& items = written.items;
    if (!items.empty() && items[0].head() == "_") return divisibility(written);
    require_form(written, !head.empty(), "a term over Int, Real or Bool");
    if (head == "forall" || head == "exists") return quantified(written, outward);
    if (head == "let") return with_bindings(written, outward);
    if (head == "!" && items.size() > 1) return term(items[1], outward);
    Terms args;
    for (std::size_t i = 1; i < items.size(); ++i) {
      const bool passes = head == "and" || head == "or" ||
                          (head == "=>" && i + 1 == items.size()) || (head == "ite" && i > 1);
      args.push_back(term(items[i], passes ? outward : Outward::none));
    }
    const Term applied = apply_operator(written, args);
    return applied ? applied : call(written, items[0], args);
  }

  // The only indexed operator of the integers.
  Term divisibility(const Expression& written) {
    const std::vector<Expression>& index = written.items[0].items;
    require_form(written,
                 written.items.size() == 2 && index.size() == 3 && index[1].text == "divisible" &&
                     index[2].kind == Expression::Kind::numeral,
                 "((_ divisible NUMERAL) TERM)");
    const Rational by = numeral_of(index[2].text).value();
    require_form(index[2], by > 0 && is_integer(by), "a positive integer");
    const Term value = term(written.items[1], Outward::none);
    require_sort(Sort::integer, value, written.items[1]);
    return equal(mod(value, by.get_num()), number(0));
  }

  Term quantified(const Expression& written, Outward outward) {
    const std::vector<Expression>& items = written.items;
    require_form(written, items.size() == 3, "(" + items[0].text + " (VARIABLES) FORMULA)");
    const bool is_universal = written.head() == "forall";
    const bool is_drawn_out = is_universal ? outward == Outward::both : outward != Outward::none;
    Terms& outer = is_universal ? task_.universals : task_.existentials;
    const Terms bound = bind_variables(items[1], is_drawn_out ? &outer : nullptr);
    const Outward inner = is_universal ? Outward::both : Outward::existential;
    const Term body = formula(items[2], is_drawn_out ? inner : Outward::none);
    unbind(items[1]);
    if (is_drawn_out) return body;
    return is_universal ? forall(bound, body) : exists(bound, body);
  }

  Term with_bindings(const Expression& written, Outward outward) {
    require_form(written, written.items.size() == 3, "(let (BINDINGS) TERM)");
    const std::vector<Expression>& pairs = pairs_of(written.items[1], "(NAME TERM)");
    Terms values;
    for (const Expression& pair : pairs) values.push_back(term(pair.items[1], Outward::none));
    for (std::size_t i = 0; i < pairs.size(); ++i) bind(pairs[i].items[0].text, values[i]);
    const Term body = term(written.items[2], outward);
    unbind(written.items[1]);
    return body;
  }

  Term call(const Expression& written, const Expression& name, const Terms& args) {
    const std::vector<Meaning>& meanings = meanings_[name.text];
    if (meanings.empty()) return negative_numeral(name);
    const auto& [value, parameters] = meanings.back();
    if (parameters.size() != args.size()) {
      refuse(written, "wrong number of arguments for '" + name.text + "'",
             "it takes " + std::to_string(parameters.size()));
    }
    Substitution actual;
    for (std::size_t i = 0; i < args.size(); ++i) {
      require_sort(parameters[i].sort(), args[i], written.items[i + 1]);
      actual[parameters[i]] = args[i];
    }
    return substitute(value, actual);
  }

  // By the standard `-3` is a name, but solvers read it as a number if nothing has that name.
  Term negative_numeral(const Expression& name) const {
    if (name.text.starts_with('-') && is_numeral(std::string_view(name.text).substr(1))) {
      return -numeral_of(name.text.substr(1));
    }
    std::vector<std::string> known = operator_names();
    for (const auto& [other, meanings] : meanings_) {
      if (!meanings.empty()) known.push_back(other);
    }
    std::erase(known, name.text);
    refuse(name, "unknown name '" + name.text + "'", did_you_mean(name.text, known));
  }

  Task task_;
  Terms assertions_;
  std::map<std::string, std::vector<Meaning>> meanings_;  // the innermost comes last
  std::set<std::string> outer_names_;
};

}  // namespace

Task read_task(const std::shared_ptr<const SourceFile>& file) { return TaskReader().run(file); }

}  // namespace stator::smtlib
