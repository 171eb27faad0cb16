// A conversation in lines of text with a child process.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/process.h"

namespace stator::sim {

class LineChannel {
 public:
  explicit LineChannel(const ProcessSpec& spec);

  void send(std::string_view text);  // it is lost if the child has ended
  // The next line, without its ending; nothing once the child's output has ended.
  std::optional<std::string> receive();
  // Whether a line, or the end, arrives within that time.
  bool is_ready(int milliseconds) const;
  bool has_room(int milliseconds) const;  // likewise, for send() not to wait

  // Closes the child's input, and gives its status if its output then ends in time.
  std::optional<int> finish(int milliseconds);

 private:
  bool read_more();

  Process process_;
  std::string buffer_;
  std::size_t start_ = 0;
};

}  // namespace stator::sim
