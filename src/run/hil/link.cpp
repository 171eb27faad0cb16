#include "run/hil/link.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/shared_status.h"

namespace stator::hil {
namespace {

enum class Reply : unsigned char { ok = 0x80, damaged, malformed, not_started, out_of_order };

constexpr int protocol_version = 1;
constexpr std::size_t reply_header = 2, greeting_bytes = 10;

// The adapter of a board holds bytes back for up to 16 ms.
constexpr double least_slack = 0.04, most_slack = 1, slack_decay = 0.9;

Reply status_of(const std::string& reply) { return static_cast<Reply>(reply[0]); }

// Of a number whose lowest byte comes first.
std::string hexadecimal(std::string_view bytes) {
  std::string digits;
  for (const char byte : bytes) digits.insert(0, fmt::format("{:02x}", std::uint8_t(byte)));
  return digits;
}

}  // namespace

Link::Link(SerialPort& port, const std::string& design_id, double loop_limit)
    : port_(port), iteration_limit_(loop_limit), slack_(least_slack) {
  const std::string remedy = "build the bitstream with 'stator fpga --board NAME', and load it";
  const std::string greeting = exchange(Kind::hello, 0, {}, greeting_bytes);
  if (greeting.size() != greeting_bytes || greeting[0] != protocol_version) {
    throw Error(Status::bad_input,
                fmt::format("the board on {} does not speak version {} of the protocol",
                            port.path(), protocol_version),
                {}, remedy);
  }
  if (const std::string found = hexadecimal(greeting.substr(2)); found != design_id) {
    throw Error(Status::bad_input,
                fmt::format("the board on {} holds another design: its identifier is {}, and this "
                            "controller's is {}",
                            port.path(), found, design_id),
                {}, remedy);
  }
  number_ = greeting[1];
  has_greeted_ = true;
}

void Link::reset() {
  ++number_;
  exchange(Kind::reset, 0, {}, 0);
}

std::string Link::step(std::size_t count, const std::string& inputs, std::size_t answer_bytes) {
  ++number_;
  std::string answers = exchange(Kind::steps, count, inputs, answer_bytes);
  if (answers.size() == answer_bytes) return answers;
  throw Error(Status::failure, fmt::format("the board on {} answered with {} bytes, not {}",
                                           port_.path(), answers.size(), answer_bytes));
}

std::string Link::exchange(Kind kind, std::size_t count, const std::string& payload,
                           std::size_t reply_bytes) {
  const std::string header = {static_cast<char>(kind), static_cast<char>(number_),
                              static_cast<char>(count)};
  const std::string request = encode_frame(header + payload);
  const double on_wire =
      port_.seconds_for(request.size() + reply_header + reply_bytes + frame_overhead);
  const double deadline = monotonic_seconds() + iteration_limit_ + 4 * on_wire;
  const std::int64_t received_before = statistics_.bytes_received;
  ++statistics_.requests;
  do {
    port_.send(request, iteration_limit_);
    statistics_.bytes_sent += request.size();
    const Attempt attempt = await_reply(on_wire + slack_, deadline);
    if (attempt.reply) {
      slack_ = std::max(least_slack, slack_ * slack_decay);
      return payload_of(*attempt.reply);
    }
    ++(attempt.is_damaged ? statistics_.damaged : statistics_.timeouts);
    if (!attempt.is_damaged) slack_ = std::min(most_slack, 2 * slack_);
  } while (monotonic_seconds() < deadline);
  throw silence_error(statistics_.bytes_received > received_before);
}

// It ends once the line has been quiet for `seconds`. A reply to an earlier request is passed over.
Link::Attempt Link::await_reply(double seconds, double deadline) {
  Attempt attempt;
  do {
    const std::string bytes = port_.receive(seconds);
    if (bytes.empty()) break;
    statistics_.bytes_received += bytes.size();
    for (const char byte : bytes) {
      const std::optional<Frame> frame = decoder_.take(byte);
      if (!frame) continue;
      const std::string& body = frame->body;
      if (!frame->is_intact || body.size() < reply_header || status_of(body) == Reply::damaged) {
        attempt.is_damaged = true;
      } else if (status_of(body) < Reply::ok) {
        hears_itself_ = true;
      } else if (body[1] == static_cast<char>(number_)) {
        attempt.reply = body;
      }
    }
  } while (!attempt.reply && !attempt.is_damaged && monotonic_seconds() < deadline);
  return attempt;
}

std::string Link::payload_of(const std::string& reply) const {
  const std::string board = "the board on " + port_.path();
  switch (status_of(reply)) {
    case Reply::ok: return reply.substr(reply_header);
    case Reply::not_started:
      throw Error(Status::failure, board + " was reset, and has lost the controller's state", {},
                  "check its power and its cable");
    case Reply::out_of_order:
      throw Error(Status::failure, board + " is not at the step where this run left it", {},
                  "is another program using it?");
    default:
      throw Error(Status::failure, fmt::format("{} refused a request, with status 0x{}", board,
                                               hexadecimal(reply.substr(0, 1))));
  }
}

Error Link::silence_error(bool heard_something) const {
  const std::string& path = port_.path();
  if (hears_itself_) {
    return {Status::failure,
            path + " echoes what it is sent, and no board answers",
            {},
            "load the bitstream from 'stator fpga --board NAME'"};
  }
  if (heard_something) {
    return {Status::failure,
            fmt::format("{} has sent bytes for {:g} s, but no valid reply", path, iteration_limit_),
            {},
            has_greeted_ ? "the line is too noisy: check the cable, or lower --baud"
                         : fmt::format("was the bitstream built for {} baud?", port_.baud())};
  }
  if (has_greeted_) {
    return {Status::failure,
            fmt::format("the board on {} has stopped answering: nothing came for {:g} s", path,
                        iteration_limit_),
            {},
            "check its power and its cable"};
  }
  return {Status::failure,
          fmt::format("no board answers on {} within {:g} s", path, iteration_limit_),
          {},
          fmt::format("check that this is its UART (often the second port), and that it holds the "
                      "bitstream from 'stator fpga --board NAME --baud {}'",
                      port_.baud())};
}

}  // namespace stator::hil
