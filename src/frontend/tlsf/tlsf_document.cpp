#include "frontend/tlsf/tlsf_document.h"

#include <fmt/core.h>

#include <functional>
#include <map>

#include "support/text.h"

namespace stator::spec {

namespace {

bool patterns_overlap(const std::string& a, const std::string& b) {
  return std::equal(a.begin(), a.end(), b.begin(),
                    [](char x, char y) { return x == y || x == '*' || y == '*'; });
}

class TlsfSections {
 public:
  explicit TlsfSections(TlsfGrammar& grammar) : grammar_(grammar), tokens_(grammar.tokens) {}

  TlsfDocument read() {
    if (!tokens_.take("INFO")) throw tokens_.unexpected("'INFO'", "a TLSF file starts with INFO");
    const Place start = tokens_.place(tokens_.peek());
    block([&] { information(); });
    if (!has_semantics_) throw fault(start, "INFO has no SEMANTICS", "add 'SEMANTICS: Mealy'");
    if (tokens_.take("GLOBAL")) block([&] { global_section(); });
    if (!tokens_.take("MAIN")) throw tokens_.unexpected("'MAIN'");
    block([&] { main_section(); });
    if (!tokens_.at_end()) throw tokens_.unexpected("the end of the file");
    return std::move(document_);
  }

 private:
  void block(const std::function<void()>& item) {
    const Token& brace = tokens_.peek();
    tokens_.expect("{");
    while (!tokens_.at("}") && !tokens_.at_end()) item();
    tokens_.expect_closing("}", brace);
  }

  // The last statement of a block needs no semicolon.
  void statements(const std::function<void()>& statement) {
    block([&] {
      if (tokens_.take(";")) return;
      statement();
      if (!tokens_.at("}")) tokens_.expect(";", "to end the statement");
    });
  }

  Error unknown_word(const std::vector<std::string>& words) const {
    return tokens_.unexpected(listed(words, "or"), did_you_mean(tokens_.peek().text, words));
  }

  void information() {
    if (!tokens_.at_any({"TITLE", "DESCRIPTION", "SEMANTICS", "TARGET", "TAGS"})) {
      throw unknown_word({"TITLE", "DESCRIPTION", "SEMANTICS", "TARGET", "TAGS"});
    }
    const std::string_view key = tokens_.next().text;
    tokens_.expect(":");
    if (key == "SEMANTICS") {
      semantics();
    } else if (key == "TARGET") {
      if (!tokens_.at_any({"Mealy", "Moore"})) throw unknown_word({"Mealy", "Moore"});
      document_.target_place = tokens_.place(tokens_.peek());
      document_.targets_moore = tokens_.next().text == "Moore";
    } else if (key == "TAGS") {
      tags();
    } else if (tokens_.peek().kind == Token::Kind::string) {
      tokens_.next();
    } else {
      throw tokens_.unexpected("a text in double quotes");
    }
  }

  void tags() {
    while (tokens_.peek().kind == Token::Kind::string ||
           (tokens_.peek().kind == Token::Kind::word && tokens_.peek(1).text != ":")) {
      tokens_.next();
      tokens_.take(",");
    }
  }

  void semantics() {
    const Token& first = tokens_.peek();
    if (has_semantics_) throw fault(tokens_.place(first), "there is a second SEMANTICS");
    has_semantics_ = true;
    bool is_mealy = false;
    do {
      bool* const flag = tokens_.at("Mealy")    ? &is_mealy
                         : tokens_.at("Moore")  ? &document_.is_moore
                         : tokens_.at("Strict") ? &document_.is_strict
                         : tokens_.at("Finite") ? &document_.is_finite
                                                : nullptr;
      if (flag == nullptr) throw unknown_word({"Mealy", "Moore", "Strict", "Finite"});
      *flag = true;
      tokens_.next();
    } while (tokens_.take(","));
    if (is_mealy == document_.is_moore || (document_.is_strict && document_.is_finite)) {
      throw fault(tokens_.place_from(first), "TLSF has no such semantics",
                  "give Mealy or Moore, and at most one of Strict and Finite");
    }
  }

  void global_section() {
    if (tokens_.take("PARAMETERS")) return statements([&] { definition(true); });
    if (!tokens_.take("DEFINITIONS")) throw unknown_word({"PARAMETERS", "DEFINITIONS"});
    statements([&] { tokens_.take("enum") ? enumeration() : definition(false); });
  }

  void definition(bool is_parameter) {
    const Syntax* name = grammar_.new_name(is_parameter ? "a parameter" : "a definition");
    TlsfDefinition body;
    const Token& opening = tokens_.peek();
    if (!is_parameter && tokens_.take("(")) {
      while (!tokens_.at(")") && (body.parameters.empty() || tokens_.take(","))) {
        body.parameters.push_back(grammar_.new_name("an argument")->word);
      }
      tokens_.expect_closing(")", opening);
    }
    tokens_.expect("=");
    do {
      const Syntax* first = grammar_.expression();
      if (!tokens_.take(":")) {
        body.cases.push_back({nullptr, first});
        break;
      }
      body.cases.push_back({first, grammar_.expression()});
    } while (!tokens_.at_any({";", "}"}));
    document_.definitions.push_back({name, std::move(body), is_parameter});
  }

  void enumeration() {
    TlsfDocument::Enum type{grammar_.new_name("an enum")};
    tokens_.expect("=");
    do {
      const Syntax* name = grammar_.new_name("a member");
      tokens_.expect(":", "and the member's bits");
      std::vector<std::string> patterns;
      do {
        patterns.push_back(bit_pattern(type, patterns));
      } while (tokens_.take(","));
      type.patterns.insert(type.patterns.end(), patterns.begin(), patterns.end());
      const TlsfValue member{.kind = TlsfValue::Kind::member,
                             .patterns = std::make_shared<std::vector<std::string>>(patterns)};
      document_.definitions.push_back({name, {.value = member}});
    } while (tokens_.peek().kind == Token::Kind::word);
    document_.enums.push_back(std::move(type));
  }

  // Digits and stars with no space between them.
  std::string bit_pattern(const TlsfDocument::Enum& type, const std::vector<std::string>& own) {
    const Token& first = tokens_.peek();
    std::string bits;
    for (std::uint32_t end = first.begin;
         tokens_.peek().begin == end && !tokens_.at_end() &&
         tokens_.peek().text.find_first_not_of("01*") == bits.npos;) {
      end = tokens_.peek().end;
      bits += tokens_.next().text;
    }
    if (bits.empty()) throw tokens_.unexpected("bits such as 01*");
    const Place place = tokens_.place_from(first);
    const std::vector<std::string>& earlier = type.patterns.empty() ? own : type.patterns;
    if (!earlier.empty() && earlier[0].size() != bits.size()) {
      throw fault(place, fmt::format("this has {} bits, but the enum's first value has {}",
                                     bits.size(), earlier[0].size()));
    }
    work_.spend(place, static_cast<std::int64_t>(type.patterns.size() / 16));
    for (const std::string& other : type.patterns) {
      if (!patterns_overlap(bits, other)) continue;
      throw fault(place, fmt::format("this overlaps {}, the value of another member", other));
    }
    return bits;
  }

  void main_section() {
    using Document = TlsfDocument;
    static const std::map<std::string_view, Document::Section> sections = {
        {"INITIALLY", Document::initially}, {"PRESET", Document::preset},
        {"REQUIRE", Document::require},     {"REQUIREMENTS", Document::require},
        {"ASSERT", Document::assert_},      {"INVARIANTS", Document::assert_},
        {"ASSUME", Document::assume},       {"ASSUMPTIONS", Document::assume},
        {"GUARANTEE", Document::guarantee}, {"GUARANTEES", Document::guarantee}};
    if (tokens_.take("INPUTS")) return statements([&] { signal(Role::input); });
    if (tokens_.take("OUTPUTS")) return statements([&] { signal(Role::output); });
    const auto section = sections.find(tokens_.peek().text);
    if (section == sections.end()) {
      throw unknown_word(
          {"INPUTS", "OUTPUTS", "INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME", "GUARANTEE"});
    }
    tokens_.next();
    statements([&] {
      const Token& first = tokens_.peek();
      const Syntax* formula = grammar_.expression();
      document_.sections[section->second].push_back({formula, tokens_.place_from(first)});
    });
  }

  void signal(Role role) {
    TlsfDocument::Signal signal{role, grammar_.new_name("a signal")};
    const Token& bracket = tokens_.peek();
    if (bracket.kind == Token::Kind::word) {
      signal.type = signal.name;
      signal.name = grammar_.new_name("a bus");
    } else if (tokens_.take("[")) {
      signal.width = grammar_.expression();
      tokens_.expect_closing("]", bracket);
    }
    document_.signals.push_back(signal);
  }

  TlsfGrammar& grammar_;
  TokenStream& tokens_;
  TlsfDocument document_;
  Builder work_;
  bool has_semantics_ = false;
};

}  // namespace

TlsfDocument read_tlsf_document(TlsfGrammar& grammar) { return TlsfSections(grammar).read(); }

}  // namespace stator::spec
