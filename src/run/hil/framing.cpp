#include "run/hil/framing.h"

#include <utility>

namespace stator::hil {
namespace {

constexpr char flag_byte = 0x7E, escape_byte = 0x7D, escape_flip = 0x20;
constexpr std::size_t checksum_bytes = 4, longest_runt = 2, longest_frame = 1 << 20;
constexpr std::uint32_t crc_polynomial = 0xEDB88320;

std::string checksum_of(std::string_view body) {
  const std::uint32_t crc = crc32(body);
  std::string bytes;
  for (std::size_t i = 0; i < checksum_bytes; ++i) bytes += static_cast<char>(crc >> 8 * i);
  return bytes;
}

}  // namespace

std::uint32_t crc32(std::string_view bytes) {
  std::uint32_t crc = ~std::uint32_t{0};
  for (const char byte : bytes) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) != 0 ? crc_polynomial : 0);
  }
  return ~crc;
}

// With two flags at each end, the loss of one byte never leaves the receiver waiting.
std::string encode_frame(std::string_view body) {
  std::string line(2, flag_byte);
  for (const char byte : std::string(body) + checksum_of(body)) {
    if (byte == flag_byte || byte == escape_byte) {
      line += escape_byte;
      line += static_cast<char>(byte ^ escape_flip);
    } else {
      line += byte;
    }
  }
  return line.append(2, flag_byte);
}

std::optional<Frame> FrameDecoder::take(char byte) {
  const bool was_escaped = std::exchange(is_escaped_, byte == escape_byte);
  if (byte == escape_byte) return std::nullopt;
  if (byte != flag_byte) {
    if (was_escaped) byte ^= escape_flip;
    if (bytes_.size() < longest_frame) bytes_ += byte;
    return std::nullopt;
  }
  std::string body = std::exchange(bytes_, {});
  if (body.size() <= longest_runt) return std::nullopt;
  if (body.size() <= checksum_bytes) return Frame{};
  const std::string checksum = body.substr(body.size() - checksum_bytes);
  body.resize(body.size() - checksum_bytes);
  return Frame{checksum == checksum_of(body), body};
}

}  // namespace stator::hil
