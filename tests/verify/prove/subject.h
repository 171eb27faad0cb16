// A specification with Verilog that is written in a test.
#pragma once

#include <gmock/gmock.h>

#include "frontend/spec/read.h"
#include "verify/prove/prove.h"

namespace stator::prove {

using Edits = std::vector<std::pair<std::string, std::string>>;

struct Subject {
  std::string spec, verilog;
  int latency = 0;

  // "proved", or else the message.
  std::string outcome(const Edits& edits = {}) const {
    std::string text = verilog;
    for (const auto& [before, after] : edits) text.replace(text.find(before), before.size(), after);
    const spec::Spec parsed = spec::parse_spec(spec);
    emit::Interface interface { .top = "m", .latency = latency, .finite = parsed.finite };
    for (const spec::Variable& each : parsed.variables) {
      const int width = bits_for(0, each.type.hi.value_or(0).get_num());
      interface.ports.push_back({each.name, each.name, each.role, width});
    }
    text =
        "module m(input clk, input rst, input step, output step_done, output env_fault,\n" + text;
    try {
      const Report report = prove(parsed, interface, {{"m.v", text + "\nendmodule\n"}});
      return report.counterexample ? report.counterexample->message : to_text(report.result());
    } catch (const Error& error) {
      return (error.status() == Status::unknown ? "unknown: " : "error: ") + error.message();
    }
  }

  void expect(const Edits& edits, const std::string& message) const {
    EXPECT_THAT(outcome(edits), testing::HasSubstr(message));
  }
};

}  // namespace stator::prove
