// The values of a specification's expressions in the current step, as terms. The past is kept in
// registers. Nothing here is shared with synthesis, so a fault there cannot hide in it.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"
#include "verify/testers/machine.h"

namespace stator::testers {

// A specification, and the ports that it is to be judged on.
struct Scene {
  const spec::Spec& spec;
  const std::vector<emit::Port>& ports;
  Terms numbers;  // on each port; a formula may stand for a `bool`
  Machine& machine;
  std::map<Term, std::string>* names = nullptr;  // if set, it collects those of the `define`s
};

// The numbers that fit a port, and those of them that are in its variable's type.
theory::Range port_range(const emit::Port& port);
theory::Range legal_range(const emit::Port& port, const spec::Type& type);

// Whether the number on a port is in its variable's type.
Term is_in_type(const Scene& scene, std::size_t variable);

// A variable for all that `range` holds of the numbers on a port: a formula for a `bool`.
Term port_variable(const spec::Variable& variable, const theory::Range& range);

bool is_future(spec::Op op);
bool has_quantifier(const spec::Expr& expr);

class Values {
 public:
  // Gives the truth of a formula whose operator looks into the future.
  using Oracle = std::function<Term(const spec::Expr&)>;

  explicit Values(const Scene& scene, Oracle oracle = {})
      : scene_(scene), oracle_(std::move(oracle)) {}

  Term operator()(const spec::Expr& expr);

 private:
  Term compute(const spec::Expr& expr);
  Term compute_past(const spec::Expr& expr, const Terms& args);
  Term port_value(std::size_t variable) const;
  Term bound_value(std::size_t index);
  Term quantified(const spec::Expr& expr, Term body);

  const Scene& scene_;
  Oracle oracle_;
  std::unordered_map<const spec::Expr*, Term> known_;
  std::map<std::size_t, Term> bound_;
};

}  // namespace stator::testers
