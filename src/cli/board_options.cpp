#include "cli/board_options.h"

#include <algorithm>

#include "run/fpga/board.h"
#include "run/hil/serial_port.h"
#include "support/text.h"

namespace stator::cli {

void add_baud_option(Arguments& arguments, std::optional<int>& baud) {
  const auto assign = [&baud](const std::string& text) {
    const std::vector<std::string> rates = hil::baud_rates();
    refuse_usage(std::find(rates.begin(), rates.end(), text) == rates.end(),
                 "--baud takes " + listed(rates, "or") + ", not '" + text + "'");
    baud = std::stoi(text);
  };
  arguments.custom("--baud", "RATE", assign, "The rate of the board's serial line").default_text =
      std::to_string(fpga::default_baud);
}

void refuse_usage(bool is_wrong, const std::string& message, const std::string& remedy) {
  if (is_wrong) throw Error(Status::bad_input, message, {}, remedy);
}

}  // namespace stator::cli
