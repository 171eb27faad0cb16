// What `check` and `synth` say once they have a verdict.
#pragma once

#include "cli/invocation.h"
#include "frontend/spec/spec.h"

namespace stator::cli {

// Prints the verdict, and returns its exit status.
Status announce(Invocation& call, bool realizable);

// The extras that follow: why it is unrealizable, or why it is realizable too cheaply.
void comment_on(Invocation& call, const spec::Spec& spec, bool realizable);

}  // namespace stator::cli
