// Finite ranges and scales for values whose types have none.
#pragma once

#include <functional>
#include <vector>

#include "synth/abstraction/lower.h"
#include "synth/abstraction/scaling.h"

namespace stator::provider {

// An integer variable with bounds, which is `scale` times some value.
struct Word {
  theory::Term variable;
  Integer scale = 1;
};

// No bound was found for an output.
struct Growth : Error {
  Growth(const Error& error, int output) : Error(error), output(output) {}
  int output;  // in Spec::variables
};

// A word that holds every value of `value`, in the fewest bits.
Word word_for(theory::Term output, const abstraction::Scaled& value);

// Words for memory of infinite types: the least ranges found that one step preserves.
// `prepare` defines, in a scaler that knows the memory, every other variable of an infinite type.
// The constants in `functions` are tried as limits.
// Throws Growth if a value may grow without bound.
std::vector<Word> bound_memory(const std::vector<abstraction::Memory>& memory,
                               const theory::Terms& functions, theory::Term operating,
                               const std::function<void(abstraction::Scaler&)>& prepare,
                               const abstraction::Lowering& lowering);

}  // namespace stator::provider
