// How large a specification may be. Each limit is far above real use, and docs/limits.md lists
// them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stator::spec::size_limit {

constexpr std::size_t file_bytes = 16 << 20;
constexpr int nesting = 2'000;                 // as written
constexpr int depth = 10'000;                  // once definitions are expanded
constexpr std::int64_t expansion = 4'000'000;  // operators and operands, once expanded
constexpr int array = 65'536;                  // elements, or members of an enum
constexpr int variables = 262'144;             // array elements included
constexpr std::size_t import_depth = 100;
constexpr int type_bits = 256;
constexpr int number_bits = 4'096;                 // of a numerator or a denominator
constexpr std::int64_t steps = 1'000'000'000'000;  // in the bound of a temporal operator

}  // namespace stator::spec::size_limit
