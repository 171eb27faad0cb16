// The types of .ltlt, and the constants that they are made from.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/ltlt/ltlt_grammar.h"
#include "frontend/spec/size_limits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

Error misshapen_type(const Syntax& syntax) {
  static const std::map<std::string_view, const char*> shapes = {
      {"bool", "bool, and an array as in 'input req[4] : bool;'"},
      {"int", "int, int<W> or int[lo..hi]"},
      {"uint", "uint<W>, int[lo..hi] or nat"},
      {"nat", "nat, uint<W> or int[0..hi]"},
      {"fixed", "fixed<W,F>, for W bits of which F are the fraction"},
      {"ufixed", "ufixed<W,F>, for W bits of which F are the fraction"},
      {"real", "real or real[lo..hi]"}};
  return fault(syntax.place, quoted_text(syntax.place.text()) + " is not a type",
               std::string("write ") + shapes.at(syntax.word));
}

}  // namespace

Rational LtltChecker::constant_number(const Syntax& syntax, std::string_view what) {
  const Checked value = constant(syntax, what);
  if (value.expr->is_boolean || !value.enums.empty()) {
    throw fault(syntax.place, fmt::format("{} must be a number, not {}", what, describe(value)));
  }
  return value.expr->value;
}

Integer LtltChecker::constant_integer(const Syntax& syntax, std::string_view what) {
  const Rational value = constant_number(syntax, what);
  if (is_integer(value)) return value.get_num();
  throw fault(syntax.place, fmt::format("{} must be an integer, not {}", what, to_text(value)),
              "'div' divides and rounds down; ceil(...) and floor(...) round");
}

std::int64_t LtltChecker::whole_number(const Syntax& syntax, std::string_view what, std::int64_t lo,
                                       std::int64_t hi) {
  return number_between(constant_integer(syntax, what), what, lo, hi, syntax.place);
}

std::vector<Checked> LtltChecker::table(const Syntax& syntax) {
  if (syntax.parts.size() > size_limit::array) {
    throw fault(syntax.place,
                fmt::format("a table may have {} entries at most", size_limit::array));
  }
  std::vector<Checked> entries;
  Checked kind;  // with the enums that all entries so far belong to
  for (const Syntax* part : syntax.parts) {
    entries.push_back(constant(*part, "an entry of a table"));
    if (!kind.expr) kind = entries[0];
    kind.enums = unify(kind, entries.back(), part->place);
  }
  for (Checked& entry : entries) entry.enums = kind.enums;
  return entries;
}

Type LtltChecker::named_type(const Syntax& syntax) const {
  const Symbol* symbol = find_symbol(syntax.word);
  if (symbol != nullptr && symbol->type) return *symbol->type;
  std::vector<std::string> known = type_words();
  for (const auto& [name, each] : symbols_) {
    if (each.type && each.order < scope_.visible) known.push_back(name);
  }
  std::string remedy = did_you_mean(syntax.word, known);
  const bool lacks_width = syntax.word.find_first_of("0123456789") != std::string_view::npos;
  if (remedy.empty() || lacks_width) remedy = "write one like bool, uint<8>, int[-40..215] or real";
  if (symbol != nullptr) remedy = "a range is written as in int[0..7], or as 0..7 after 'in'";
  throw fault(syntax.place, "expected a type, found " + quoted_text(syntax.word), remedy);
}

Type LtltChecker::type(const Syntax& syntax) {
  if (syntax.form == Syntax::Form::name) return named_type(syntax);
  const std::string word(syntax.word);
  if (word == "enum") return enum_type(syntax);
  if (!syntax.parts.empty()) {
    return syntax.parts[0]->form == Syntax::Form::range ? range_type(syntax) : sized_type(syntax);
  }
  if (word == "bool") return boolean_type();
  if (word == "int") return {.kind = Kind::integer, .text = word};
  if (word == "nat") return {.kind = Kind::integer, .lo = 0, .text = word};
  if (word == "real") return {.kind = Kind::real, .text = word};
  throw misshapen_type(syntax);
}

Type LtltChecker::enum_type(const Syntax& syntax) {
  if (syntax.parts.size() > size_limit::array) {
    throw fault(syntax.place,
                fmt::format("an enum may have {} members at most", size_limit::array));
  }
  Type type{.kind = Kind::enumeration, .lo = 0, .hi = Rational(syntax.parts.size() - 1)};
  for (const Syntax* member : syntax.parts) type.members.emplace_back(member->word);
  type.text = "enum {" + joined(type.members, ", ") + "}";
  if (!enums_of(type).empty()) return type;
  const int number = static_cast<int>(enums_.size());
  enums_.push_back(type.members);
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    const Syntax& member = *syntax.parts[i];
    const auto earlier = symbols_.find(member.word);
    if (earlier == symbols_.end() || !earlier->second.is_member ||
        earlier->second.value.enums.back() == number) {
      add_symbol(member, {member.place, {{make_number(i)}, {number}}, 0, std::nullopt, true});
    } else if (earlier->second.value.expr->value == i) {
      earlier->second.value.enums.push_back(number);
    } else {
      throw fault(member.place,
                  fmt::format("'{}' has another position in the enum on {}", member.word,
                              line_seen_from(earlier->second.place, member.place)),
                  "rename it, or give it the same position in both");
    }
  }
  return type;
}

Type LtltChecker::range_type(const Syntax& syntax) {
  const bool is_real = syntax.word == "real";
  if (!is_real && syntax.word != "int") throw misshapen_type(syntax);
  const Syntax& range = *syntax.parts[0];
  const auto end = [&](const Syntax* part) -> Rational {
    if (is_real) return constant_number(*part, "the end of a range");
    return constant_integer(*part, "the end of a range");
  };
  const Rational lo = end(range.parts[0]), hi = end(range.parts[1]);
  const std::string text = to_text(lo) + ".." + to_text(hi);
  if (lo > hi)
    throw fault(range.place, "the range " + text + " is empty", "the low end comes first");
  if (bits_for(floor_of(lo), ceil_of(hi)) > size_limit::type_bits) {
    throw fault(range.place,
                fmt::format("this range needs more than {} bits", size_limit::type_bits));
  }
  return spec::range_type(is_real ? Kind::real : Kind::integer, lo, hi);
}

Type LtltChecker::sized_type(const Syntax& syntax) {
  const bool is_fixed = syntax.word.ends_with("fixed");
  if (!(is_fixed || syntax.word.ends_with("int")) || syntax.parts.size() != (is_fixed ? 2 : 1)) {
    throw misshapen_type(syntax);
  }
  const auto bits = [&](int part, std::string_view what, int least) {
    return static_cast<int>(whole_number(*syntax.parts[part], what, least, size_limit::type_bits));
  };
  const int width = bits(0, "a width", 1);
  return spec::sized_type(
      syntax.word[0] != 'u', width,
      is_fixed ? std::optional(bits(1, "a fraction's width", 0)) : std::nullopt);
}

std::vector<int> LtltChecker::enums_of(const Type& type) const {
  if (type.kind != Kind::enumeration) return {};
  const auto found = std::find(enums_.begin(), enums_.end(), type.members);
  if (found == enums_.end()) return {};
  return {static_cast<int>(found - enums_.begin())};
}

std::string LtltChecker::describe(const Checked& value) const {
  if (value.expr->is_boolean) return value.expr->is_temporal ? "a temporal formula" : "a formula";
  if (value.enums.empty()) return "a number";
  return "a value of enum {" + joined(enums_[value.enums[0]], ", ") + "}";
}

std::vector<int> LtltChecker::unify(const Checked& a, const Checked& b,
                                    const Place& b_place) const {
  std::vector<int> both;
  std::set_intersection(a.enums.begin(), a.enums.end(), b.enums.begin(), b.enums.end(),
                        std::back_inserter(both));
  const bool has_enum = !a.enums.empty() || !b.enums.empty();
  if (has_enum ? !both.empty() : a.expr->is_boolean == b.expr->is_boolean) return both;
  throw fault(b_place, fmt::format("expected {}, found {}", describe(a), describe(b)),
              has_enum ? "an enum goes only with its own members"
                       : "truth values are true and false; (c ? 1 : 0) makes a number of one");
}

}  // namespace stator::spec
