// The Verilog under Icarus Verilog, the second opinion. It has four-valued logic, so it also shows
// an output that is x or z. The testbench takes a line of hexadecimal numbers for each cycle.
#include <fmt/core.h>

#include <sstream>

#include "run/sim/cache.h"
#include "run/sim/engines.h"
#include "run/sim/line_channel.h"
#include "run/sim/pin_device.h"
#include "support/limits.h"

namespace stator::sim {

namespace {

constexpr std::string_view answer_mark = "@stator";
// Less than a pipe holds, so that neither side waits to write while the other does.
constexpr std::size_t icarus_burst_bytes = 3000;
constexpr int icarus_silence_seconds = 30;

// The third bit of a line's first number asks for the answers so far.
SourceFile icarus_testbench(const trace::Layout& layout) {
  std::string wires, links, in_formats, inputs, out_formats, outputs;
  int fields = 1;
  for (std::size_t i = 0; i < layout.ports().size(); ++i) {
    const trace::Port& port = layout.ports()[i];
    wires +=
        fmt::format("  {} [{}:0] p{};\n", port.is_output() ? "wire" : "reg", port.width - 1, i);
    links += fmt::format(", p{}", i);
    (port.is_output() ? out_formats : in_formats) += " %h";
    (port.is_output() ? outputs : inputs) += fmt::format(", p{}", i);
    fields += port.is_output() ? 0 : 1;
  }
  return {"(testbench)", fmt::format(R"(module stator__bench;
  reg clk = 0;
  reg [2:0] control;
  wire [3:0] status;
{}  {} pins (clk, control[1:0], status{});
  initial begin
    while ($fscanf(32'h8000_0000, " %h{}", control{}) == {}) begin
      #1 $display("{} %b{}", status{});
      if (control[2]) $fflush(32'h8000_0001);
      clk = 1;
      #1 clk = 0;
    end
    $finish(0);
  end
endmodule
)",
                                     wires, wrapper_name, links, in_formats, inputs, fields,
                                     answer_mark, out_formats, outputs)};
}

std::filesystem::path compile_for_icarus(const package::Package& package) {
  std::vector<SourceFile> sources = package::verilog_sources(package);
  sources.push_back(pin_wrapper(package.manifest));
  sources.push_back(icarus_testbench(layout_of(package.manifest)));
  std::vector<std::string> ingredients = {program_stamp("iverilog", "iverilog")};
  for (const SourceFile& source : sources) ingredients.push_back(source.text);
  return cached("icarus", ingredients, [&](const std::filesystem::path& folder) {
    const Stage stage("compiling the Verilog with Icarus Verilog");
    // It passes the names of its temporary files through a shell, so they must be plain.
    std::vector<std::string> arguments = {"env", "TMP=.",         "TMPDIR=.", "iverilog", "-g2005",
                                          "-s",  "stator__bench", "-o",       "bench.vvp"};
    for (std::string& name : stage_sources(sources, folder)) arguments.push_back(std::move(name));
    const ProcessResult result = run_process({arguments, folder, {}, "iverilog"});
    if (result.status != 0) throw rejection("Icarus Verilog", result.errors, sources);
    return "bench.vvp";
  });
}

class IcarusDevice final : public PinDevice {
 public:
  explicit IcarusDevice(const package::Package& package)
      : PinDevice(layout_of(package.manifest), package.manifest.latency),
        simulator_({{"vvp", "-n", compile_for_icarus(package)}, {}, {}, "iverilog"}) {}

 private:
  void clock(trace::Frames& cycles) override {
    for (std::size_t first = 0; first < cycles.size();) {
      std::string lines;
      std::size_t end = first;
      for (bool is_last = false; !is_last; ++end) {
        is_last = end + 1 == cycles.size() || lines.size() > icarus_burst_bytes;
        append_line(lines, cycles[end], is_last);
      }
      simulator_.send(lines);
      for (; first < end; ++first) read_answer(cycles[first]);
    }
  }

  void append_line(std::string& lines, const trace::Word* cycle, bool is_last) const {
    lines += static_cast<char>('0' + cycle[0] + (is_last ? 4 : 0));
    for (const trace::Port& port : layout().ports()) {
      if (port.is_output()) continue;
      lines += ' ';
      for (int digit = (port.width - 1) / 4; digit >= 0; --digit) {
        lines += "0123456789abcdef"[cycle[port.offset + digit / 16] >> (digit % 16 * 4) & 15];
      }
    }
    lines += '\n';
  }

  void read_answer(trace::Word* cycle) {
    std::istringstream fields(next_answer());
    std::string field;
    fields >> field;
    cycle[0] = 0;
    for (const char bit : field) cycle[0] = cycle[0] << 1 | (bit == '1');
    if (field.find_first_not_of("01") != std::string::npos) cycle[0] |= trace::flag::undefined;
    for (const trace::Port& port : layout().ports()) {
      if (!port.is_output()) continue;
      fields >> field;
      Integer number;
      const bool is_defined = number.set_str(field, 16) == 0;
      if (!is_defined) cycle[0] |= trace::flag::undefined;
      port.set_number(cycle, is_defined ? number : Integer(0));
    }
  }

  std::string next_answer() {
    while (simulator_.is_ready(1000 * icarus_silence_seconds)) {
      const std::optional<std::string> line = simulator_.receive();
      if (!line) throw Error(Status::failure, "Icarus Verilog stopped before the end of the run");
      const std::size_t mark = line->find(answer_mark);
      if (mark != std::string::npos) return line->substr(mark + answer_mark.size());
      note("the Verilog prints: " + *line);
    }
    throw Error(Status::failure,
                fmt::format("Icarus Verilog gave no answer for {} seconds", icarus_silence_seconds),
                {}, "the Verilog may have a combinational loop that never settles");
  }

  LineChannel simulator_;
};

}  // namespace

std::unique_ptr<Device> make_icarus_device(const package::Package& package) {
  return std::make_unique<IcarusDevice>(package);
}

}  // namespace stator::sim
