// The lines of a text file of any length, in UTF-8, whichever way it was saved: with a byte-order
// mark, as UTF-16 or UTF-32, in Latin-1, and with any kind of line ending.
#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>

#include "support/text.h"

namespace stator::trace {

class LineReader {
 public:
  explicit LineReader(const std::string& path);  // "-" is standard input

  const std::string& path() const { return path_; }
  bool next(std::string& line);  // false at the end
  std::size_t line_number() const { return line_number_; }

 private:
  bool read_block();
  bool refill();
  void decode_units();

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  Encoding encoding_;
  std::string raw_, text_;
  std::size_t at_ = 0;
  std::size_t line_number_ = 0;
  bool after_return_ = false;
};

}  // namespace stator::trace
