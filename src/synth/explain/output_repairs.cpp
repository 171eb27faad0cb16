// Repairs that give the controller more values.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/spec/builder.h"
#include "frontend/spec/size_limits.h"
#include "support/text.h"
#include "synth/explain/formulas.h"
#include "synth/explain/repair_search.h"

namespace stator::explain {

namespace {

constexpr int most_extra_bits = 32;

// A way to grow a type by an amount from 1 up. Nothing if it does not apply.
using Growth = std::function<std::optional<spec::Type>(const spec::Type&, const Integer&)>;

bool is_sized(const spec::Type& type) { return type.text.ends_with('>'); }

std::optional<spec::Type> with_bits(const spec::Type& type, bool is_signed, int whole,
                                    int fraction) {
  if (!is_sized(type) || !type.lo || !type.hi) return std::nullopt;
  const int old_width = bits_for(floor_of(*type.lo * type.scale), floor_of(*type.hi * type.scale));
  const int width = old_width + whole + fraction;
  if (width > spec::size_limit::type_bits) return std::nullopt;
  const bool is_fixed = fraction > 0 || type.text.find("fixed") != std::string::npos;
  const int new_fraction = bits_for(0, type.scale) - 1 + fraction;
  return spec::sized_type(is_signed || *type.lo < 0, width,
                          is_fixed ? std::optional(new_fraction) : std::nullopt);
}

std::optional<spec::Type> with_range(const spec::Type& type, const Integer& below,
                                     const Integer& above) {
  if (is_sized(type) || !type.lo || !type.hi) return std::nullopt;
  return spec::range_type(type.kind, *type.lo - below, *type.hi + above);
}

struct Ladder {
  Growth grow;
  Integer most;
};

// Cheapest first.
std::vector<Ladder> ladders() {
  using spec::Type;
  const auto bits = [](const Integer& n) { return static_cast<int>(n.get_si()); };
  const Integer far = power_of_two(most_extra_bits);
  return {{[=](const Type& t, const Integer& n) { return with_bits(t, false, bits(n), 0); },
           most_extra_bits},
          {[=](const Type& t, const Integer& n) {
             return t.lo == 0 ? with_bits(t, true, bits(n), 0) : std::nullopt;
           },
           most_extra_bits},
          {[](const Type& t, const Integer& n) { return with_range(t, 0, n); }, far},
          {[](const Type& t, const Integer& n) { return with_range(t, n, 0); }, far},
          {[](const Type& t, const Integer& n) { return with_range(t, n, n); }, far},
          {[=](const Type& t, const Integer& n) { return with_bits(t, false, 0, bits(n)); }, 8},
          {[](const Type& t, const Integer&) {
             return t.text == "int" || t.kind == spec::Kind::real
                        ? std::nullopt
                        : std::optional(Type{.kind = spec::Kind::integer, .text = "int"});
           },
           1},
          {[](const Type& t, const Integer&) {
             return t.text == "real"
                        ? std::nullopt
                        : std::optional(Type{.kind = spec::Kind::real, .text = "real"});
           },
           1}};
}

Change grown(const std::vector<Declared>& outputs, const Growth& grow, const Integer& amount) {
  return [=](spec::Spec& spec) {
    for (const Declared& output : outputs) {
      const spec::Type type = grow(output.type, amount).value_or(output.type);
      for (const int index : output.indices) spec.variables[index].type = type;
    }
  };
}

bool widen_together(RepairSearch& search, const std::vector<Declared>& outputs) {
  for (const Ladder& ladder : ladders()) {
    const auto applies = [&](const Declared& output) { return ladder.grow(output.type, 1); };
    if (!std::all_of(outputs.begin(), outputs.end(), applies)) continue;
    const std::optional<Integer> amount = least_that_works(ladder.most, [&](const Integer& n) {
      return search.works(grown(outputs, ladder.grow, n));
    });
    if (!amount) continue;
    std::vector<std::string> names, declarations;
    for (const Declared& output : outputs) {
      const std::string size = output.name == search.subject().variables[output.indices[0]].name
                                   ? ""
                                   : fmt::format("[{}]", output.indices.size());
      names.push_back(output.name);
      declarations.push_back(
          fmt::format("output {}{} : {};", output.name, size,
                      ladder.grow(output.type, *amount).value_or(output.type).text));
    }
    return search.record({"wider_output", fmt::format("widen {}:", listed(names)),
                          joined(declarations, " "), joined(names, ",")},
                         grown(outputs, ladder.grow, *amount));
  }
  return false;
}

}  // namespace

void try_wider_outputs(RepairSearch& search) {
  const std::vector<Declared> outputs = search.numbers(spec::Role::output);
  bool has_found = false;
  for (const Declared& output : outputs) has_found = widen_together(search, {output}) || has_found;
  if (!has_found && outputs.size() > 1) widen_together(search, outputs);
}

}  // namespace stator::explain
