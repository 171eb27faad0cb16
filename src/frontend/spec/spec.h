// A type-checked specification, as its author wrote it. Arrays, constants, ranged quantifiers and
// derived forms such as `rose` are expanded, and constant terms are folded; nothing else is
// rewritten, so that the monitor and the prover can read it without trusting any stage of
// synthesis.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "support/diagnostic.h"
#include "support/number.h"

namespace stator::spec {

enum class Role { input, hint, output };
enum class Kind { boolean, integer, enumeration, real };  // fixed-point types are `integer`

struct Type {
  Kind kind = Kind::boolean;
  std::optional<Rational> lo, hi;    // values, ends included; 0..1 for bool, indices for an enum
  Integer scale = 1;                 // every value of an `integer` is a multiple of 1 / scale
  std::vector<std::string> members;  // of an enum
  std::string text;                  // as in "int[-40..215]"
};

struct Variable {
  std::string name;  // as in "req[0]"
  Role role = Role::input;
  Type type;
  Place place;
};

// clang-format off
enum class Op {
  constant,             // `value`; truth is 0 or 1, and an enum member is its index
  variable,             // Spec::variables[index]
  bound,                // Spec::bound_variables[index], inside `forall` or `exists`
  negate, add, subtract, multiply,
  divide,               // exact, by a non-zero constant
  floor_div, modulo,    // by a positive integer constant
  abs, min, max,
  conditional,          // c ? a : b, over numbers or over formulas
  prev,                 // of args[0], and `value` in the first step
  equal, not_equal,     // over numbers, and over Booleans
  less, less_equal, greater, greater_equal,
  not_, and_, or_, implies, iff,
  forall, exists,       // over Spec::bound_variables[index]; in constraints only
  next, weak_next, eventually, always, until, weak_until, release,
  eventually_within,    // F[from..to], and X[n] with from == to; strong at the end of a finite trace
  always_within,        // G[from..to]; weak at the end of a finite trace
  yesterday, once, historically, since,
};
// clang-format on

struct Expr;
using ExprPtr = std::shared_ptr<const Expr>;

// A node of a graph: a `define` is shared by its uses, so walks must remember visited nodes.
// `and_`, `or_`, `add`, `min` and `max` take two or more arguments.
struct Expr {
  Op op = Op::constant;
  std::vector<ExprPtr> args;
  bool is_boolean = false;
  bool is_temporal =
      false;  // a temporal operator, future or past, is here or below; `prev` is none
  Rational value;
  int index = 0;
  std::int64_t from = 0, to = 0;
  std::string name;  // of the `define` whose body this is, if any
  Place place;
};

struct Requirement {
  std::string label;  // the author's, or else as in "guarantee_2"; unique
  bool is_labelled = false;
  ExprPtr formula;
  Place place;  // of the formula
};

struct Objective {
  bool maximize = false;
  ExprPtr term;
  ExprPtr when;  // or null
  std::optional<Rational> within;
  Place place;
};

enum class Format { ltlt, tlsf, syntheos };
using Overrides = std::map<std::string, std::string>;  // -D NAME=VALUE

// The file that each `import` statement named, in the order of reading. A file that is named twice
// is the same object both times.
using Imports = std::vector<std::shared_ptr<const SourceFile>>;

struct Spec {
  std::string name;
  std::vector<Variable> variables;
  std::vector<Variable> bound_variables;
  std::vector<Requirement> assumptions, guarantees, constraints;
  std::vector<Objective> objectives;
  bool finite = false;
  bool moore = false;  // outputs may not read this step's inputs; TLSF only

  // What it was read from: enough to read it again.
  std::shared_ptr<const SourceFile> source;
  Format format = Format::ltlt;
  Overrides overrides;
  Imports imports;
};

// One exact value for each of Spec::variables.
using Row = std::vector<Rational>;

}  // namespace stator::spec
