#include "verify/trace/cell.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "support/text.h"

namespace stator::trace {

namespace {

constexpr int largest_exponent = 1000;

bool all_digits(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<Integer> whole_number(const std::string& digits, int base) {
  Integer value;
  const bool is_plain = std::all_of(digits.begin(), digits.end(),
                                    [](unsigned char c) { return std::isxdigit(c) != 0; });
  if (!is_plain || value.set_str(digits, base) != 0) return std::nullopt;
  return value;
}

// As in 1,234,567: one to three digits, and then groups of three after one kind of mark.
bool is_grouped(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  if (std::string_view(".,' ").find(text[first]) == std::string_view::npos) return false;
  for (std::size_t i = first; i < text.size(); i += 4) {
    if (text[i] != text[first] || !all_digits(text.substr(i + 1, 3))) return false;
  }
  return true;
}

Rational power_of_ten(int exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  return exponent < 0 ? ratio(1, power) : Rational(power);
}

// Removes the exponent, as in 1.5e-3, from the text.
std::optional<int> take_exponent(std::string& text) {
  const std::size_t mark = text.find('e');
  if (mark == std::string::npos) return 0;
  const char* first = text.data() + mark + (text.compare(mark, 2, "e+") == 0 ? 2 : 1);
  const char* last = text.data() + text.size();
  int exponent = 0;
  const auto [end, error] = std::from_chars(first, last, exponent);
  if (error == std::errc::invalid_argument || end != last) return std::nullopt;
  if (error != std::errc() || exponent > largest_exponent || exponent < -largest_exponent) {
    throw BadCell(fmt::format("has an exponent beyond {}", largest_exponent));
  }
  text.erase(mark);
  return exponent;
}

std::optional<Rational> truth_word(const std::string& word) {
  // Spreadsheets write TRUE and FALSE in their user's language.
  static const std::pair<std::string_view, std::string_view> words[] = {
      {"false", "true"},  {"no", "yes"},          {"n", "y"},       {"f", "t"},
      {"off", "on"},      {"low", "high"},        {"faux", "vrai"}, {"falsch", "wahr"},
      {"onwaar", "waar"}, {"falso", "verdadero"}, {"falso", "vero"}};
  for (const auto& [no, yes] : words) {
    if (word == no || word == yes) return word == yes ? 1 : 0;
  }
  return std::nullopt;
}

std::optional<Rational> member_index(const std::string& text, const spec::Type& type) {
  const auto& members = type.members;
  auto found = std::find(members.begin(), members.end(), text);
  if (found == members.end()) {
    const auto is_alike = [&](const std::string& name) {
      return lower_case(name) == lower_case(text);
    };
    if (std::count_if(members.begin(), members.end(), is_alike) != 1) return std::nullopt;
    found = std::find_if(members.begin(), members.end(), is_alike);
  }
  return Rational(found - members.begin());
}

}  // namespace

std::string plain_cell(std::string_view text) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // which ends files of MS-DOS
  const bool is_ascii =
      std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; });
  return std::string(is_ascii ? trimmed(text) : trimmed(plain_text(text)));
}

Rational CellReader::read(std::string_view cell, const spec::Type& type) {
  long small = 0;
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), small);
  const bool is_small = error == std::errc() && end == cell.end();
  if (is_small && (type.kind != spec::Kind::boolean || small == 0 || small == 1)) return small;

  const std::string text = plain_cell(cell);
  if (text.empty()) throw BadCell("is empty, but each step needs a value");
  if (type.kind == spec::Kind::boolean) {
    std::optional<Rational> value = truth_word(lower_case(text));
    if (!value) value = number(text);
    if (value && is_integer(*value) && *value >= 0 && *value <= 1) return *value;
    throw BadCell("is not a Boolean: write 0, 1, false or true");
  }
  std::optional<Rational> value = member_index(text, type);
  if (!value) value = number(text);
  if (value) return *value;
  throw BadCell(type.members.empty() ? "is not a number" : "is not a member of " + type.text);
}

std::optional<Rational> CellReader::number(std::string text) {
  text = lower_case(text);
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.erase(0, 1);
  if (text.starts_with('_')) return std::nullopt;
  std::erase(text, '_');

  std::optional<Rational> size;
  if (text.starts_with("0x") || text.starts_with("0b")) {
    if (const auto whole = whole_number(text.substr(2), text[1] == 'x' ? 16 : 2)) size = *whole;
  } else if (const std::size_t bar = text.find('/'); bar != std::string::npos) {
    const auto top = whole_number(plain_cell(text.substr(0, bar)), 10);
    const auto bottom = whole_number(plain_cell(text.substr(bar + 1)), 10);
    if (top && bottom && *bottom != 0) size = ratio(*top, *bottom);
  } else {
    size = decimal(text);
  }
  if (size) *size *= sign;
  return size;
}

std::optional<Rational> CellReader::decimal(std::string text) {
  const std::optional<int> exponent = take_exponent(text);
  if (!exponent) return std::nullopt;
  const char mark = decimal_mark_of(text);
  const std::size_t point = mark == 0 ? text.size() : text.rfind(mark);
  std::string whole = text.substr(0, point);
  const std::string fraction = text.substr(std::min(point + 1, text.size()));
  if (is_grouped(whole)) std::erase_if(whole, [](char c) { return c < '0' || c > '9'; });
  const std::optional<Integer> digits = whole_number(whole + fraction, 10);
  if (!digits) return std::nullopt;
  return *digits * power_of_ten(*exponent - std::ssize(fraction));
}

// 0 if the number has none.
char CellReader::decimal_mark_of(const std::string& text) {
  const std::size_t last = text.find_last_of(".,");
  if (last == std::string::npos) return 0;
  const char mark = text[last];
  if (text.find(mark) != last) return 0;
  if (!is_grouped(text)) return seen_mark_ = mark;
  if (mark == (seen_mark_ != 0 ? seen_mark_ : usual_mark_)) return mark;
  std::string plain = text;
  plain.erase(last, 1);
  throw BadCell(fmt::format(
      "is ambiguous: its '{}' may mark decimals or thousands; write {} or {}0", mark, plain, text));
}

Integer port_number(const Rational& value, const Port& port) {
  const Rational scaled = value * port.scale;
  if (!is_integer(scaled)) {
    throw BadCell(fmt::format(
        "is not {}, and is never rounded; the nearest values are {} and {}",
        port.scale == 1 ? "a whole number" : "a multiple of 1/" + port.scale.get_str(),
        to_text(ratio(floor_of(scaled), port.scale)), to_text(ratio(ceil_of(scaled), port.scale))));
  }
  const Integer& number = scaled.get_num();
  const bool is_short = mpz_sizeinbase(number.get_mpz_t(), 2) < std::size_t(port.width) &&
                        (port.is_signed || number >= 0);
  if (!is_short && (number < port.lowest() || number > port.highest())) {
    throw BadCell(fmt::format("does not fit its port of {} bits, which holds {} to {}", port.width,
                              to_text(ratio(port.lowest(), port.scale)),
                              to_text(ratio(port.highest(), port.scale))));
  }
  return number;
}

std::optional<Port> port_of_type(const spec::Type& type) {
  if (type.kind == spec::Kind::real || !type.lo || !type.hi) return std::nullopt;
  const Integer lo(*type.lo * type.scale), hi(*type.hi * type.scale);
  return Port{.width = bits_for(lo, hi), .is_signed = lo < 0, .scale = type.scale};
}

}  // namespace stator::trace
