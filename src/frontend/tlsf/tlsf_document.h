// The sections of a TLSF file, read but not yet evaluated.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "frontend/tlsf/tlsf_evaluator.h"
#include "frontend/tlsf/tlsf_grammar.h"

namespace stator::spec {

struct TlsfDocument {
  struct Definition {
    const Syntax* name = nullptr;
    TlsfDefinition body;
    bool is_parameter = false;
  };
  struct Enum {
    const Syntax* name = nullptr;
    std::vector<std::string> patterns;  // of all its members
  };
  struct Signal {
    Role role = Role::input;
    const Syntax* name = nullptr;
    const Syntax* width = nullptr;  // of a bus
    const Syntax* type = nullptr;   // of a bus that holds an enum
  };
  struct Statement {
    const Syntax* formula = nullptr;
    Place place;
  };
  enum Section { initially, preset, require, assert_, assume, guarantee, section_count };

  bool is_moore = false, is_strict = false, is_finite = false;
  bool targets_moore = false;
  Place target_place;
  std::vector<Definition> definitions;  // the members of enums too
  std::vector<Enum> enums;
  std::vector<Signal> signals;
  std::array<std::vector<Statement>, section_count> sections;
};

// The document points into the grammar.
TlsfDocument read_tlsf_document(TlsfGrammar& grammar);

}  // namespace stator::spec
