// Questions about the shape of requirements.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::explain {

// Visits each node once, parents first. It goes below a node if `visit` returns true.
void walk(const std::vector<spec::ExprPtr>& roots,
          const std::function<bool(const spec::ExprPtr&)>& visit);

std::vector<spec::ExprPtr> formulas_of(const std::vector<spec::Requirement>& requirements);

// Indices into Spec::variables, in order.
std::vector<int> variables_read(const std::vector<spec::ExprPtr>& roots);
bool reads_role(const spec::ExprPtr& root, const spec::Spec& spec, spec::Role role);

// Formulas whose conjunction is `formula`, with G moved inside each &&.
std::vector<spec::ExprPtr> conjuncts(const spec::ExprPtr& formula);

// Each p without a temporal operator for which G p is a conjunct of a requirement.
std::vector<spec::ExprPtr> invariants(const std::vector<spec::Requirement>& requirements);

// "req" for "req[3]".
std::string declared_name(const spec::Variable& variable);

// "'a'", "'a' and 'b'" and so on, each label once.
std::string quoted_labels(const std::vector<spec::Requirement>& requirements);

}  // namespace stator::explain
