// Frames on a serial line: flags, escapes and a CRC-32. docs/protocol.md gives the format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace stator::hil {

constexpr std::size_t frame_overhead = 8;  // the flags and the checksum

std::uint32_t crc32(std::string_view bytes);

std::string encode_frame(std::string_view body);

struct Frame {
  bool is_intact = false;
  std::string body;  // without the checksum
};

class FrameDecoder {
 public:
  // The frame that this byte ends, if any. What is too short to have been one is dropped.
  std::optional<Frame> take(char byte);

 private:
  std::string bytes_;
  bool is_escaped_ = false;
};

}  // namespace stator::hil
