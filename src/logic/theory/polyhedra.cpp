// Terms go to isl as matrices of constraints, and come back from its quasi-affine expressions
// (Verdoolaege: isl, an integer set library for the polyhedral model).
#include "logic/theory/polyhedra.h"

#include <isl/aff.h>
#include <isl/constraint.h>
#include <isl/options.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

#include <algorithm>
#include <memory>

#include "logic/theory/cube.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

isl_ctx* isl() {
  static isl_ctx* const context = [] {
    isl_ctx* made = isl_ctx_alloc();
    isl_options_set_on_error(made, ISL_ON_ERROR_CONTINUE);
    return made;
  }();
  return context;
}

// isl passes a failure on as a null pointer, so checking the last result checks them all.
template <class T, class Free>
std::unique_ptr<T, Free> owned(T* object, Free free) {
  if (object == nullptr && isl_ctx_last_error(isl()) == isl_error_alloc) throw std::bad_alloc();
  ensure(object != nullptr, "isl failed");
  return {object, free};
}

isl_val* to_isl(const Rational& value) {
  return isl_val_from_gmp(isl(), value.get_num_mpz_t(), value.get_den_mpz_t());
}

Rational from_isl(isl_val* taken) {
  const auto value = owned(taken, isl_val_free);
  Integer above;
  Integer below;
  isl_val_get_num_gmp(value.get(), above.get_mpz_t());
  isl_val_get_den_gmp(value.get(), below.get_mpz_t());
  return ratio(above, below);
}

// isl keeps the weights inside a floor between 0 and 1, as in floor(59x / 60). The weights nearest
// to 0 make smaller circuits.
Term reduced_floor(Term argument) {
  Linear inner(argument);
  Linear outer;
  for (const auto& [part, weight] : inner.parts) outer.add(ceil_of(weight - ratio(1, 2)), part);
  inner.add(-1, outer);
  const bool is_flipped = !inner.parts.empty() && inner.parts.begin()->second < 0;
  if (is_flipped) {
    inner.scale(-1);
    inner.constant += 1 - ratio(1, inner.denominator());
  }
  const Integer whole = floor_of(inner.constant);
  inner.constant -= whole;
  outer.add(is_flipped ? -1 : 1, floor(inner.term()) + number(whole));
  return outer.term();
}

// Numbers the columns: the variables, then the quotients that read them, and apart the parameters.
class Space {
 public:
  explicit Space(const Terms& variables) : reads_(variables), dimensions_(variables) {}

  // All cubes must be read before the first set is made.
  std::vector<Constraint> read(const Terms& cube) {
    rows_.clear();
    for (const Term literal : cube) {
      if (literal.is_constant()) {
        rows_.push_back({Linear(number(literal.is_true() ? 0 : 1))});
      } else {
        add_row(constraint_of(literal));
      }
    }
    return rows_;
  }

  isl_set* set(std::vector<Constraint> rows) const {
    add_ranges(rows, parameters_);
    add_ranges(rows, dimensions_);
    isl_space* space = isl_space_set_alloc(isl(), parameters_.size(), dimensions_.size());
    isl_basic_set* result = isl_basic_set_universe(isl_space_copy(space));
    for (const Constraint& row : rows) {
      isl_local_space* local = isl_local_space_from_space(isl_space_copy(space));
      isl_constraint* made = row.op == Op::equal ? isl_constraint_alloc_equality(local)
                                                 : isl_constraint_alloc_inequality(local);
      made = isl_constraint_set_constant_val(made, to_isl(-row.form.constant));
      for (const auto& [part, weight] : row.form.parts) {
        const int column = position(dimensions_, part);
        made = column >= 0
                   ? isl_constraint_set_coefficient_val(made, isl_dim_set, column, to_isl(-weight))
                   : isl_constraint_set_coefficient_val(
                         made, isl_dim_param, position(parameters_, part), to_isl(-weight));
      }
      result = isl_basic_set_add_constraint(result, made);
    }
    isl_space_free(space);
    return isl_set_from_basic_set(result);
  }

  // The set of a cube over its first `kept` variables.
  isl_set* shadow(const Terms& cube, unsigned kept) {
    isl_set* whole = set(read(cube));
    return isl_set_project_out(whole, isl_dim_set, kept, dimensions_.size() - kept);
  }

  // Of an expression over the parameters.
  Term term(isl_aff* taken) const {
    const auto aff = owned(taken, isl_aff_free);
    Linear total;
    total.constant = from_isl(isl_aff_get_constant_val(aff.get()));
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      total.add(from_isl(isl_aff_get_coefficient_val(aff.get(), isl_dim_param, i)), parameters_[i]);
    }
    for (int i = 0; i < isl_aff_dim(aff.get(), isl_dim_div); ++i) {
      const Rational weight = from_isl(isl_aff_get_coefficient_val(aff.get(), isl_dim_div, i));
      if (weight != 0) total.add(weight, reduced_floor(term(isl_aff_get_div(aff.get(), i))));
    }
    return total.term();
  }

  std::vector<Terms> cubes(isl_set* taken) const {
    const auto whole = owned(isl_set_compute_divs(taken), isl_set_free);
    const auto pieces = owned(isl_set_get_basic_set_list(whole.get()), isl_basic_set_list_free);
    std::vector<Terms> result(isl_basic_set_list_size(pieces.get()));
    for (std::size_t i = 0; i < result.size(); ++i) {
      const auto piece = owned(isl_basic_set_list_get_at(pieces.get(), i), isl_basic_set_free);
      const auto rows =
          owned(isl_basic_set_get_constraint_list(piece.get()), isl_constraint_list_free);
      for (int j = 0; j < isl_constraint_list_size(rows.get()); ++j) {
        const auto row = owned(isl_constraint_list_get_at(rows.get(), j), isl_constraint_free);
        const Term value = term(isl_constraint_get_aff(row.get()));
        const bool is_equation = isl_constraint_is_equality(row.get()) == isl_bool_true;
        result[i].push_back(is_equation ? equal(value, number(0)) : less_equal(number(0), value));
      }
    }
    return result;
  }

 private:
  static int position(const Terms& columns, Term part) {
    const auto found = std::find(columns.begin(), columns.end(), part);
    return found == columns.end() ? -1 : static_cast<int>(found - columns.begin());
  }

  static void add_ranges(std::vector<Constraint>& rows, const Terms& columns) {
    for (const Term column : columns) {
      const Range& range = column.range();
      if (range.lo) rows.push_back({difference(number(*range.lo), column)});
      if (range.hi) rows.push_back({difference(column, number(*range.hi))});
    }
  }

  // An integer is at most a real parameter exactly if it is at most its floor.
  void add_real_row(const Constraint& row) {
    Linear own;
    for (const auto& [part, weight] : row.form.parts) {
      if (reads_(part)) own.add(weight, part);
    }
    const Rational factor = 1 / own.content();
    const Term left = scaled(factor, own.term());
    const Term bound = left - scaled(factor, row.form.term());
    add_row({difference(left, row.op == Op::less ? number(-1) - floor(-bound) : floor(bound))});
    if (row.op == Op::equal) add_row({difference(-left, floor(-bound))});
  }

  void add_row(Constraint row) {
    if (!row.form.has_integer_parts()) return add_real_row(row);
    for (bool changed = true; changed;) {
      const auto found = std::find_if(
          row.form.parts.begin(), row.form.parts.end(),
          [&](const auto& entry) { return entry.first.op() == Op::mod && reads_(entry.first); });
      changed = found != row.form.parts.end();
      if (!changed) continue;
      const Term remainder = found->first;
      row.form.add(row.form.take(remainder), expand_remainder(remainder));
    }
    for (const auto& [part, weight] : row.form.parts) add_column(part);
    rows_.push_back(std::move(row));
  }

  void add_column(Term part) {
    Terms& columns = reads_(part) ? dimensions_ : parameters_;
    if (position(columns, part) >= 0) return;
    columns.push_back(part);
    if (!reads_(part)) return;
    ensure(part.op() == Op::div || part.op() == Op::floor, "a polyhedron is not linear");
    for (const Term literal : conjuncts_of(definition_of(part))) add_row(constraint_of(literal));
  }

  Dependence reads_;
  Terms dimensions_, parameters_;
  std::vector<Constraint> rows_;
};

}  // namespace

Term project_polyhedron(const Terms& cube, const Terms& variables) {
  Space space(variables);
  Terms pieces;
  for (const Terms& piece : space.cubes(space.shadow(cube, 0)))
    pieces.push_back(conjunction(piece));
  return disjunction(pieces);
}

Terms extreme_values(const Terms& cube, Term variable, bool greatest) {
  Space space({variable});
  isl_set* values = space.shadow(cube, 1);
  const auto best =
      owned(greatest ? isl_set_lexmax_pw_multi_aff(values) : isl_set_lexmin_pw_multi_aff(values),
            isl_pw_multi_aff_free);
  std::vector<std::shared_ptr<isl_multi_aff>> pieces;
  const auto collect = [](isl_set* domain, isl_multi_aff* value, void* list) {
    isl_set_free(domain);
    static_cast<decltype(pieces)*>(list)->emplace_back(value, isl_multi_aff_free);
    return isl_stat_ok;
  };
  isl_pw_multi_aff_foreach_piece(best.get(), collect, &pieces);
  Terms result;
  for (const auto& piece : pieces) {
    // A piece may have fractional weights that give integers only on its own domain.
    result.push_back(floor(space.term(isl_multi_aff_get_aff(piece.get(), 0))));
  }
  return result;
}

std::optional<Assignment> integer_point(const Terms& cube, const Terms& variables) {
  Space space(variables);
  const auto point = owned(isl_set_sample_point(space.set(space.read(cube))), isl_point_free);
  if (isl_point_is_void(point.get()) == isl_bool_true) return std::nullopt;
  Assignment result;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    result[variables[i]] = from_isl(isl_point_get_coordinate_val(point.get(), isl_dim_set, i));
  }
  return result;
}

std::vector<Terms> coalesce(const std::vector<Terms>& cubes) {
  if (cubes.size() < 2) return cubes;
  Space space({});
  std::vector<std::vector<Constraint>> rows;
  for (const Terms& cube : cubes) rows.push_back(space.read(cube));
  isl_set* whole = space.set(rows[0]);
  for (std::size_t i = 1; i < rows.size(); ++i) whole = isl_set_union(whole, space.set(rows[i]));
  return space.cubes(isl_set_coalesce(whole));
}

}  // namespace stator::theory
