// The past of formulas, as registers and timers of an arena. A bound is a comparison with the age
// of an event, so all the windows after one trigger are served by one chain of timers, of which one
// runs at a time.
#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>

#include "synth/arena/arena.h"

namespace stator::arena {

class History {
 public:
  // Delays of up to `longest_shift` steps remember every trigger, in a shift register.
  History(Arena& arena, std::int64_t longest_shift, Names& names,
          const std::map<Term, std::string>& definitions)
      : arena_(arena), longest_shift_(longest_shift), names_(names), definitions_(definitions) {}

  std::string label;  // of the requirement in hand, after which new state is named

  void adopt(const Register& stored);  // a `prev` of the specification

  Term first();
  Term delayed(Term formula, bool initial = false);
  Term since(Term kept, Term start);

  // `trigger` held from `from` to `to` steps ago, and `kept` in every step between then and now.
  Term window(Term trigger, std::int64_t from, std::int64_t to, Term kept = theory::truth(true));
  // `event` held now or in the last `steps` steps, where the step before the first counts as one.
  Term recently(Term event, std::int64_t steps);

  // `answer` has not come in the `steps` steps since a `request`, and does not come now.
  Term overdue(Term request, Term answer, std::int64_t steps, bool is_guarantee);
  // A `request`, now or earlier, is still without its `answer` after this step.
  Term unanswered(Term request, Term answer);

  // Builds the chains, now that all their windows are known, and completes the arena's terms.
  void finish();

 private:
  struct Window {
    std::int64_t from = 1, to = 1;
    Term placeholder;
  };
  struct Chain {
    Term trigger, kept;
    bool starts_triggered = false;
    std::string label;
    std::vector<Window> windows;
  };
  struct Segment {
    Term active, ends;
  };

  std::string word_for(Term formula) const;  // the specification's, or empty
  Term new_register(const std::string& stem, Term next, bool initial = false);
  Timer& new_timer(const std::string& state, std::int64_t duration);
  Term in_chain(Term trigger, Term kept, bool starts_triggered, std::int64_t from, std::int64_t to);
  bool can_repeat_at_once(Term trigger) const;
  Segment add_segment(Term start, Term keep, std::int64_t length);
  void build(const Chain& chain, theory::Substitution& windows);

  Arena& arena_;
  std::int64_t longest_shift_;
  Names& names_;
  const std::map<Term, std::string>& definitions_;  // the specification's
  std::map<std::pair<Term, bool>, Term> delays_;
  std::map<std::pair<Term, Term>, Term> sinces_;
  std::vector<Chain> chains_;
};

}  // namespace stator::arena
