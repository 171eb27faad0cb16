#include "frontend/spec/tokens.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/spec/size_limits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

std::uint32_t file_offset(const Passage& passage, std::size_t at) {
  return passage.offsets.empty() ? at : passage.offsets[at];
}

// Respells typographic characters, and keeps track of where each byte came from.
Passage in_plain_spelling(const Passage& original) {
  const std::string_view text = original.text;
  if (std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; }))
    return original;
  Passage plain{original.file};
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t size = std::max<std::size_t>(first_character(text.substr(at)).size, 1);
    plain.text += plain_text(text.substr(at, size));
    plain.offsets.resize(plain.text.size(), file_offset(original, at));
    at += size;
  }
  plain.offsets.push_back(file_offset(original, text.size()));
  return plain;
}

std::string remedy_for_character(char32_t code) {
  const auto is_among = [code](std::u32string_view codes) {
    return codes.find(code) != std::u32string_view::npos;
  };
  if (is_among(U"□◻☐")) return "write G for 'always'";
  if (is_among(U"◇◊⋄♢")) return "write F for 'eventually'";
  if (is_among(U"○◯")) return "write X for 'next'";
  if (is_among(U"∀∃∑Σ∈")) return "write 'forall i in 0..3: ...', or the same with exists or sum";
  if (is_among(U"⊤⊥")) return "write true or false";
  if (is_among(U"²³")) return "write the product out, as in x * x";
  if (is_among(U"\u00B5\u03BC")) return "write us for microseconds";
  if (is_among(U"÷")) return "write / for exact division, or div to round down";
  if (code == U'\033') return "remove the colour codes that were copied from a terminal";
  if (code < 0x80) return "is this a text file?";
  return "outside comments, use ASCII: names become Verilog ports";
}

class Lexer {
 public:
  Lexer(const Passage& passage, const Dialect& dialect)
      : passage_(passage), text_(passage.text), dialect_(dialect) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    do {
      while (skip_space()) continue;
      const std::size_t start = at_;
      const Token::Kind kind = scan();
      tokens.push_back({kind, text_.substr(start, at_ - start), file_offset(passage_, start),
                        file_offset(passage_, at_)});
    } while (tokens.back().kind != Token::Kind::end);
    return tokens;
  }

 private:
  char ahead(std::size_t count = 0) const {
    return at_ + count < text_.size() ? text_[at_ + count] : '\0';
  }
  bool sees(std::string_view start) const { return text_.substr(at_).starts_with(start); }
  Place place_at(std::size_t at, std::size_t length) const {
    return {passage_.file, file_offset(passage_, at), length};
  }

  bool skip_space() {
    constexpr char end_of_dos_file = 0x1A;
    const char c = ahead();
    if (c == ' ' || (c >= '\t' && c <= '\r') || c == end_of_dos_file) {
      ++at_;
    } else if ((dialect_.has_c_comments && sees("//")) ||
               (dialect_.has_hash_comments && c == '#')) {
      at_ = std::min(text_.find('\n', at_), text_.size());
    } else if (dialect_.has_c_comments && sees("/*")) {
      skip_block_comment();
    } else {
      return false;
    }
    return true;
  }

  void skip_block_comment() {
    const Place start = place_at(at_, 2);
    at_ += 2;
    for (int open = 1; open > 0;) {
      if (at_ == text_.size()) throw fault(start, "this comment is never closed", "end it with */");
      const int change = sees("*/") ? -1 : dialect_.nests_comments && sees("/*") ? 1 : 0;
      open += change;
      at_ += change == 0 ? 1 : 2;
    }
  }

  void skip_word(std::string_view extras) {
    while (is_letter(ahead()) || is_digit(ahead()) || extras.find(ahead()) != extras.npos) ++at_;
  }

  void skip_string() {
    const Place start = place_at(at_, 1);
    // Typographic quotes close only a text that one of them opened.
    const auto is_ascii = [this] { return place_at(at_, 1).text() == "\""; };
    const bool opens_in_ascii = is_ascii();
    for (++at_; ahead() != '"' || (opens_in_ascii && !is_ascii()); at_ += ahead() == '\\' ? 2 : 1) {
      if (at_ >= text_.size()) throw fault(start, "this text is never closed", "end it with \"");
    }
    ++at_;
  }

  Token::Kind scan() {
    if (at_ == text_.size()) return Token::Kind::end;
    const char c = ahead();
    if (is_digit(c)) {
      skip_word("");
      if (ahead() == '.' && is_digit(ahead(1))) {
        ++at_;
        skip_word("");
      }
      return Token::Kind::number;
    }
    if (is_letter(c) || dialect_.word_characters.find(c) != std::string_view::npos) {
      skip_word(dialect_.word_characters);
      return Token::Kind::word;
    }
    if (c == '"' && dialect_.has_strings) {
      skip_string();
      return Token::Kind::string;
    }
    if (c <= ' ' || c > '~') {
      const char32_t code = first_character(text_.substr(at_)).code;
      throw fault(place_at(at_, 1),
                  fmt::format("the character U+{:04X} has no meaning here", std::uint32_t{code}),
                  remedy_for_character(code));
    }
    const auto symbol = std::find_if(dialect_.symbols.begin(), dialect_.symbols.end(),
                                     [&](std::string_view each) { return sees(each); });
    at_ += symbol == dialect_.symbols.end() ? 1 : symbol->size();
    return Token::Kind::symbol;
  }

  const Passage& passage_;
  std::string_view text_;
  const Dialect& dialect_;
  std::size_t at_ = 0;
};

}  // namespace

TokenStream::TokenStream(const Passage& passage, const Dialect& dialect)
    : passage_(in_plain_spelling(passage)), tokens_(Lexer(passage_, dialect).run()) {}

const Token& TokenStream::peek(std::size_t ahead) const {
  return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
}

const Token& TokenStream::next() { return at_end() ? peek() : tokens_[at_++]; }

bool TokenStream::at_any(std::initializer_list<std::string_view> texts) const {
  return std::find(texts.begin(), texts.end(), peek().text) != texts.end();
}

bool TokenStream::take(std::string_view text) {
  if (!at(text)) return false;
  next();
  return true;
}

void TokenStream::take_character() {
  Token& token = tokens_[at_];
  token.text.remove_prefix(1);
  if (token.end - token.begin == token.text.size() + 1) ++token.begin;
}

void TokenStream::expect(std::string_view text, std::string_view purpose) {
  if (take(text)) return;
  const std::string wanted = fmt::format("'{}'{}{}", text, purpose.empty() ? "" : " ", purpose);
  // What is missing at the end of a line is reported there, not on the line that follows.
  if (at_ > 0 && place(peek()).line() > place_after_last().line()) {
    throw fault(place_after_last(), "expected " + wanted, fmt::format("add '{}' here", text));
  }
  throw unexpected(wanted);
}

void TokenStream::expect_closing(std::string_view text, const Token& opening) {
  if (take(text)) return;
  expect(text, fmt::format("to match the '{}' at {}:{}", opening.text, place(opening).line(),
                           place(opening).column()));
}

const Token& TokenStream::expect_word(std::string_view what) {
  if (peek().kind != Token::Kind::word) throw unexpected(what);
  return next();
}

Error TokenStream::unexpected(std::string_view what, const std::string& remedy) const {
  if (at_end()) {
    return fault(place_after_last(), fmt::format("expected {}, but the text ends here", what),
                 remedy);
  }
  return fault(place(peek()), fmt::format("expected {}, found {}", what, quoted_text(peek().text)),
               remedy);
}

Place TokenStream::place(const Token& token) const {
  return {passage_.file, token.begin, token.end - token.begin};
}

Place TokenStream::place_from(const Token& first) const {
  return {passage_.file, first.begin, place_after_last().offset - first.begin};
}

Place TokenStream::place_after_last() const {
  return {passage_.file, at_ > 0 ? tokens_[at_ - 1].end : file_offset(passage_, 0), 0};
}

TokenStream::Nesting::Nesting(TokenStream& tokens) : tokens_(tokens) {
  if (++tokens.nesting_ <= size_limit::nesting) return;
  throw fault(tokens.place(tokens.peek()),
              fmt::format("this is nested deeper than the limit of {}", size_limit::nesting));
}

Error fault(const Place& place, const std::string& message, const std::string& remedy) {
  return {Status::bad_input, message, place, remedy};
}

std::string line_seen_from(const Place& place, const Place& from) {
  const bool is_elsewhere = place.file && place.file != from.file;
  return fmt::format("line {}{}", place.line(), is_elsewhere ? " of " + place.file->path : "");
}

Error declared_twice(std::string_view name, const Place& place, const Place& earlier) {
  return fault(place, quoted_text(name) + " is already declared",
               fmt::format("see {}; rename one of them", line_seen_from(earlier, place)));
}

std::int64_t number_between(const Integer& value, std::string_view what, std::int64_t lo,
                            std::int64_t hi, const Place& place) {
  if (value >= lo && value <= hi) return value.get_si();
  throw fault(place,
              fmt::format("{} must be from {} to {}, not {}", what, lo, hi, value.get_str()));
}

std::string quoted_text(std::string_view text) {
  const std::size_t shown = std::min<std::size_t>(text.find('\n'), 60);
  return "'" + std::string(text.substr(0, shown)) + (text.size() > shown ? "...'" : "'");
}

Rational literal_value(std::string_view text, const Place& place) {
  std::string digits = lower_case(text);
  std::erase(digits, '_');
  if (digits.size() > size_limit::number_bits + 2) {
    throw fault(place,
                fmt::format("this number is past the limit of {} bits", size_limit::number_bits));
  }
  const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0b") ? 2 : 10;
  if (base != 10) digits.erase(0, 2);
  Integer numerator, denominator = 1;
  if (const std::size_t point = digits.find('.'); base == 10 && point != std::string::npos) {
    digits.erase(point, 1);
    mpz_ui_pow_ui(denominator.get_mpz_t(), 10, digits.size() - point);
  }
  if (numerator.set_str(digits, base) != 0) {
    const bool has_unit = digits.ends_with("s") || digits.ends_with("hz");
    throw fault(place, quoted_text(text) + " is not a number",
                has_unit
                    ? "put a space before the unit, as in 10 ms"
                    : "write numbers like 12, 1_000, 0xFF, 0b101 or 0.25, and products with *");
  }
  return ratio(numerator, denominator);
}

}  // namespace stator::spec
