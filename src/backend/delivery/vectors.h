// The steps of the delivered testbenches. They cost a bounded amount of work and no solver call,
// since every `synth` makes them; `stator sim` is the thorough test.
#pragma once

#include <vector>

#include "backend/package/package.h"

namespace stator::delivery {

struct Vector {
  bool restarts = false;         // a reset comes before it
  std::vector<Integer> numbers;  // on each port
  bool env_fault = false, finished = false;
};

// Several runs from reset that mostly keep the assumptions, with the model's answers.
std::vector<Vector> make_vectors(const package::Package& package);

}  // namespace stator::delivery
