#include "synth/provider/choose.h"

#include <algorithm>
#include <map>

#include "support/limits.h"
#include "synth/provider/assumptions.h"
#include "synth/provider/clusters.h"

namespace stator::provider {

using abstraction::Choice;
using abstraction::compose;
using abstraction::Cover;
using theory::Term;

namespace {

// A larger description of where a choice is used slows the Skolem engine more than it helps.
constexpr int max_care_nodes = 40;

// A strategy with one move for each state and input.
struct Decided {
  game::Latches latches;
  std::map<int, bdd> outputs;  // by variable, the atoms' too
  bdd steps;                   // over latches and inputs
};

Decided decide(abstraction::Abstraction& abstraction) {
  const abstraction::Structure& structure = abstraction.structure();
  const Cover& cover = abstraction.cover();
  std::vector<int> outputs = cover.meaning.variables(structure.boolean_outputs);
  for (const int atom : cover.meaning.variables(structure.atoms)) outputs.push_back(atom);
  const bdd output_set = game::variable_set(outputs);

  Decided decided{abstraction.solution().latches};
  bdd moves = cover.moves;
  if (!structure.boolean_outputs.empty()) {
    const game::SafetyMonitor monitor = watch_assumptions(abstraction.problem(), cover.meaning);
    if (bdd_exist(monitor.violated, output_set).id() != monitor.violated.id()) {
      moves = sparing(moves, monitor.violated, output_set);
      decided.latches.insert(decided.latches.end(), monitor.latches.begin(), monitor.latches.end());
    }
  }
  const bdd steps = cover.steps & bdd_exist(moves, output_set);
  const std::vector<bdd> functions = game::determinize(moves, outputs, steps);
  for (std::size_t i = 0; i < outputs.size(); ++i) decided.outputs[outputs[i]] = functions[i];
  for (game::Latch& latch : decided.latches) latch.next = compose(latch.next, decided.outputs);
  ensure(game::is_false(steps & !compose(moves, decided.outputs)),
         "the controller leaves its strategy");
  decided.steps = steps & abstraction::states_within(decided.latches, steps, bddtrue);
  return decided;
}

std::vector<UsedChoice> used_choices(abstraction::Abstraction& abstraction, const Decided& decided,
                                     std::size_t group) {
  const abstraction::Structure& structure = abstraction.structure();
  const Cover& cover = abstraction.cover();
  std::vector<int> state = variables_of(decided.latches);
  for (const int input : cover.meaning.variables(structure.boolean_inputs)) state.push_back(input);
  const theory::Terms& own = structure.components[structure.groups[group].component].inputs;
  for (const int condition : cover.conditions) {
    const theory::Terms read = variables_of(cover.meaning.formula(condition));
    if (!std::includes(own.begin(), own.end(), read.begin(), read.end()))
      state.push_back(condition);
  }

  std::vector<UsedChoice> used;
  bdd taken = bddfalse;
  for (const Choice& choice : cover.choices[group]) {
    const bdd supported = supported_by(choice, structure.groups[group], structure, cover.meaning);
    const bdd selected = choice.available & compose(supported, decided.outputs) & !taken;
    const bdd where = bdd_exist(selected & decided.steps, game::variable_set(state));
    const Term care = cover.meaning.term(where);
    if (!satisfiable(care)) continue;
    taken |= selected;
    used.push_back(
        {&choice, selected, bdd_nodecount(where) > max_care_nodes ? choice.domain : care});
  }
  return used;
}

}  // namespace

Contribution choose(abstraction::Abstraction& abstraction) {
  const Stage stage("Skolem functions");
  const abstraction::Structure& structure = abstraction.structure();
  const abstraction::Meaning& meaning = abstraction.cover().meaning;
  const Decided decided = decide(abstraction);
  Wiring wiring(abstraction.problem(), meaning);
  for (const int output : meaning.variables(structure.boolean_outputs)) {
    wiring.drive(meaning.formula(output), decided.outputs.at(output));
  }
  for (std::size_t group = 0; group < structure.groups.size(); ++group) {
    const theory::Terms& outputs = structure.groups[group].outputs;
    const std::vector<UsedChoice> used = used_choices(abstraction, decided, group);
    wiring.select(outputs, cluster(used, outputs, abstraction.domains()), {});
  }
  if (abstraction.problem().game.finite) {
    wiring.finish_when(compose(abstraction.solution().finished, decided.outputs));
  }
  return wiring.finish(decided.latches, decided.steps);
}

}  // namespace stator::provider
