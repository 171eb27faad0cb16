// Yosys has read the file already, so this need not tell a sound expression from a malformed one.
#include "verify/netlist/subset.h"

#include <algorithm>
#include <initializer_list>

#include "verify/netlist/tokens.h"

namespace stator::netlist {
namespace {

class SubsetParser {
 public:
  explicit SubsetParser(const SourceFile& source) : source_(source), tokens_(tokens_of(source)) {}

  void run() {
    while (peek().kind != Token::Kind::end) module();
  }

 private:
  const Token& peek() const { return tokens_[at_]; }

  bool is_at(std::initializer_list<std::string_view> texts) const {
    return std::find(texts.begin(), texts.end(), peek().text) != texts.end();
  }

  bool accept(std::string_view text) {
    const bool is_there = peek().text == text;
    if (is_there) ++at_;
    return is_there;
  }

  [[noreturn]] void refuse() const {
    throw refusal(source_, peek().text, "'" + std::string(peek().text) + "' here");
  }

  void expect(std::string_view text) {
    if (!accept(text)) refuse();
  }

  void name() {
    if (peek().kind != Token::Kind::name) refuse();
    ++at_;
  }

  int depth_change() const { return is_at({"(", "[", "{"}) ? 1 : is_at({")", "]", "}"}) ? -1 : 0; }

  // Passes declarations and expressions up to the first of `ends` that is outside any brackets.
  void up_to(std::initializer_list<std::string_view> ends) {
    for (int depth = 0; depth > 0 || !is_at(ends); ++at_) {
      const Token& token = peek();
      const std::string_view before = tokens_[at_ - 1].text;
      const bool is_plain_keyword =
          is_at({"input", "output", "wire", "reg", "signed", "integer", "parameter", "localparam"});
      if (token.kind == Token::Kind::end || is_at({"#", "@", ";"})) refuse();
      if (token.kind == Token::Kind::keyword && !is_plain_keyword) refuse();
      if (token.text == "." && before != "(" && before != ",") refuse();
      depth += depth_change();
    }
  }

  void through(std::string_view end) {
    up_to({end});
    expect(end);
  }

  void in_parentheses() {
    expect("(");
    through(")");
  }

  // A range may only follow a keyword. Any other makes an array, and Yosys cuts an index that is
  // too wide for one, where a simulator gives x.
  void declarations(std::string_view end) {
    while (!accept(end)) {
      if (accept("=")) {
        up_to({",", end});
      } else if (!is_at({"["})) {
        up_to({"[", "=", end});
      } else if (tokens_[at_ - 1].kind == Token::Kind::keyword) {
        expect("[");
        through("]");
      } else {
        throw refusal(source_, peek().text, "an array");
      }
    }
  }

  void module() {
    expect("module");
    name();
    if (accept("#")) {
      expect("(");
      declarations(")");
    }
    if (accept("(")) declarations(")");
    expect(";");
    while (!accept("endmodule")) item();
  }

  void item() {
    if (accept("always")) return always();
    if (accept("assign")) return through(";");
    if (is_at({"input", "output", "wire", "reg", "parameter", "localparam"})) {
      return declarations(";");
    }
    name();
    if (accept("#")) in_parentheses();
    name();
    in_parentheses();
    expect(";");
  }

  // A simulator runs a block with no clock only when a signal that it reads changes, which may be
  // never, and the block may then see values of its run before. Yosys models neither.
  void always() {
    const std::string_view keyword = tokens_[at_ - 1].text;
    expect("@");
    accept("(");
    do {
      if (!accept("posedge") && !accept("negedge")) {
        throw refusal(source_, keyword, "an 'always' block with no clock");
      }
      name();
    } while (accept("or") || accept(","));
    expect(")");
    statement();
  }

  void statement() {
    if (accept(";")) return;
    if (accept("begin")) {
      while (!accept("end")) statement();
    } else if (accept("if")) {
      in_parentheses();
      statement();
      if (accept("else")) statement();
    } else if (accept("case") || accept("casez")) {
      case_statement();
    } else {
      assignment();
    }
  }

  void case_statement() {
    in_parentheses();
    while (!accept("endcase")) {
      if (accept("default")) {
        accept(":");
      } else {
        through(":");
      }
      statement();
    }
  }

  void assignment() {
    const bool is_list = accept("{");
    do {
      name();
      while (accept("[")) through("]");
    } while (is_list && accept(","));
    if (is_list) expect("}");
    if (!accept("<=")) {
      throw refusal(source_, peek().text, "a blocking assignment in a clocked block");
    }
    through(";");
  }

  const SourceFile& source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
};

}  // namespace

void check_subset(const SourceFile& source) { SubsetParser(source).run(); }

}  // namespace stator::netlist
