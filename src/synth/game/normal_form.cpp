// The rewrite system of Esparza, Rubio and Sickert ("A Simple Rewrite System for the Normalization
// of Linear Temporal Logic", 2022). Each rule splits on whether a nested formula holds infinitely
// often. Rules are applied one at a time, and only to parts that are in neither class yet.
#include "synth/game/normal_form.h"

#include <algorithm>

namespace stator::game {
namespace {

class Normalizer {
 public:
  explicit Normalizer(Formulas& formulas) : f_(formulas) {}

  Formula normalize(Formula formula) {
    if (formula->recurrence || formula->persistence) return formula;
    if (const auto known = done_.find(formula); known != done_.end()) return known->second;
    return done_[formula] = rewrite(formula);
  }

 private:
  Formula rewrite(Formula formula) {
    const auto each = [&](Formula part) { return normalize(part); };
    if (formula->is(FormulaKind::all) || formula->is(FormulaKind::any)) {
      return f_.map(formula, each);
    }
    if (std::vector<Formula> parts = f_.conjuncts(formula); parts.size() > 1) {
      std::transform(parts.begin(), parts.end(), parts.begin(), each);
      return f_.all(parts);
    }
    const std::vector<Formula> inside = subformulas(formula);
    const auto limit = std::find_if(inside.rbegin(), inside.rend() - 1,
                                    [](Formula part) { return part->is_limit(); });
    if (limit != inside.rend() - 1) {
      const Formula if_true = replace(formula, *limit, f_.constant(true));
      const Formula if_false = replace(formula, *limit, f_.constant(false));
      return normalize(f_.any({f_.all({*limit, if_true}), if_false}));
    }
    if (formula->is_infinitely_often()) return normalize(split_recurring(formula->args[0]));
    if (formula->is_limit()) return normalize(split_persisting(formula->args[1]));
    return normalize(split_outermost_unless(formula));
  }

  static Formula outermost(Formula formula, FormulaKind kind) {
    const std::vector<Formula> inside = subformulas(formula);
    return *std::find_if(inside.begin(), inside.end(),
                         [&](Formula part) { return part->is(kind); });
  }

  Formula replace(Formula formula, Formula old, Formula replacement) {
    FormulaMap<Formula> images{{old, replacement}};
    const std::function<Formula(Formula)> image = [&](Formula part) {
      if (const auto known = images.find(part); known != images.end()) return known->second;
      return images[part] = f_.map(part, image);
    };
    return image(formula);
  }

  Formula infinitely_often(Formula a) { return f_.always(f_.eventually(a)); }
  Formula persistently(Formula a) { return f_.eventually(f_.always(a)); }

  // G F f[a W b]  =  G F f[a U b]  or  (F G a and G F f[true])
  Formula split_recurring(Formula body) {
    const Formula nested = outermost(body, FormulaKind::unless);
    const Formula strong = replace(body, nested, f_.until(nested->args[0], nested->args[1]));
    const Formula given = replace(body, nested, f_.constant(true));
    return f_.any({f_.always(strong), f_.all({persistently(nested->args[0]), f_.always(given)})});
  }

  // F G f[a U b]  =  (G F b and F G f[a W b])  or  F G f[false]
  Formula split_persisting(Formula body) {
    const Formula nested = outermost(body, FormulaKind::until);
    const Formula weak = replace(body, nested, f_.unless(nested->args[0], nested->args[1]));
    const Formula denied = replace(body, nested, f_.constant(false));
    return f_.any(
        {f_.all({infinitely_often(nested->args[1]), f_.eventually(weak)}), f_.eventually(denied)});
  }

  Formula split_outermost_unless(Formula formula) {
    if (formula->persistence) return formula;
    if (formula->is(FormulaKind::unless)) return split_unless(formula->args[0], formula->args[1]);
    if (const auto known = split_.find(formula); known != split_.end()) return known->second;
    return split_[formula] =
               f_.map(formula, [&](Formula part) { return split_outermost_unless(part); });
  }

  // f W g[a U b]  =  f U g  or  G f
  // f[a U b] W g  =  (G F b and f[a W b] W g)  or  f U (g or G f[false])
  Formula split_unless(Formula left, Formula right) {
    if (right->has_until) return f_.any({f_.until(left, right), f_.always(left)});
    const Formula nested = outermost(left, FormulaKind::until);
    const Formula weak = replace(left, nested, f_.unless(nested->args[0], nested->args[1]));
    const Formula denied = replace(left, nested, f_.constant(false));
    return f_.any({f_.all({infinitely_often(nested->args[1]), f_.unless(weak, right)}),
                   f_.until(left, f_.any({right, f_.always(denied)}))});
  }

  Formulas& f_;
  FormulaMap<Formula> done_;
  FormulaMap<Formula> split_;
};

}  // namespace

// The rules favour persistence formulas, so the negation may well have the shorter form.
Formula normal_form(Formulas& formulas, Formula formula) {
  Normalizer normalizer(formulas);
  const Formula direct = normalizer.normalize(formula);
  const Formula dual = formulas.negate(normalizer.normalize(formulas.negate(formula)));
  return subformulas(dual).size() < subformulas(direct).size() ? dual : direct;
}

}  // namespace stator::game
