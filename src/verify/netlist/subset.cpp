// Yosys has read the file already, so this need not tell a sound expression from a malformed one.
#include "verify/netlist/subset.h"

#include <algorithm>
#include <initializer_list>
#include <set>

#include "verify/netlist/tokens.h"

namespace stator::netlist {
namespace {

using Names = std::set<std::string_view>;

class SubsetParser {
 public:
  explicit SubsetParser(const SourceFile& source) : source_(source), tokens_(tokens_of(source)) {}

  void run() {
    while (peek().kind != Token::Kind::end) module();
  }

 private:
  // What is known of the `always` block that is being read.
  struct Block {
    bool is_clocked = false;
    Names assigned;                             // anywhere, in part or whole
    std::vector<std::string_view> early_reads;  // of names that may not have been assigned yet
  };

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

  std::string_view name() {
    if (peek().kind != Token::Kind::name) refuse();
    return tokens_[at_++].text;
  }

  // Passes declarations and expressions up to `end`, outside any brackets, and that too. Returns
  // the names in them.
  std::vector<std::string_view> through(std::string_view end) {
    std::vector<std::string_view> names;
    for (int depth = 0; depth > 0 || !accept(end); ++at_) {
      const Token& token = peek();
      const std::string_view before = tokens_[at_ - 1].text;
      const bool is_plain_keyword =
          is_at({"input", "output", "wire", "reg", "signed", "integer", "parameter", "localparam"});
      if (token.kind == Token::Kind::end || is_at({"#", "@", ";"})) refuse();
      if (token.kind == Token::Kind::keyword && !is_plain_keyword) refuse();
      if (token.text == "." && before != "(" && before != ",") refuse();
      if (token.kind == Token::Kind::name) names.push_back(token.text);
      depth += is_at({"(", "[", "{"}) ? 1 : is_at({")", "]", "}"}) ? -1 : 0;
    }
    return names;
  }

  std::vector<std::string_view> in_parentheses() {
    expect("(");
    return through(")");
  }

  void add_constants(const std::vector<std::string_view>& names) {
    constants_.insert(names.begin(), names.end());
  }

  void module() {
    constants_.clear();
    expect("module");
    name();
    if (accept("#")) add_constants(in_parentheses());
    through(";");
    while (!accept("endmodule")) item();
  }

  void item() {
    if (accept("always")) return always();
    if (is_at({"parameter", "localparam"})) return add_constants(through(";"));
    if (accept("assign") || is_at({"input", "output", "wire", "reg"})) {
      through(";");
      return;
    }
    name();
    if (accept("#")) in_parentheses();
    name();
    in_parentheses();
    expect(";");
  }

  // Says whether the block is clocked.
  bool events() {
    expect("@");
    if (accept("*")) return false;
    expect("(");
    const bool is_clocked = !accept("*");
    for (bool has_more = is_clocked; has_more; has_more = accept("or") || accept(",")) {
      if (!accept("posedge") && !accept("negedge")) {
        throw refusal(source_, peek().text, "a sensitivity list other than edges or *");
      }
      name();
    }
    expect(")");
    return is_clocked;
  }

  // A simulator runs `always @*` only when a signal that it reads changes, and an early read then
  // gives the value of the run before.
  void always() {
    const std::string_view keyword = tokens_[at_ - 1].text;
    block_ = {.is_clocked = events()};
    statement({});
    if (block_.is_clocked) return;
    bool reads_signal = false;
    for (const std::string_view read : block_.early_reads) {
      if (block_.assigned.contains(read)) {
        throw refusal(source_, read, "a read of '" + std::string(read) + "' before it is assigned");
      }
      reads_signal = reads_signal || !constants_.contains(read);
    }
    if (!reads_signal) throw refusal(source_, keyword, "a block that reads no signal");
  }

  void note_reads(const std::vector<std::string_view>& names, const Names& defined) {
    for (const std::string_view read : names) {
      if (!defined.contains(read)) block_.early_reads.push_back(read);
    }
  }

  static Names common(Names a, const Names& b) {
    std::erase_if(a, [&](std::string_view each) { return !b.contains(each); });
    return a;
  }

  // Each takes the names that are assigned whole on every path to it, and returns those after it.
  Names statement(Names defined) {
    if (accept(";")) return defined;
    if (accept("begin")) {
      while (!accept("end")) defined = statement(defined);
      return defined;
    }
    if (accept("if")) {
      note_reads(in_parentheses(), defined);
      const Names then = statement(defined);
      return accept("else") ? common(then, statement(defined)) : defined;
    }
    if (accept("case") || accept("casez")) return case_statement(defined);
    return assignment(defined);
  }

  Names case_statement(const Names& defined) {
    note_reads(in_parentheses(), defined);
    std::vector<Names> arms;
    bool has_default = false;
    while (!accept("endcase")) {
      if (accept("default")) {
        has_default = true;
        accept(":");
      } else {
        note_reads(through(":"), defined);
      }
      arms.push_back(statement(defined));
    }
    if (!has_default) return defined;
    for (const Names& arm : arms) arms[0] = common(arms[0], arm);
    return arms[0];
  }

  Names assignment(Names defined) {
    std::vector<std::string_view> whole;
    const bool is_list = accept("{");
    do {
      const std::string_view target = name();
      block_.assigned.insert(target);
      if (peek().text != "[") whole.push_back(target);
      while (accept("[")) note_reads(through("]"), defined);
    } while (is_list && accept(","));
    if (is_list) expect("}");
    if (!accept(block_.is_clocked ? "<=" : "=")) {
      throw refusal(source_, peek().text,
                    block_.is_clocked ? "a blocking assignment in a clocked block"
                                      : "a nonblocking assignment in a block with no clock");
    }
    note_reads(through(";"), defined);
    defined.insert(whole.begin(), whole.end());
    return defined;
  }

  const SourceFile& source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  Names constants_;
  Block block_;
};

}  // namespace

void check_subset(const SourceFile& source) { SubsetParser(source).run(); }

}  // namespace stator::netlist
