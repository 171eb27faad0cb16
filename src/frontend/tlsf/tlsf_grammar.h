// The grammar of TLSF's expressions, with the precedence that its reference tool, SyFCo, gives
// them.
#pragma once

#include <string_view>

#include "frontend/spec/syntax.h"

namespace stator::spec {

// Every operator comes out in one spelling: "AND" as "&&", "CUP" as "(+)". A binary operator makes
// a chain, a big operator an expansion, and "X[!]" a prefix whose `operators` hold "!".
class TlsfGrammar : public SyntaxReader {
 public:
  explicit TlsfGrammar(const std::shared_ptr<const SourceFile>& file);

  const Syntax* expression();
  const Syntax* new_name(std::string_view what);  // refuses a reserved word

 private:
  const Syntax* infix(int loosest);
  const Syntax* operand();
  const Syntax* temporal_prefix();
  const Syntax* big_operator(std::string_view spelling, int level);
  const Syntax* primary();
  const Syntax* set();
  std::vector<const Syntax*> list_until(std::string_view closing, const Token& opening);
  int infix_level() const;
};

}  // namespace stator::spec
