// The functions of SMT-LIB's theories of Booleans, integers and reals.
#pragma once

#include <string>
#include <vector>

#include "logic/smtlib/expression.h"
#include "logic/theory/term.h"

namespace stator::smtlib {

std::string name_of(theory::Sort sort);

// Refuses `term`, written as `written`, unless it may stand where `sort` is expected.
void require_sort(theory::Sort sort, theory::Term term, const Expression& written);

// The value of `call`, whose arguments are `args`. Null if its head names no operator.
theory::Term apply_operator(const Expression& call, const theory::Terms& args);

std::vector<std::string> operator_names();

}  // namespace stator::smtlib
