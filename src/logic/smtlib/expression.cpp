#include "logic/smtlib/expression.h"

#include <algorithm>
#include <cctype>
#include <set>

namespace stator::smtlib {
namespace {

constexpr std::size_t deepest_nesting = 20'000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_symbol_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
         std::string_view("~!@$%^&*_-+=<>.?/").find(c) != std::string_view::npos;
}

class Scanner {
 public:
  explicit Scanner(const std::shared_ptr<const SourceFile>& file)
      : file_(file), text_(file->text) {}

  std::vector<Expression> run() {
    std::vector<Expression> open(1);  // the file, and the lists that have begun
    while (skip_blanks()) {
      if (text_[at_] == '(') {
        if (open.size() > deepest_nesting) fail(at_, "this is nested too deeply");
        open.push_back({.place = {file_, at_++, 1}});
      } else if (text_[at_] == ')') {
        if (open.size() == 1) fail(at_, "this ')' closes nothing", "remove it");
        Expression list = std::move(open.back());
        open.pop_back();
        list.place.length = ++at_ - list.place.offset;
        open.back().items.push_back(std::move(list));
      } else {
        open.back().items.push_back(atom());
      }
    }
    if (open.size() > 1) fail(open.back().place.offset, "this '(' is never closed", "add a ')'");
    return std::move(open[0].items);
  }

 private:
  [[noreturn]] void fail(std::size_t offset, const std::string& message,
                         const std::string& remedy = {}) const {
    throw Error(Status::bad_input, message, {file_, offset, 1}, remedy);
  }

  // Whether anything is left.
  bool skip_blanks() {
    for (; at_ < text_.size(); ++at_) {
      if (text_[at_] == ';') {
        at_ = std::min(text_.find('\n', at_), text_.size() - 1);
      } else if (std::isspace(static_cast<unsigned char>(text_[at_])) == 0) {
        return true;
      }
    }
    return false;
  }

  // The doubled quote within a string reads as two strings, which is as good: none is used.
  Expression quoted() {
    const std::size_t start = at_;
    const char mark = text_[start];
    const std::size_t end = text_.find(mark, start + 1);
    if (end == std::string_view::npos)
      fail(start, std::string("this ") + mark + " is never closed");
    at_ = end + 1;
    return {.kind = mark == '|' ? Expression::Kind::symbol : Expression::Kind::other,
            .text = std::string(text_.substr(start + 1, end - start - 1)),
            .place = {file_, start, at_ - start}};
  }

  Expression atom() {
    const std::size_t start = at_;
    const char first = text_[start];
    if (first == '|' || first == '"') return quoted();
    if (first == '#') fail(start, "bit-vectors are not supported", "use Int, Real or Bool");
    if (first != ':' && !is_symbol_character(first)) fail(start, "unexpected character");
    ++at_;
    while (at_ < text_.size() && is_symbol_character(text_[at_])) ++at_;
    Expression word{.kind = first == ':' ? Expression::Kind::other : Expression::Kind::symbol,
                    .text = std::string(text_.substr(start, at_ - start)),
                    .place = {file_, start, at_ - start}};
    if (is_digit(first)) {
      if (!is_numeral(word.text)) fail(start, "malformed number", "write it like 12 or 0.25");
      word.kind = Expression::Kind::numeral;
    }
    return word;
  }

  std::shared_ptr<const SourceFile> file_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::string_view Expression::head() const {
  if (items.empty() || items[0].kind != Kind::symbol) return {};
  return items[0].text;
}

std::vector<Expression> parse_expressions(const std::shared_ptr<const SourceFile>& file) {
  return Scanner(file).run();
}

bool is_numeral(std::string_view word) {
  const auto is_digits = [](std::string_view part) {
    return !part.empty() && std::all_of(part.begin(), part.end(), is_digit);
  };
  const std::size_t point = word.find('.');
  return is_digits(word.substr(0, point)) &&
         (point == std::string_view::npos || is_digits(word.substr(point + 1)));
}

std::string spelling_of(const std::string& name) {
  static const std::set<std::string> reserved{"!",   "_",     "as",  "exists", "forall",
                                              "let", "match", "par", "assert"};
  const bool is_simple = !name.empty() && !is_digit(name[0]) && !reserved.contains(name) &&
                         std::all_of(name.begin(), name.end(), is_symbol_character);
  return is_simple ? name : "|" + name + "|";
}

}  // namespace stator::smtlib
