#include "verify/prove/prove.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/limits.h"
#include "verify/prove/counterexample.h"
#include "verify/prove/discharge.h"

namespace stator::prove {
namespace {

// Else the proof would leave out some inputs. A real or an unbounded input has only its port's.
void check_input_ports(const spec::Spec& spec, const emit::Interface& interface) {
  for (std::size_t i = 0; i < spec.variables.size(); ++i) {
    const spec::Type& type = spec.variables[i].type;
    const emit::Port& port = interface.ports[i];
    if (port.is_output() || !type.lo || !type.hi) continue;
    const theory::Range all = testers::port_range(port);
    if (all.lo <= Rational(ceil_of(*type.lo * port.scale)) &&
        all.hi >= Rational(floor_of(*type.hi * port.scale))) {
      continue;
    }
    throw Error(Status::no,
                fmt::format("the port '{}' cannot hold every value of {}", port.port, type.text),
                spec.variables[i].place);
  }
}

class Prover {
 public:
  explicit Prover(const std::vector<Obligation>& obligations)
      : obligations_(obligations),
        results_(obligations.size(), Result::untried),
        methods_(obligations.size()) {}

  // Every obligation has a limited turn first, so that a hard one hides no easy counterexample.
  // Once one has proved hard, those turns are shorter.
  Report run() && {
    Effort first = Effort::moderate;
    for (std::size_t i = 0; i < obligations_.size() && !report_.counterexample; ++i) {
      attempt(i, obligations_[i].is_optional ? Effort::least : first);
      if (results_[i] == Result::untried) first = Effort::brief;
    }
    for (std::size_t i = 0; i < obligations_.size() && !report_.counterexample; ++i) {
      if (results_[i] == Result::untried && !obligations_[i].is_optional) attempt(i, Effort::full);
    }
    for (std::size_t i = 0; i < obligations_.size(); ++i) add_to_claim(i);
    return std::move(report_);
  }

 private:
  // With the steps that other obligations rule out, under no more assumptions than this one has.
  Obligation hinted(std::size_t index) const {
    Obligation obligation = obligations_[index];
    for (std::size_t i = 0; i < obligations_.size(); ++i) {
      const Obligation& other = obligations_[i];
      if (i == index || other.world != obligation.world || other.is_optional) continue;
      if (other.is_assuming && !obligation.is_assuming) continue;
      if (!other.property.target || !other.property.constraint.is_true()) continue;
      Property& property = obligation.property;
      (results_[i] == Result::proved ? property.lemmas : property.conjectures)
          .push_back(negation(other.property.target));
    }
    return obligation;
  }

  void attempt(std::size_t index, Effort effort) {
    const Obligation obligation = hinted(index);
    const Stage stage("proving '" + obligation.claim + "'");
    Stage::set_progress(fmt::format("{} of {} done",
                                    std::count(results_.begin(), results_.end(), Result::proved),
                                    results_.size()));
    const std::optional<Finding> found = discharge(obligation, effort);
    log_detail(fmt::format(
        "{}: {}", obligation.failure,
        !found ? "not decided" : (found->trace ? "possible, by " : "never, by ") + found->method));
    if (!found || (found->trace && obligation.is_optional)) {
      if (effort == Effort::full) results_[index] = Result::undecided;
      return;
    }
    results_[index] = found->trace ? Result::failed : Result::proved;
    methods_[index] = found->method;
    if (found->trace) report_.counterexample = make_counterexample(obligation, *found->trace);
  }

  void add_to_claim(std::size_t index) {
    if (obligations_[index].is_optional && results_[index] != Result::proved) return;
    std::vector<Claim>& claims = report_.claims;
    const std::string& name = obligations_[index].claim;
    if (claims.empty() || claims.back().name != name) claims.push_back({name});
    claims.back().result = std::max(claims.back().result, results_[index]);
    std::vector<std::string>& methods = claims.back().methods;
    const std::string& method = methods_[index];
    if (!method.empty() && std::count(methods.begin(), methods.end(), method) == 0) {
      methods.push_back(method);
    }
  }

  const std::vector<Obligation>& obligations_;
  std::vector<Result> results_;
  std::vector<std::string> methods_;
  Report report_;
};

}  // namespace

Result Report::result() const {
  Result worst = Result::proved;
  for (const Claim& claim : claims) worst = std::max(worst, claim.result);
  return worst;
}

Report prove(const spec::Spec& spec, const emit::Interface& interface,
             const std::vector<SourceFile>& verilog, const std::vector<SourceFile>& unedited) {
  const Stage stage("reading the Verilog");
  std::optional<LiftedDesign> design;
  std::optional<Error> doubt;
  try {
    check_input_ports(spec, interface);
    netlist::Netlist netlist = netlist::read_verilog(verilog, interface.top);
    doubt = netlist.doubt;
    design.emplace(std::move(netlist), interface);
  } catch (const Error& error) {
    if (error.status() != Status::no) throw;
    return {{{"ports and reset", Result::failed}},
            Counterexample{.message = error.message(), .place = error.place()}};
  }
  std::optional<LiftedDesign> rival;
  if (!unedited.empty() && !spec.objectives.empty()) {
    rival.emplace(netlist::read_verilog(unedited, interface.top), interface);
  }
  const Obligations obligations(*design, rival ? &*rival : nullptr, spec, interface);
  Report report = Prover(obligations.all()).run();
  if (report.result() == Result::proved && doubt) throw Error(*doubt);
  return report;
}

const char* to_text(Result result) {
  switch (result) {
    case Result::proved: return "proved";
    case Result::untried: return "untried";
    case Result::undecided: return "undecided";
    default: return "failed";
  }
}

}  // namespace stator::prove
