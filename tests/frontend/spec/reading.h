// What the tests of the three readers share.
#pragma once

#include <gmock/gmock.h>

#include <string>

#include "frontend/spec/print.h"
#include "frontend/spec/read.h"
#include "support/text.h"

namespace stator::spec {

// As in "a, b => c, d": the assumptions and the guarantees.
inline std::string requirements_text(const Spec& spec) {
  const auto all = [&](const std::vector<Requirement>& requirements) {
    std::vector<std::string> texts;
    texts.reserve(requirements.size());
    for (const Requirement& each : requirements) texts.push_back(to_text(*each.formula, spec));
    return joined(texts, ", ");
  };
  return (spec.assumptions.empty() ? "" : all(spec.assumptions) + " => ") + all(spec.guarantees);
}

// The whole diagnostic for a text that must be refused.
inline std::string refusal(const std::string& text, Format format = Format::ltlt,
                           const Overrides& overrides = {}) {
  try {
    parse_spec(text, "f", format, overrides);
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), Status::bad_input) << error.what();
    return error.what();
  }
  return "accepted";
}

struct Reading {
  std::string text, expected;
};

}  // namespace stator::spec
