// From the sections of a TLSF file to assumptions and guarantees. Its meaning is
//
//   INITIALLY -> PRESET && (G REQUIRE && ASSUME -> G ASSERT && GUARANTEE)
//
// and under strict semantics
//
//   INITIALLY -> PRESET && (ASSERT W !REQUIRE) && (G REQUIRE && ASSUME -> GUARANTEE).
//
// Where nothing stands between the two arrows they merge, and each statement keeps a label.
#include <fmt/core.h>

#include <list>

#include "frontend/spec/formats.h"
#include "frontend/spec/size_limits.h"
#include "frontend/tlsf/tlsf_document.h"

namespace stator::spec {

namespace {

class TlsfReader {
 public:
  explicit TlsfReader(Spec& spec)
      : spec_(spec),
        grammar_(spec.source),
        document_(read_tlsf_document(grammar_)),
        values_(spec) {}

  void read() {
    choose_semantics();
    define_names();
    declare_signals();
    for (int section = 0; section < Document::section_count; ++section) {
      static constexpr const char* stems[] = {"initially", "preset", "require",
                                              "assert",    "assume", "guarantee"};
      int number = 0;
      for (const Document::Statement& statement : document_.sections[section]) {
        clauses_[section].push_back({fmt::format("{}_{}", stems[section], ++number),
                                     values_.formula(*statement.formula), statement.place});
      }
    }
    assemble();
  }

 private:
  using Document = TlsfDocument;
  struct Clause {
    std::string label;
    Built formula;
    Place place;
  };
  using Clauses = std::vector<Clause>;

  // A Moore machine is also a Mealy machine. It meets a Mealy specification one step late.
  void choose_semantics() {
    spec_.finite = document_.is_finite;
    spec_.moore = document_.is_moore || document_.targets_moore;
    delays_outputs_ = document_.targets_moore && !document_.is_moore;
    if (delays_outputs_ && spec_.finite) {
      throw fault(document_.target_place, "finite Mealy semantics cannot have a Moore target",
                  "give SEMANTICS and TARGET the same kind of machine");
    }
  }

  void define_names() {
    std::vector<std::string> parameters;
    for (Document::Definition& definition : document_.definitions) {
      const std::string name(definition.name->word);
      if (definition.is_parameter) parameters.push_back(name);
      if (definition.is_parameter && spec_.overrides.contains(name)) {
        TlsfGrammar& given = overrides_.emplace_back(override_source(name, spec_.overrides[name]));
        definition.body.cases = {{nullptr, given.expression()}};
        if (!given.tokens.at_end()) throw given.tokens.unexpected("the end of the value");
      }
      values_.define(*definition.name, definition.body);
    }
    check_overrides(spec_, parameters, "parameter");
  }

  TlsfValue new_signal(const std::string& name, const Document::Signal& signal) {
    const Place& place = signal.name->place;
    const int index = Builder::declare(spec_, {name, signal.role, boolean_type(), place});
    const Built value{make_variable(spec_, index, place)};
    const bool is_late = delays_outputs_ && signal.role == Role::output;
    return tlsf_formula(is_late ? values_.builder.build(Op::next, {value}, place) : value);
  }

  const std::vector<std::string>& patterns_of(const Syntax& type) const {
    for (const Document::Enum& each : document_.enums) {
      if (each.name->word == type.word) return each.patterns;
    }
    throw fault(type.place, quoted_text(type.word) + " is not an enum",
                "is a ';' missing after it?");
  }

  void declare_signals() {
    for (const Document::Signal& signal : document_.signals) {
      const std::string name(signal.name->word);
      if (signal.width == nullptr && signal.type == nullptr) {
        values_.define(*signal.name, {.value = new_signal(name, signal)});
        continue;
      }
      const std::size_t width =
          signal.type != nullptr
              ? patterns_of(*signal.type)[0].size()
              : values_.whole_number(*signal.width, "the width of a bus", 0, size_limit::array);
      std::vector<TlsfValue> wires;
      for (std::size_t i = 0; i < width; ++i) {
        wires.push_back(new_signal(fmt::format("{}[{}]", name, i), signal));
      }
      const TlsfValue bus = tlsf_bus(std::move(wires));
      values_.define(*signal.name, {.value = bus});
      if (signal.type != nullptr) confine_to_members(signal, bus);
    }
  }

  // Whoever drives a typed bus must keep it to the values that its enum names.
  void confine_to_members(const Document::Signal& signal, const TlsfValue& bus) {
    const Place& place = signal.name->place;
    clauses_[signal.role == Role::input ? Document::require : Document::assert_].push_back(
        {fmt::format("{}_is_{}", signal.name->word, signal.type->word),
         values_.matches(bus, patterns_of(*signal.type), place), place});
  }

  Built all_of(const Clauses& clauses) {
    std::vector<Built> formulas;
    for (const Clause& clause : clauses) formulas.push_back(clause.formula);
    return values_.junction(Op::and_, formulas, clauses.empty() ? Place{} : clauses[0].place);
  }

  // Each of the invariants in every step, and then the rest.
  Clauses always_and(Clauses invariants, const Clauses& rest) {
    for (Clause& clause : invariants) {
      clause.formula = values_.builder.build(Op::always, {clause.formula}, clause.place);
    }
    invariants.insert(invariants.end(), rest.begin(), rest.end());
    return invariants;
  }

  static void add(std::vector<Requirement>& requirements, const Clauses& clauses) {
    for (const Clause& clause : clauses) {
      requirements.push_back({clause.label, false, clause.formula.expr, clause.place});
    }
  }

  void assemble() {
    Builder& builder = values_.builder;
    Clauses outer = clauses_[Document::preset];
    Clauses& invariants = clauses_[Document::assert_];
    if (document_.is_strict && !invariants.empty() &&
        !(clauses_[Document::require].empty() && clauses_[Document::assume].empty())) {
      const Place place = invariants[0].place;
      const Built breach = builder.build(Op::not_, {all_of(clauses_[Document::require])}, place);
      outer.push_back(
          {"assert", builder.build(Op::weak_until, {all_of(invariants), breach}, place), place});
      invariants.clear();
    }
    const Clauses premises = always_and(clauses_[Document::require], clauses_[Document::assume]);
    const Clauses promises = always_and(invariants, clauses_[Document::guarantee]);
    add(spec_.assumptions, clauses_[Document::initially]);
    add(spec_.guarantees, outer);
    if (outer.empty() || premises.empty()) {
      add(spec_.assumptions, premises);
      add(spec_.guarantees, promises);
    } else if (!promises.empty()) {
      const Place& place = promises[0].place;
      const Built rest = builder.build(Op::implies, {all_of(premises), all_of(promises)}, place);
      add(spec_.guarantees, {{"guarantee", rest, place}});
    }
  }

  Spec& spec_;
  TlsfGrammar grammar_;
  std::list<TlsfGrammar> overrides_;
  Document document_;
  TlsfEvaluator values_;
  std::array<Clauses, Document::section_count> clauses_;
  bool delays_outputs_ = false;
};

}  // namespace

void read_tlsf(Spec& spec) { TlsfReader(spec).read(); }

}  // namespace stator::spec
