// The lexer of all three formats, and the cursor that their parsers move over its tokens.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/diagnostic.h"
#include "support/number.h"

namespace stator::spec {

struct Token {
  enum class Kind : std::uint8_t { word, number, symbol, string, end };

  Kind kind = Kind::end;
  std::string_view text;             // in plain spelling: a pasted minus sign is "-" here
  std::uint32_t begin = 0, end = 0;  // in the file
};

struct Dialect {
  std::vector<std::string_view> symbols;  // those of several characters, longest first
  std::string_view word_characters = "";  // besides letters, digits and '_'
  bool has_c_comments = false;
  bool nests_comments = false;
  bool has_hash_comments = false;
  bool has_strings = false;
};

// Part of a file, or a text that was decoded from one.
struct Passage {
  std::shared_ptr<const SourceFile> file;
  std::string text;
  std::vector<std::uint32_t>
      offsets;  // in the file: of each byte and of the end; empty if the same
};

class TokenStream {
 public:
  TokenStream(const Passage& passage, const Dialect& dialect);
  TokenStream(const TokenStream&) = delete;  // its tokens point into it
  TokenStream& operator=(const TokenStream&) = delete;

  const Token& peek(std::size_t ahead = 0) const;
  const Token& next();
  bool at_end() const { return peek().kind == Token::Kind::end; }
  bool at(std::string_view text) const { return peek().text == text; }
  bool at_any(std::initializer_list<std::string_view> texts) const;
  bool take(std::string_view text);
  void take_character();  // the first of a symbol, whose rest becomes the next token

  // `purpose` continues the message, as in "to end the statement".
  void expect(std::string_view text, std::string_view purpose = {});
  void expect_closing(std::string_view text, const Token& opening);
  const Token& expect_word(std::string_view what);

  // "expected WHAT, found ...", at the next token.
  Error unexpected(std::string_view what, const std::string& remedy = {}) const;

  Place place(const Token& token) const;
  Place place_from(const Token& first) const;  // up to the last token taken

  // Counts the depth of a recursive parser.
  class Nesting {
   public:
    explicit Nesting(TokenStream& tokens);
    ~Nesting() { --tokens_.nesting_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;

   private:
    TokenStream& tokens_;
  };

  Place place_after_last() const;

 private:
  Passage passage_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int nesting_ = 0;
};

// A fault in a specification.
Error fault(const Place& place, const std::string& message, const std::string& remedy = {});

// As in "line 3", or "line 3 of common.inc" for a place in another file than `from`.
std::string line_seen_from(const Place& place, const Place& from);

Error declared_twice(std::string_view name, const Place& place, const Place& earlier);

// Refuses a value outside lo..hi. `what` starts the message, as in "a width".
std::int64_t number_between(const Integer& value, std::string_view what, std::int64_t lo,
                            std::int64_t hi, const Place& place);

// In quotes, and cut short if it is long.
std::string quoted_text(std::string_view text);

// The value of a literal such as 1_000, 0xFF, 0b101 or 0.25.
Rational literal_value(std::string_view text, const Place& place);

}  // namespace stator::spec
