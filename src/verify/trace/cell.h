// Values as people and spreadsheets write them. Nothing is rounded, and nothing is guessed.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "frontend/spec/spec.h"
#include "verify/trace/frame.h"

namespace stator::trace {

// Says what is wrong with a value, in words that follow it. The catcher knows where it stands.
struct BadCell : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Reads the cells of one file, and learns its decimal mark from them.
class CellReader {
 public:
  // `usual_mark` is the decimal mark that goes with the file's separator.
  explicit CellReader(char usual_mark = '.') : usual_mark_(usual_mark) {}

  Rational read(std::string_view text, const spec::Type& type);

 private:
  std::optional<Rational> number(std::string text);
  std::optional<Rational> decimal(std::string text);
  char decimal_mark_of(const std::string& text);

  char usual_mark_;
  char seen_mark_ = 0;
};

// The number that carries `value` on a port. If there is none, that is a BadCell.
Integer port_number(const Rational& value, const Port& port);

// The port that a type fixes. An unbounded or real type fixes none.
std::optional<Port> port_of_type(const spec::Type& type);

// Without the spaces at its ends, and with ASCII for typographic spaces and minus signs.
std::string plain_cell(std::string_view text);

}  // namespace stator::trace
