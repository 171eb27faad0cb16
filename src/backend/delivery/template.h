// The Mustache templates of hdl_templates/.
#pragma once

#include <concepts>
#include <map>
#include <string>
#include <variant>

namespace stator::delivery {

// A text or a number to insert as it is, or whether a section is shown.
struct Filling {
  Filling(std::string text) : value(std::move(text)) {}
  Filling(const char* text) : value(std::string(text)) {}
  Filling(bool is_shown) : value(is_shown) {}
  Filling(std::integral auto number) : value(std::to_string(number)) {}

  std::variant<std::string, bool> value;
};

// `name` is as in "delivery/axis.v". What is inserted is never read as a template again.
std::string fill(const std::string& name, const std::map<std::string, Filling>& fillings);

}  // namespace stator::delivery
