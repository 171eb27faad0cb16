#include "verify/monitor/checklist.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

namespace stator::monitor {

namespace {

// Visits each node once, in the order of the text.
void visit_nodes(const spec::Expr& root, const std::function<void(const spec::Expr&)>& visit) {
  std::unordered_set<const spec::Expr*> seen;
  for (std::vector<const spec::Expr*> work = {&root}; !work.empty();) {
    const spec::Expr* expr = work.back();
    work.pop_back();
    if (!seen.insert(expr).second) continue;
    visit(*expr);
    for (auto arg = expr->args.rbegin(); arg != expr->args.rend(); ++arg)
      work.push_back(arg->get());
  }
}

bool port_can_break(const trace::Port& port, const spec::Type& type) {
  return (type.kind != spec::Kind::real && type.scale % port.scale != 0) ||
         (type.lo && port.lowest() < *type.lo * port.scale) ||
         (type.hi && port.highest() > *type.hi * port.scale);
}

class ChecklistBuilder {
 public:
  explicit ChecklistBuilder(const spec::Spec& spec) : spec_(spec) {}

  void add_types(const trace::Layout* layout) {
    for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
      const spec::Variable& variable = spec_.variables[i];
      if (layout != nullptr && !port_can_break(layout->ports()[i], variable.type)) continue;
      list_.conjuncts.push_back({.subject = Subject::type,
                                 .owner = i,
                                 .is_assumed = variable.role != spec::Role::output,
                                 .slot = list_.program.compile_membership(i, variable.type),
                                 .value_slot = list_.program.compile_variable(i)});
    }
  }

  void add(const std::vector<spec::Requirement>& requirements, Subject subject) {
    for (const spec::Requirement& requirement : requirements) {
      if (subject == Subject::constraint && has_quantifier(*requirement.formula)) continue;
      list_.requirements.push_back({subject, requirement.label, requirement.place});
      seen_.clear();
      split(*requirement.formula, subject == Subject::constraint);
    }
  }

  Checklist take() { return std::move(list_); }

 private:
  void split(const spec::Expr& expr, bool always) {
    if (!seen_.emplace(&expr, always).second) return;
    if (expr.op == spec::Op::always) {
      split(*expr.args[0], true);
    } else if (expr.op == spec::Op::and_) {
      for (const spec::ExprPtr& arg : expr.args) split(*arg, always);
    } else {
      add_conjunct(expr, always);
    }
  }

  void add_conjunct(const spec::Expr& expr, bool always) {
    Program& program = list_.program;
    const Subject subject = list_.requirements.back().subject;
    Conjunct conjunct{subject, list_.requirements.size() - 1, &expr,
                      subject == Subject::assumption};
    for (const spec::Expr* leaf : leaves_of(expr)) {
      conjunct.reads_outputs |=
          leaf->op == spec::Op::variable && spec_.variables[leaf->index].role == spec::Role::output;
    }
    if (always && !program.has_future(expr)) {
      conjunct.slot = program.compile(expr);
    } else {
      conjunct.tracker.emplace(make_formula(expr, always, program));
      for (Timer& timer : timers_of(conjunct.tracker->formula())) {
        timer.requirement = conjunct.owner;
        timer.conjunct = list_.conjuncts.size();
        list_.timers.push_back(std::move(timer));
      }
    }
    if (always && expr.op == spec::Op::implies && !program.has_future(*expr.args[0])) {
      list_.premises.push_back({conjunct.owner, program.compile(*expr.args[0])});
    }
    list_.conjuncts.push_back(std::move(conjunct));
  }

  const spec::Spec& spec_;
  Checklist list_;
  std::set<std::pair<const spec::Expr*, bool>> seen_;
};

}  // namespace

Checklist make_checklist(const spec::Spec& spec, const trace::Layout* layout) {
  ChecklistBuilder builder(spec);
  builder.add_types(layout);
  builder.add(spec.assumptions, Subject::assumption);
  builder.add(spec.guarantees, Subject::guarantee);
  builder.add(spec.constraints, Subject::constraint);
  return builder.take();
}

Checklist make_assumption_checklist(const spec::Spec& spec) {
  ChecklistBuilder builder(spec);
  builder.add(spec.assumptions, Subject::assumption);
  return builder.take();
}

std::vector<const spec::Expr*> leaves_of(const spec::Expr& expr) {
  std::vector<const spec::Expr*> leaves;
  std::unordered_set<int> variables;
  visit_nodes(expr, [&](const spec::Expr& node) {
    const bool is_new_variable =
        node.op == spec::Op::variable && variables.insert(node.index).second;
    if (is_new_variable || node.op == spec::Op::prev) leaves.push_back(&node);
  });
  return leaves;
}

bool has_quantifier(const spec::Expr& expr) {
  bool found = false;
  visit_nodes(expr, [&](const spec::Expr& node) {
    found |= node.op == spec::Op::forall || node.op == spec::Op::exists;
  });
  return found;
}

}  // namespace stator::monitor
