// Requests and replies over a line that loses, repeats and corrupts bytes. One request is out at a
// time, and it is sent again, with the same sequence number, until its reply comes back whole.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "run/hil/framing.h"
#include "run/hil/serial_port.h"
#include "support/diagnostic.h"

namespace stator::hil {

struct LinkStatistics {
  std::int64_t requests = 0;
  std::int64_t damaged = 0;   // attempts in which the request or the reply was
  std::int64_t timeouts = 0;  // attempts with no reply
  std::int64_t bytes_sent = 0, bytes_received = 0;
};

class Link {
 public:
  // Greets the board, and refuses one with another design. A board that gives no valid reply for
  // `loop_limit` seconds is taken for dead.
  Link(SerialPort& port, const std::string& design_id, double loop_limit);

  void reset();
  // The answers to `count` steps, which take `answer_bytes` in all.
  std::string step(std::size_t count, const std::string& inputs, std::size_t answer_bytes);

  const LinkStatistics& statistics() const { return statistics_; }

 private:
  enum class Kind : char { hello, reset, steps };
  struct Attempt {
    std::optional<std::string> reply;
    bool is_damaged = false;
  };

  std::string exchange(Kind kind, std::size_t count, const std::string& payload,
                       std::size_t reply_bytes);
  Attempt await_reply(double seconds, double deadline);
  std::string payload_of(const std::string& reply) const;
  Error silence_error(bool heard_something) const;

  SerialPort& port_;
  double iteration_limit_;
  double slack_;  // the wait for a reply, beyond the time on the wire
  FrameDecoder decoder_;
  std::uint8_t number_ = 0;
  bool has_greeted_ = false, hears_itself_ = false;
  LinkStatistics statistics_;
};

}  // namespace stator::hil
