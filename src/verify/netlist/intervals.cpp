#include "verify/netlist/intervals.h"

#include <algorithm>
#include <vector>

#include "logic/theory/linear.h"
#include "logic/theory/range.h"
#include "logic/theory/walk.h"

namespace stator::netlist {
namespace {

using theory::Op;
using theory::Term;
using theory::Terms;

constexpr std::size_t most_pieces = 4;
constexpr int most_blocks = 400;
constexpr int shortest_head = 32;  // values of a counter

// Stands for the word. It has no range, so that nothing folds until it is given one.
Term any_word() { return theory::variable("|word", theory::Sort::integer); }

// Finds, from below, the runs of values in which a formula over any_word() keeps its truth. It
// halves aligned blocks until the ranges of the slices decide the formula.
class PieceFinder {
 public:
  struct Piece {
    Integer last;
    bool holds = false;
  };

  PieceFinder(Term formula, const theory::Range& range)
      : formula_(formula), lo_(ceil_of(range.lo.value_or(0))), hi_(floor_of(range.hi.value_or(0))) {
    const Integer size = power_of_two(bits_for(lo_, hi_));
    is_complete_ = visit(-size, size) && visit(0, size);
  }

  const std::vector<Piece>& pieces() const { return pieces_; }
  bool is_complete() const { return is_complete_; }
  Integer length() const { return pieces_.empty() ? Integer(0) : pieces_.back().last - lo_ + 1; }

 private:
  bool visit(const Integer& start, const Integer& size) {
    const Integer first = std::max(start, lo_);
    const Integer last = std::min<Integer>(start + size - 1, hi_);
    if (first > last) return true;
    if (++blocks_ > most_blocks) return false;
    const Term block = first == last ? theory::number(Rational(first))
                                     : theory::variable("|block", theory::Sort::integer,
                                                        {Rational(first), Rational(last)});
    const Term truth = substitute(formula_, {{any_word(), block}});
    if (!truth.is_constant()) {
      return size > 1 && visit(start, size / 2) && visit(start + size / 2, size / 2);
    }
    if (pieces_.empty() || pieces_.back().holds != truth.is_true()) {
      if (pieces_.size() == most_pieces) return false;
      pieces_.push_back({last, truth.is_true()});
    }
    pieces_.back().last = last;
    return true;
  }

  Term formula_;
  Integer lo_, hi_;
  std::vector<Piece> pieces_;
  int blocks_ = 0;
  bool is_complete_ = false;
};

// A slice is lifted as a difference of two quotients. As a remainder it has its own small range.
Term in_fields(Term sum) {
  theory::Linear rest(sum);
  std::map<Integer, Term> quotients{{1, any_word()}};  // by divisor
  for (const auto& [part, weight] : rest.parts) {
    if (part.op() == Op::div && part.args()[0] == any_word())
      quotients[part.value().get_num()] = part;
  }
  for (auto low = quotients.begin(), high = std::next(low); high != quotients.end(); low = high++) {
    if (high->first % low->first != 0) continue;
    const Integer size = high->first / low->first;
    const Rational weight = rest.take(low->second);
    rest.add(weight, mod(low->second, size));
    rest.add(Rational(weight * size), high->second);
  }
  return rest.term();
}

// What is divided in a sum, the innermost first.
void add_dividends(Term number, Terms& found) {
  for (const auto& [part, weight] : theory::Linear(number).parts) {
    if (part.op() != Op::div && part.op() != Op::mod) continue;
    add_dividends(part.args()[0], found);
    if (std::count(found.begin(), found.end(), part.args()[0]) == 0)
      found.push_back(part.args()[0]);
  }
}

}  // namespace

// The same term with any_word() for `word`; null if it reads anything else.
Term IntervalRewriter::over(Term word, Term term) {
  if (term.is_constant()) return term;
  const auto [entry, is_new] = over_.try_emplace({word, term});
  if (!is_new) return entry->second;
  if (term.sort() != theory::Sort::boolean) return entry->second = sum_over(word, term);
  Terms args;
  for (const Term arg : term.args()) {
    args.push_back(over(word, arg));
    if (!args.back()) return {};
  }
  return entry->second = args.empty() ? Term() : with_args(term, args);
}

Term IntervalRewriter::sum_over(Term word, Term term) {
  theory::Linear rest(term);
  const theory::Linear whole(word);
  const auto& [pivot, pivot_weight] = *whole.parts.begin();
  const Rational times = rest.weight(pivot) / pivot_weight;
  if (!is_integer(times)) return {};
  rest.add(-times, whole);
  Terms parts{theory::number(rest.constant), scaled(times, any_word())};
  for (const auto& [part, weight] : rest.parts) {
    if (part.op() != Op::div && part.op() != Op::mod && part.op() != Op::ite) return {};
    Terms args;
    for (const Term arg : part.args()) {
      args.push_back(over(word, arg));
      if (!args.back()) return {};
    }
    parts.push_back(scaled(weight, with_args(part, args)));
  }
  return in_fields(theory::sum(parts));
}

// The word of which the formula reads slices and nothing else; null if there is none.
Term IntervalRewriter::word_of(Term formula) {
  if (const auto found = words_.find(formula); found != words_.end()) return found->second;
  Terms candidates;
  if (is_comparison(formula)) {
    add_dividends(formula.args()[0], candidates);
  } else if (formula.op() != Op::exists) {
    for (const Term arg : formula.args()) candidates.push_back(word_of(arg));
  }
  const auto found = std::find_if(candidates.begin(), candidates.end(), [&](Term word) {
    return word && is_bounded(word.range()) && over(word, formula);
  });
  return words_[formula] = found == candidates.end() ? Term() : *found;
}

// Null if it changes too often.
Term IntervalRewriter::as_intervals(Term word, Term formula) {
  const bool is_counter = std::count(counters_.begin(), counters_.end(), word) > 0;
  const Term plain = is_counter || counters_.empty() ? over(word, formula) : Term();
  if (!plain) return {};
  const PieceFinder finder(plain, word.range());
  if (!finder.is_complete() && !(is_counter && finder.length() >= shortest_head)) return {};
  Term result = formula;
  for (auto piece = finder.pieces().rbegin(); piece != finder.pieces().rend(); ++piece) {
    result = ite(less_equal(word, theory::number(Rational(piece->last))),
                 theory::truth(piece->holds), result);
  }
  return result;
}

// The arguments, rewritten. Those on one word are taken together.
Terms IntervalRewriter::with_groups_joined(Term junction) {
  Terms left = junction.args();
  Terms done, tried;
  for (const Term arg : junction.args()) {
    const Term word = word_of(arg);
    if (!word || std::count(tried.begin(), tried.end(), word) > 0) continue;
    tried.push_back(word);
    Terms group, others;
    for (const Term each : left) (over(word, each) ? group : others).push_back(each);
    if (group.size() < 2 || group.size() == junction.args().size()) continue;
    if (const Term joined = as_intervals(word, with_args(junction, group))) {
      done.push_back(joined);
      left = others;
    }
  }
  for (const Term arg : left) done.push_back((*this)(arg));
  return done;
}

Term IntervalRewriter::operator()(Term term) {
  if (term.args().empty()) return term;
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const bool may_join = term.sort() == theory::Sort::boolean && term.op() != Op::not_;
  if (const Term word = may_join ? word_of(term) : Term()) {
    if (const Term joined = as_intervals(word, term)) return known_[term] = joined;
  }
  if (term.op() == Op::and_ || term.op() == Op::or_) {
    const Terms args = with_groups_joined(term);
    return known_[term] = with_args(term, args);
  }
  Terms args;
  for (const Term arg : term.args()) args.push_back((*this)(arg));
  return known_[term] = with_args(term, args);
}

}  // namespace stator::netlist
