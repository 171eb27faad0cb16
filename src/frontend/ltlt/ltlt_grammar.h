// The grammar of .ltlt's expressions and types.
#pragma once

#include <string_view>

#include "frontend/spec/syntax.h"

namespace stator::spec {

bool is_reserved_word(std::string_view word);
const std::vector<std::string>& statement_words();

class LtltGrammar : public SyntaxReader {
 public:
  explicit LtltGrammar(const std::shared_ptr<const SourceFile>& file);

  const Syntax* formula();
  const Syntax* term();  // stops before a comparison
  const Syntax* type();
  const Syntax* new_name(std::string_view what);  // refuses a reserved word

 private:
  const Syntax* infix(int loosest);
  const Syntax* chain(const Token& first, const Syntax* left, int level);
  const Syntax* prefix();
  const Syntax* bounded(const Token& op);
  const Syntax* primary();
  const Syntax* call(const Token& name);
  const Syntax* expansion(const Token& word);
  const Syntax* range();
};

}  // namespace stator::spec
