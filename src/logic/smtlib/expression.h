// The S-expressions of SMT-LIB 2, each with its place in the file.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.h"

namespace stator::smtlib {

struct Expression {
  enum class Kind { list, symbol, numeral, other };  // other: a string or a keyword

  Kind kind = Kind::list;
  std::string text;  // a symbol is without its bars
  std::vector<Expression> items;
  Place place;

  bool is_list() const { return kind == Kind::list; }
  // The symbol that a list starts with; empty for anything else.
  std::string_view head() const;
};

std::vector<Expression> parse_expressions(const std::shared_ptr<const SourceFile>& file);

bool is_numeral(std::string_view word);  // as 12 or 0.25

// A name as it must be written, between bars if need be.
std::string spelling_of(const std::string& name);

}  // namespace stator::smtlib
