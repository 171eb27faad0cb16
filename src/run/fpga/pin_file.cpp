#include "run/fpga/pin_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "support/files.h"
#include "support/text.h"

namespace stator::fpga {
namespace {

constexpr std::size_t largest_pin_file = 1 << 20, most_named_bits = 8;

std::vector<std::string> bits_of(const delivery::Module& module) {
  std::vector<std::string> bits;
  for (const delivery::Pin& pin : module.pins) {
    for (int i = 0; i < pin.width; ++i) {
      bits.push_back(pin.width == 1 ? pin.name : fmt::format("{}[{}]", pin.name, i));
    }
  }
  return bits;
}

struct Assignment {
  std::string bit, pin;
  bool may_be_unknown = false;
};

// Nothing for a line that is not a set_frequency. A controller has one clock, so a rate for any
// other net would be met unchecked.
std::optional<double> parse_frequency(const std::string& line, const Place& place) {
  std::istringstream words(line.substr(0, line.find('#')));
  std::string word, net;
  double mhz = 0;
  if (!(words >> word) || word != "set_frequency") return std::nullopt;
  if (!(words >> net >> mhz) || words >> word || mhz < 0.001 || mhz > 10'000) {
    throw Error(Status::bad_input, "this line gives no clock a rate", place,
                "write it in MHz, as in: set_frequency clk 48");
  }
  if (net == "clk" || net.starts_with("clk$")) return mhz;
  warn(fmt::format("'{}' is not the clock, so this rate is not checked", net), place,
       "the clock is 'clk'");
  return std::nullopt;
}

// Nothing for a line that is not a set_io.
std::optional<Assignment> parse_assignment(const std::string& line, const Place& place) {
  std::istringstream words(line.substr(0, line.find('#')));
  std::string word;
  if (!(words >> word) || word == "set_frequency") return std::nullopt;
  const bool is_set_io = word == "set_io";
  Assignment assignment;
  std::vector<std::string> operands;
  while (words >> word) {
    if (word == "-nowarn") assignment.may_be_unknown = true;
    if (word == "-pullup" || word == "-pullup_resistor") {
      words >> word;
    } else if (!word.starts_with('-')) {
      operands.push_back(word);
    }
  }
  if (!is_set_io || operands.size() != 2) {
    throw Error(Status::bad_input, "this line gives no port a pin", place,
                "write it as in: set_io clk 21");
  }
  assignment.bit = operands[0];
  assignment.pin = operands[1];
  return assignment;
}

}  // namespace

PinFile read_pin_file(const std::string& path, const delivery::Module& module) {
  const auto file = std::make_shared<const SourceFile>(
      SourceFile{path, plain_text(decode_text(read_input(path, largest_pin_file)))});
  const std::vector<std::string> bits = bits_of(module);
  std::set<std::string> placed;
  std::map<std::string, std::string> owners;
  std::istringstream lines(file->text);
  std::size_t offset = 0;
  std::optional<double> clock_mhz;
  for (std::string line; std::getline(lines, line); offset += line.size() + 1) {
    const Place place{file, offset, line.size()};
    clock_mhz = std::max(clock_mhz, parse_frequency(line, place));
    const std::optional<Assignment> assignment = parse_assignment(line, place);
    if (!assignment) continue;
    const auto& [bit, pin, may_be_unknown] = *assignment;
    if (std::find(bits.begin(), bits.end(), bit) == bits.end()) {
      if (may_be_unknown) continue;
      warn(fmt::format("{} has no port '{}'", module.name, bit), place, did_you_mean(bit, bits));
    } else if (!placed.insert(bit).second) {
      throw Error(Status::bad_input, fmt::format("'{}' has a pin already", bit), place);
    } else if (const auto [owner, is_free] = owners.emplace(pin, bit); !is_free) {
      throw Error(Status::bad_input, fmt::format("pin {} is taken by '{}'", pin, owner->second),
                  place);
    }
  }

  std::vector<std::string> missing = bits;
  std::erase_if(missing, [&](const std::string& bit) { return placed.contains(bit); });
  if (missing.empty()) return {file->text, clock_mhz};
  const std::string remedy = fmt::format("add a line for each, as in: set_io {} PIN", missing[0]);
  if (const std::size_t count = missing.size(); count > most_named_bits) {
    missing.resize(most_named_bits);
    missing.push_back(fmt::format("{} more", count - most_named_bits));
  }
  throw Error(Status::bad_input, fmt::format("{} gives no pin to {}", path, listed(missing)), {},
              remedy);
}

}  // namespace stator::fpga
