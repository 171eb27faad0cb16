// Expressions as they are written, before names are looked up and quantifiers are expanded.
#pragma once

#include <deque>
#include <string_view>
#include <vector>

#include "frontend/spec/tokens.h"

namespace stator::spec {

struct Syntax {
  enum class Form {
    number,
    name,
    index,        // parts[0] [ parts[1] ], or parts[0] [ parts[1] : parts[2] ]
    call,         // word ( parts... )
    prefix,       // word parts[0], or word [ parts[1] .. parts[2] ] parts[0]
    chain,        // parts[0] operators[0] parts[1] ..., at one level of precedence
    bounded,      // parts[0] operators[0] [ parts[2] .. parts[3] ] parts[1]
    time,         // parts[0], in the unit parts[1]
    table,        // [ parts... ]
    conditional,  // parts[0] ? parts[1] : parts[2]
    expansion,    // word, with the body first and then each index with its domain
    range,        // parts[0] .. parts[1]
    set,          // { parts... }
    type,         // word, with its width, its range or its members
  };

  Form form;
  std::string_view word;
  std::vector<const Syntax*> parts;
  std::vector<std::string_view> operators;
  Place place;
};

// Tokens, and the nodes made from them, which live as long as it does.
class SyntaxReader {
 public:
  SyntaxReader(const Passage& passage, const Dialect& dialect) : tokens(passage, dialect) {}

  TokenStream tokens;

 protected:
  // The node reaches from `first` to the last token taken.
  const Syntax* node(Syntax::Form form, const Token& first, std::vector<const Syntax*> parts = {},
                     std::vector<std::string_view> operators = {}) {
    return &nodes_.emplace_back(
        Syntax{form, first.text, std::move(parts), std::move(operators), tokens.place_from(first)});
  }

 private:
  std::deque<Syntax> nodes_;
};

}  // namespace stator::spec
