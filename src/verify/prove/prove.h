// An unbounded proof that Verilog meets a specification. It reads the Verilog, the specification
// and the list of ports, and nothing else that synthesis made.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"

namespace stator::prove {

// In order of precedence, where a claim has several parts.
enum class Result { proved, untried, undecided, failed };

constexpr const char* optimal_claim = "objectives: no safe move is better";

struct Claim {
  std::string name;  // as in "guarantee cutoff"
  Result result = Result::proved;
  std::vector<std::string> methods;
};

struct Counterexample {
  std::string message;  // one line
  std::string values;   // as in "temp = 95, power = 3", or empty
  Place place;
  std::vector<spec::Row> rows;            // from reset; none if the fault needs no step
  std::optional<std::size_t> step;        // the one that goes wrong; nothing if a loop does
  std::optional<std::size_t> loop_start;  // the inputs from this row on repeat for ever
  bool outputs_repeat = true;             // with them
  bool shows_in_trace = true;             // a simulation of the rows fails too
};

struct Report {
  std::vector<Claim> claims;
  std::optional<Counterexample> counterexample;  // the proof stops at the first

  Result result() const;
};

// Verilog that the proof does not model is an Error with Status::unknown. If the Verilog has been
// edited, `unedited` is what it was, and the edit must not cost any objective.
Report prove(const spec::Spec& spec, const emit::Interface& interface,
             const std::vector<SourceFile>& verilog, const std::vector<SourceFile>& unedited = {});

const char* to_text(Result result);

}  // namespace stator::prove
