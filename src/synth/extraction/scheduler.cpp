#include "synth/extraction/scheduler.h"

#include "synth/timed/eager.h"

namespace stator::extraction {

void add_scheduler(Draft& draft, Term last, const std::vector<timed::Request>& requests) {
  constexpr int literals_for_each = 7;
  std::vector<int> signals;
  Terms wanted, ahead;
  for (const timed::Request& request : requests) {
    signals.push_back(draft.add_function(request.is_wanted, level::scheduler));
    wanted.push_back(draft.names.flag("$" + request.name + "_wanted"));
    draft.wires.emplace_back(wanted.back(), signals.back());
    const Term comes_later = less(last, theory::number(Rational(ahead.size())));
    ahead.push_back(theory::conjunction({wanted.back(), comes_later}));
  }
  const Term wraps = negation(disjunction(ahead));
  Term earlier = theory::truth(false);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const Term competes = theory::disjunction({ahead[i], theory::conjunction({wraps, wanted[i]})});
    const Formula formula{theory::conjunction({competes, negation(earlier)}),
                          draft.encoding.bits(last), literals_for_each};
    earlier = theory::disjunction({earlier, competes});
    const int variable = draft.add_wire(requests[i].name + "_is_next",
                                        {.level = level::scheduler, .formula = formula});
    std::vector<int>& needs = draft.minimiser.needs[variable];
    needs.insert(needs.end(), signals.begin(), signals.end());
    draft.care &= bdd_biimp(bdd_ithvar(variable), requests[i].is_next);
  }
}

}  // namespace stator::extraction
