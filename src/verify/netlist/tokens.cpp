#include "verify/netlist/tokens.h"

#include <algorithm>
#include <cctype>
#include <string>

namespace stator::netlist {
namespace {

// Each list has a space before and after every word.
constexpr std::string_view verilog_keywords =
    " always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config"
    " deassign default defparam design disable edge else end endcase endconfig endfunction"
    " endgenerate endmodule endprimitive endspecify endtable endtask event for force forever fork"
    " function generate genvar highz0 highz1 if ifnone incdir include initial inout input instance"
    " integer join large liblist library localparam macromodule medium module nand negedge nmos nor"
    " noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1"
    " pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat"
    " rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam"
    " strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand"
    " trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor ";
constexpr std::string_view pragma_owners =
    " altera ambit cadence exemplar lattice pragma rtl_synthesis synopsys synplify synthesis"
    " verilator xilinx ";
constexpr std::string_view harmless_pragmas = " lint_off lint_on ";
constexpr std::string_view harmless_attributes =
    " async_reg dont_touch iob keep keep_hierarchy mark_debug max_fanout noprune preserve"
    " syn_keep syn_preserve use_dsp ";
constexpr std::string_view system_functions = " $clog2 $signed $unsigned ";

bool is_listed(std::string_view list, std::string_view word) {
  return !word.empty() && list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

bool is_letter(unsigned char c) { return std::isalpha(c) != 0 || c == '_'; }
bool is_digit(unsigned char c) { return std::isdigit(c) != 0; }
bool is_blank(unsigned char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
bool is_in_word(unsigned char c) { return is_letter(c) || is_digit(c) || c == '$'; }
bool is_in_number(unsigned char c) { return is_letter(c) || is_digit(c); }
bool is_in_pattern(unsigned char c) { return is_in_number(c) || c == '?'; }

// Moves `text` past the characters of one kind that it starts with, and returns those.
std::string_view take(std::string_view& text, bool (*is_of_kind)(unsigned char)) {
  const std::string_view taken(text.begin(),
                               std::find_if_not(text.begin(), text.end(), is_of_kind));
  text.remove_prefix(taken.size());
  return taken;
}

std::string next_word_lowered(std::string_view& text) {
  take(text, is_blank);
  std::string word(take(text, is_in_word));
  for (char& c : word) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return word;
}

// As in "synopsys parallel_case". Some tools need no space between the words.
bool is_pragma(std::string_view comment) {
  const std::string first = next_word_lowered(comment);
  const std::string second = next_word_lowered(comment);
  if (is_listed(pragma_owners, first))
    return !second.empty() && !is_listed(harmless_pragmas, second);
  return first.ends_with("translate_off") || first.ends_with("synthesis_off");
}

class Scanner {
 public:
  explicit Scanner(const SourceFile& source) : source_(source), rest_(source.text) {}

  std::vector<Token> run() && {
    for (take(rest_, is_blank); !rest_.empty(); take(rest_, is_blank)) scan();
    tokens_.push_back({Token::Kind::end, rest_});
    return std::move(tokens_);
  }

 private:
  std::string_view cut(std::size_t length) {
    const std::string_view piece = rest_.substr(0, length);
    rest_.remove_prefix(piece.size());
    return piece;
  }

  std::string_view cut_through(std::string_view end) {
    return cut(std::min(rest_.find(end, 2), rest_.size()) + end.size());
  }

  void scan() {
    const bool follows_at = !tokens_.empty() && tokens_.back().text == "@";
    if (rest_.starts_with("//")) return skip_comment(cut(rest_.find('\n')));
    if (rest_.starts_with("/*")) return skip_comment(cut_through("*/"));
    if (rest_.starts_with("(*") && !follows_at) return skip_attributes(cut_through("*)"));
    if (rest_.starts_with('`')) return skip_directive();
    if (is_digit(rest_[0]) || rest_[0] == '\'') return scan_number();
    if (is_in_word(rest_[0])) return scan_word();
    if (std::string_view("()[]{},;:?@#.=<>!~&|^+-*/%").find(rest_[0]) == std::string_view::npos) {
      throw refusal(source_, rest_.substr(0, 1), "this character");
    }
    tokens_.push_back({Token::Kind::sign, cut(rest_.starts_with("<=") ? 2 : 1)});
  }

  // Tools differ on whether a carriage return by itself ends a line.
  void skip_comment(std::string_view comment) const {
    if (is_pragma(comment.substr(2))) throw refusal(source_, comment, "this pragma");
    if (comment.starts_with("//") && comment.find('\r') < comment.size() - 1) {
      throw refusal(source_, comment, "a carriage return inside a comment");
    }
  }

  // As in (* keep, use_dsp = "no" *).
  void skip_attributes(std::string_view whole) const {
    std::string_view text = whole.substr(2);
    while (is_listed(harmless_attributes, next_word_lowered(text))) {
      take(text,
           [](unsigned char c) { return is_in_word(c) || is_blank(c) || c == '=' || c == '"'; });
      if (text == "*)" && std::count(whole.begin(), whole.end(), '"') % 2 == 0) return;
      if (!text.starts_with(',')) break;
      text.remove_prefix(1);
    }
    throw refusal(source_, whole, "this attribute");
  }

  void skip_directive() {
    const char* start = cut(1).data();
    const std::string_view name = take(rest_, is_in_word);
    if (name == "resetall") return;
    if (name == "default_nettype" && is_listed(" none wire ", next_word_lowered(rest_))) return;
    if (name != "timescale") throw refusal(source_, {start, name.size() + 1}, "this directive");
    const std::string_view units = cut(rest_.find('\n'));
    const std::string_view plain = units.substr(0, units.find("//"));
    if (plain.find_first_not_of(" \t\r01/munpfs") != std::string_view::npos) {
      throw refusal(source_, units, "this directive");
    }
    if (plain != units) skip_comment(units.substr(plain.size()));
  }

  void scan_number() {
    const char* start = rest_.data();
    if (rest_[0] == '\'') {
      cut(1);
      take(rest_, is_in_pattern);
    } else if (const std::string_view digits = take(rest_, is_in_number);
               digits.find_first_not_of("0123456789_") != std::string_view::npos) {
      throw refusal(source_, digits, "this number");
    }
    tokens_.push_back({Token::Kind::number, {start, rest_.data()}});
  }

  void scan_word() {
    const std::string_view word = take(rest_, is_in_word);
    if (word[0] == '$' && !is_listed(system_functions, word)) {
      throw refusal(source_, word, "'" + std::string(word) + "'");
    }
    const Token::Kind kind = word[0] == '$'                      ? Token::Kind::sign
                             : is_listed(verilog_keywords, word) ? Token::Kind::keyword
                                                                 : Token::Kind::name;
    tokens_.push_back({kind, word});
  }

  const SourceFile& source_;
  std::string_view rest_;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokens_of(const SourceFile& source) { return Scanner(source).run(); }

Error refusal(const SourceFile& source, std::string_view piece, const std::string& what) {
  const auto offset = static_cast<std::size_t>(piece.data() - source.text.data());
  return {Status::unknown,
          "the proof does not accept " + what + ", which other tools may read differently",
          {std::make_shared<SourceFile>(source), offset, piece.size()},
          "write it in plainer Verilog, or move it to a module around the controller"};
}

}  // namespace stator::netlist
