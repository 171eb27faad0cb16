#include "synth/extraction/scheduler.h"

#include "synth/timed/eager.h"

namespace stator::extraction {

namespace {

// The wires that say which goals are wanted. Their signals are added to `signals`.
Terms add_requests(Draft& draft, const std::vector<timed::Request>& requests,
                   std::vector<int>& signals) {
  Terms wanted;
  for (const timed::Request& request : requests) {
    signals.push_back(draft.add_function(request.is_wanted, level::scheduler));
    wanted.push_back(draft.names.flag("$" + request.name + "_wanted"));
    draft.wires.emplace_back(wanted.back(), signals.back());
    draft.minimiser.banned.insert(draft.encoding.add_derived(wanted.back()));
  }
  return wanted;
}

void add_given(Draft& draft, const std::string& name, const Formula& formula, const bdd& value,
               const std::vector<int>& signals) {
  const int variable = draft.add_wire(name, {.level = level::scheduler, .formula = formula});
  std::vector<int>& needs = draft.minimiser.needs[variable];
  needs.insert(needs.end(), signals.begin(), signals.end());
  draft.relate(variable, bdd_biimp(bdd_ithvar(variable), value));
}

}  // namespace

void add_token(Draft& draft, Term turn, const std::vector<timed::Request>& requests) {
  std::vector<int> signals;
  const Terms wanted = add_requests(draft, requests, signals);
  Terms cases;
  bdd value = bddfalse;
  for (std::size_t i = 0; i < requests.size(); ++i) {
    cases.push_back(theory::conjunction({equal(turn, theory::number(Rational(i))), wanted[i]}));
    value |= draft.encoding.has_value(turn, Integer(i)) & requests[i].is_wanted;
  }
  const Formula formula{disjunction(cases), draft.encoding.bits(turn),
                        2 * static_cast<int>(cases.size())};
  add_given(draft, "turn_is_wanted", formula, value, signals);
}

void add_word_comparisons(Draft& draft) {
  constexpr int fewest_values = 5;
  timed::Encoding& encoding = draft.encoding;
  Terms words;
  for (const arena::Register& stored : encoding.arena().registers) {
    const Term word = stored.value;
    if (!encoding.has_bits(word) || encoding.arena().enumerations.contains(word) ||
        arena::size_of(word) < fewest_values)
      continue;
    for (const Term other : words) {
      if (other.range().lo != word.range().lo || other.range().hi != word.range().hi) continue;
      std::vector<int> bits = encoding.bits(word);
      bits.insert(bits.end(), encoding.bits(other).begin(), encoding.bits(other).end());
      const std::string stem = other.name() + "_";
      for (const auto& [name, test] :
           {std::pair("below_", less(other, word)), std::pair("is_", equal(other, word))}) {
        add_given(draft, stem + name + word.name(), {test, bits, static_cast<int>(bits.size())},
                  encoding.formula(test), {});
      }
    }
    words.push_back(word);
  }
}

void add_scheduler(Draft& draft, Term last, const std::vector<timed::Request>& requests) {
  constexpr int literals_for_each = 7;
  std::vector<int> signals;
  const Terms wanted = add_requests(draft, requests, signals);
  Terms ahead;
  for (const Term request : wanted) {
    const Term comes_later = less(last, theory::number(Rational(ahead.size())));
    ahead.push_back(theory::conjunction({request, comes_later}));
  }
  const Term wraps = negation(disjunction(ahead));
  Term earlier = theory::truth(false);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const Term competes = theory::disjunction({ahead[i], theory::conjunction({wraps, wanted[i]})});
    const Formula formula{theory::conjunction({competes, negation(earlier)}),
                          draft.encoding.bits(last), literals_for_each};
    earlier = theory::disjunction({earlier, competes});
    add_given(draft, requests[i].name + "_is_next", formula, requests[i].is_next, signals);
  }
}

}  // namespace stator::extraction
