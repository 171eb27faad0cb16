#include "run/sim/line_channel.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

#include "support/diagnostic.h"
#include "support/files.h"

namespace stator::sim {

namespace {

constexpr std::size_t longest_channel_line = std::size_t{1} << 24;

}  // namespace

LineChannel::LineChannel(const ProcessSpec& spec) : process_(spec) {}

void LineChannel::send(std::string_view text) { write_fully(process_.input(), text); }

bool LineChannel::read_more() {
  buffer_.erase(0, start_);
  start_ = 0;
  char block[1 << 16];
  ssize_t size = 0;
  do {
    size = read(process_.output(), block, sizeof block);
  } while (size < 0 && errno == EINTR);
  if (size > 0) buffer_.append(block, size);
  return size > 0;
}

std::optional<std::string> LineChannel::receive() {
  std::size_t end = 0;
  while ((end = buffer_.find('\n', start_)) == std::string::npos) {
    if (buffer_.size() - start_ > longest_channel_line) {
      throw Error(Status::failure, "a child process wrote a line of more than 16 MiB");
    }
    if (read_more()) continue;
    if (buffer_.empty()) return std::nullopt;
    buffer_ += '\n';
  }
  std::string line = buffer_.substr(start_, end - start_);
  start_ = end + 1;
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

bool LineChannel::is_ready(int milliseconds) const {
  pollfd request{process_.output(), POLLIN, 0};
  return buffer_.find('\n', start_) != std::string::npos || poll(&request, 1, milliseconds) != 0;
}

bool LineChannel::has_room(int milliseconds) const {
  pollfd request{process_.input(), POLLOUT, 0};
  return poll(&request, 1, milliseconds) != 0;
}

std::optional<int> LineChannel::finish(int milliseconds) {
  process_.close_input();
  // A child that never stops writing is given up on too.
  for (int blocks = 0; blocks < 64; ++blocks) {
    start_ = buffer_.size();
    if (!is_ready(milliseconds)) break;
    if (!read_more()) return process_.wait();
  }
  return std::nullopt;
}

}  // namespace stator::sim
