// From a specification to a verdict and a design. An undecided question throws Status::unknown,
// and an objective or a constraint that cannot be met throws Status::bad_input.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "backend/circuit/design.h"
#include "frontend/spec/spec.h"
#include "synth/game/game.h"

namespace stator::synthesis {

struct Options {
  int int_width = 32;  // of `int` and `nat` inputs
  int real_width = 32, real_fraction = 16;
  game::Engine engine = game::Engine::built_in;
  bool needs_providers = false;  // in the design, for solving them at run time
};

bool is_realizable(const spec::Spec& spec, const Options& options = {});

// Nothing if the specification is unrealizable.
std::optional<circuit::Design> synthesize(const spec::Spec& spec, const Options& options = {});

// An equi-realizable Boolean specification, as TLSF.
std::string abstract(const spec::Spec& spec);

// An environment that defeats every controller, one step at a time.
class Opponent {
 public:
  virtual ~Opponent() = default;
  // This step's inputs. The other places of the row hold some value of their type.
  virtual spec::Row inputs() = 0;
  // Ends the step, given that row with the outputs filled in.
  virtual void advance(const spec::Row& row) = 0;
  // Equal texts mean equal futures.
  virtual std::string state() const = 0;
};

// For an unrealizable specification. It needs no other call to have ended, and blocks none.
std::unique_ptr<Opponent> make_opponent(const spec::Spec& spec);

}  // namespace stator::synthesis
