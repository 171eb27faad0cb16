#include "synth/timed/encoding.h"

#include <algorithm>

#include "logic/theory/walk.h"
#include "synth/timed/budgets.h"

namespace stator::timed {

using theory::Op;

namespace {

// Joins the cases of equal value.
class CaseList {
 public:
  void add(const bdd& when, Term value) {
    if (dd::is_false(when)) return;
    const auto [entry, is_new] = places_.emplace(value, cases_.size());
    if (is_new) cases_.push_back({bddfalse, value});
    cases_[entry->second].when |= when;
    if (cases_.size() > budget::cases_of_a_term) {
      throw arena::OutOfScope{"a number depends on the control in too many ways"};
    }
  }
  std::vector<Encoding::Case> take() { return std::move(cases_); }

 private:
  std::vector<Encoding::Case> cases_;
  std::unordered_map<Term, std::size_t> places_;
};

}  // namespace

bool reads_data(Term term) {
  const Terms read = variables_of(term);
  return !std::all_of(read.begin(), read.end(), is_control);
}

Integer offset_of(Term variable) {
  const Integer lo = floor_of(*variable.range().lo), hi = floor_of(*variable.range().hi);
  return lo >= 0 && hi < 2 * arena::most_control_values ? Integer(0) : lo;
}

Encoding::Encoding(const Arena& arena) : arena_(arena), expand_(arena.functions) {
  for (const Term output : arena.outputs) {
    if (is_control(output)) bits(output);
  }
  for (const arena::Timer& timer : arena.timers) add_clock(timer);
  for (Clock& clock : clocks) {
    clock.start = formula(clock.timer.start);
    const bdd next = formula(clock.timer.runs_next());
    state_bit(clock.running).next = next;
  }
}

int Encoding::add(Kind kind, Term term, int bit) {
  variables_.push_back({kind, term, bit});
  return dd::new_variable();
}

void Encoding::add_clock(const arena::Timer& timer) {
  Clock& clock = clocks.emplace_back(Clock{timer});
  clock.running = add(Kind::state, timer.running);
  state.push_back({clock.running, add(Kind::later, timer.running)});
  clock.expires = add(Kind::expiry, timer.expires);
  clock.starts = add(Kind::start, timer.running);
  words_[timer.running] = {clock.running};
  words_[timer.expires] = {clock.expires};
}

StateBit& Encoding::state_bit(int variable) {
  return *std::find_if(state.begin(), state.end(),
                       [&](const StateBit& one) { return one.now == variable; });
}

std::vector<int> Encoding::all(std::initializer_list<Kind> kinds) const {
  std::vector<int> found;
  for (int variable = 0; variable < size(); ++variable) {
    if (std::count(kinds.begin(), kinds.end(), variables_[variable].kind) > 0) {
      found.push_back(variable);
    }
  }
  return found;
}

const std::vector<int>& Encoding::bits(Term variable) {
  std::vector<int>& word = words_[variable];
  if (!word.empty()) return word;
  const arena::Register* stored = arena_.find_register(variable);
  const Kind kind = stored != nullptr          ? Kind::state
                    : arena_.is_free(variable) ? Kind::output
                                               : Kind::input;
  const int width = bits_for(0, floor_of(*variable.range().hi) - offset_of(variable));
  for (int bit = 0; bit < width; ++bit) {
    word.push_back(add(kind, variable, bit));
    if (stored == nullptr) continue;
    const Integer code = floor_of(stored->initial) - offset_of(variable);
    state.push_back({word.back(), add(Kind::later, variable, bit), bddfalse,
                     mpz_tstbit(code.get_mpz_t(), bit) != 0});
  }
  if (stored != nullptr) pending_.push_back(variable);
  return word;
}

bdd Encoding::has_value(Term variable, const Integer& value) {
  const std::vector<int>& word = bits(variable);
  const Integer code = value - offset_of(variable);
  bdd cube = bddtrue;
  for (std::size_t bit = 0; bit < word.size(); ++bit) {
    cube &= dd::literal_of(word[bit], mpz_tstbit(code.get_mpz_t(), bit) != 0);
  }
  return cube;
}

void Encoding::encode_pending() {
  while (!pending_.empty()) {
    const Term variable = pending_.back();
    pending_.pop_back();
    const Term next = expand_(arena_.find_register(variable)->next);
    const bool is_flag = variable.sort() == theory::Sort::boolean;
    for (const Integer& value : arena::values_of(variable)) {
      const bdd takes = expanded_formula(is_flag ? next : equal(next, theory::number(value)));
      const Integer code = value - offset_of(variable);
      for (const int bit : bits(variable)) {
        if (mpz_tstbit(code.get_mpz_t(), variables_[bit].bit) != 0) state_bit(bit).next |= takes;
      }
    }
  }
}

bdd Encoding::formula(Term term) {
  const bdd result = expanded_formula(expand_(term));
  encode_pending();
  return result;
}

std::vector<Encoding::Case> Encoding::cases(Term number) {
  std::vector<Case> result = expanded_cases(expand_(number));
  encode_pending();
  return result;
}

bdd Encoding::expanded_formula(Term term) {
  if (const auto found = formulas_.find(term); found != formulas_.end()) return found->second;
  const bdd made = make_formula(term);
  return formulas_[term] = made;
}

bdd Encoding::make_formula(Term term) {
  if (is_comparison(term)) {
    if (!splits(term)) return atom(term);
    bdd holds = bddfalse;
    for (const auto& [when, value] : combinations(term)) holds |= when & expanded_formula(value);
    return holds;
  }
  if (term.is_constant()) return term.is_true() ? bddtrue : bddfalse;
  if (term.op() == Op::variable) return bdd_ithvar(bits(term)[0]);
  std::vector<bdd> args;
  for (const Term arg : term.args()) args.push_back(expanded_formula(arg));
  if (term.op() == Op::not_) return !args[0];
  if (term.op() == Op::and_) return dd::conjunction(args);
  if (term.op() == Op::or_) return dd::disjunction(args);
  if (term.op() == Op::iff) return bdd_biimp(args[0], args[1]);
  if (term.op() == Op::ite) return bdd_ite(args[0], args[1], args[2]);
  throw arena::OutOfScope{"a requirement has a quantifier"};
}

// The environment picks the atoms, so none may read a move of the controller. A number that the
// control alone gives needs no atom.
bool Encoding::splits(Term term) {
  const Terms read = variables_of(term);
  const auto is_move = [&](Term variable) {
    return is_control(variable) && arena_.is_free(variable);
  };
  if (std::any_of(read.begin(), read.end(), is_move)) return true;
  Terms open = {term};
  std::set<Term> seen;
  while (!open.empty()) {
    const Term part = open.back();
    open.pop_back();
    if (part.op() == Op::variable && !is_control(part)) return false;
    for (const Term arg : part.args()) {
      if (arg.sort() != theory::Sort::boolean && seen.insert(arg).second) open.push_back(arg);
    }
  }
  return !read.empty();
}

int Encoding::add_auxiliary(Kind kind) {
  return add(kind, theory::fresh_variable(theory::Sort::boolean));
}

bdd Encoding::add_ghost(const bdd& next, bool initial) {
  ghosts.push_back(add_auxiliary(Kind::state));
  state.push_back({ghosts.back(), add(Kind::later, variables_.back().term), next, initial});
  return bdd_ithvar(ghosts.back());
}

int Encoding::add_derived(Term formula) {
  const int variable = add(Kind::derived, formula);
  formulas_[formula] = bdd_ithvar(variable);
  return variable;
}

bdd Encoding::atom(Term comparison) {
  Kind kind = Kind::atom;
  for (const Term variable : variables_of(comparison)) {
    if (is_control(variable)) {
      bits(variable);
    } else if (arena_.is_free(variable)) {
      throw arena::OutOfScope{"an assumption reads the wide output '" + variable.name() + "'"};
    } else if (arena_.find_register(variable) != nullptr) {
      kind = Kind::loose_atom;
    }
  }
  return bdd_ithvar(add(kind, comparison));
}

const std::vector<Encoding::Case>& Encoding::expanded_cases(Term number) {
  if (const auto found = cases_.find(number); found != cases_.end()) return found->second;
  CaseList list;
  if (!splits(number)) {
    list.add(bddtrue, number);
  } else if (number.op() == Op::variable) {
    for (const Integer& value : arena::values_of(number)) {
      list.add(has_value(number, value), theory::number(value));
    }
  } else if (number.op() == Op::ite) {
    const bdd condition = expanded_formula(number.args()[0]);
    for (const Case& one : expanded_cases(number.args()[1]))
      list.add(one.when & condition, one.value);
    for (const Case& one : expanded_cases(number.args()[2]))
      list.add(one.when - condition, one.value);
  } else {
    for (const Case& one : combinations(number)) list.add(one.when, one.value);
  }
  return cases_[number] = list.take();
}

// The operation of `term` on each combination of its arguments' cases. A sum goes addend by addend.
std::vector<Encoding::Case> Encoding::combinations(Term term) {
  const bool is_sum = term.op() == Op::sum;
  std::vector<Case> so_far = {{bddtrue, is_sum ? theory::number(term.value()) : Term()}};
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    CaseList list;
    for (const Case& more : expanded_cases(term.args()[i])) {
      for (const Case& before : so_far) {
        const bdd when = before.when & more.when;
        if (dd::is_false(when)) continue;
        if (is_sum) {
          list.add(when, before.value + scaled(term.coefficients()[i], more.value));
        } else if (i + 1 < term.args().size()) {
          list.add(when, more.value);
        } else {
          list.add(when,
                   with_args(term, i == 0 ? Terms{more.value} : Terms{before.value, more.value}));
        }
      }
    }
    so_far = list.take();
  }
  return so_far;
}

bdd Encoding::bound(Bound bound) {
  if (bound.left < bound.right) return !this->bound(bound.opposite());
  const auto greatest = [&](int clock) {
    return clock == 0 ? 0 : clocks[clock - 1].timer.duration - 1;
  };
  if (bound.left == bound.right) return bound.limit >= 0 ? bddtrue : bddfalse;
  if (bound.limit >= greatest(bound.left)) return bddtrue;
  if (bound.limit < -greatest(bound.right)) return bddfalse;
  const auto [entry, is_new] = bounds_.emplace(bound, size());
  if (is_new) {
    add_auxiliary(Kind::bound);
    variables_.back().bound = bound;
    formulas_[variables_.back().term] = bdd_ithvar(entry->second);
  }
  return bdd_ithvar(entry->second);
}

bdd Encoding::valid(Kind kind) {
  bdd all = bddtrue;
  for (const auto& [variable, word] : words_) {
    if (variables_[word[0]].kind != kind) continue;
    bdd some = bddfalse;
    for (const Integer& value : arena::values_of(variable)) {
      some |= has_value(variable, value);
    }
    all &= some;
  }
  if (kind != Kind::state) return all;
  for (const Clock& clock : clocks) all &= bdd_ithvar(clock.expires) >> bdd_ithvar(clock.running);
  return all;
}

bdd Encoding::initial() const {
  bdd cube = bddtrue;
  for (const StateBit& bit : state) cube &= dd::literal_of(bit.now, bit.initial);
  return cube;
}

dd::Substitution Encoding::next_state() const {
  dd::Substitution next;
  for (const StateBit& bit : state) next.set(bit.now, bit.next);
  return next;
}

Term Encoding::literal(int variable) const {
  const Variable& meaning = variables_[variable];
  if (meaning.term.sort() == theory::Sort::boolean) return meaning.term;
  Terms values;
  for (const Integer& value : arena::values_of(meaning.term)) {
    const Integer code = value - offset_of(meaning.term);
    if (mpz_tstbit(code.get_mpz_t(), meaning.bit) == 0) continue;
    values.push_back(equal(meaning.term, theory::number(value)));
  }
  return disjunction(values);
}

Term Encoding::term(const bdd& function) {
  std::unordered_map<int, Term> known = {{0, theory::truth(false)}, {1, theory::truth(true)}};
  const std::function<Term(const bdd&)> convert = [&](const bdd& node) {
    if (const auto found = known.find(node.id()); found != known.end()) return found->second;
    const Term high = convert(bdd_high(node)), low = convert(bdd_low(node));
    return known[node.id()] = ite(literal(bdd_var(node)), high, low);
  };
  return convert(function);
}

}  // namespace stator::timed
