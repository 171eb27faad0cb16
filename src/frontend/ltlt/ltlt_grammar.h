// The grammar of .ltlt's expressions and types.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "frontend/spec/syntax.h"

namespace stator::spec {

bool is_reserved_word(std::string_view word);
const std::vector<std::string>& statement_words();  // those that are reserved
const std::vector<std::string>& type_words();

// Nothing if the word is no such unit.
std::optional<Rational> seconds_in(std::string_view unit);
std::optional<Rational> hertz_in(std::string_view unit);

class LtltGrammar : public SyntaxReader {
 public:
  explicit LtltGrammar(const std::shared_ptr<const SourceFile>& file);

  // A name for which this is true may be called, even if another language has it as an operator.
  std::function<bool(std::string_view)> is_function = [](std::string_view) { return false; };

  const Syntax* formula();
  const Syntax* term();                           // stops before a comparison
  const Syntax* constant();                       // a formula or a table
  const Syntax* type();                           // a name, if it is no built-in type
  const Syntax* new_name(std::string_view what);  // refuses a reserved word

 private:
  const Syntax* infix(int loosest);
  const Syntax* chain(const Token& first, const Syntax* left, int level);
  const Syntax* prefix();
  std::pair<const Syntax*, const Syntax*> bounds(const Token& op);
  const Syntax* power();
  const Syntax* selection(const Token& first, const Syntax* base);
  const Syntax* primary();
  const Syntax* call(const Token& name);
  const Syntax* expansion(const Token& word);
  const Syntax* range();
};

}  // namespace stator::spec
