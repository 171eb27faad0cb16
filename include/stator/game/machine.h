// A documented header of the library, whose path is kept stable.
#pragma once

#include "synth/game/machine.h"
