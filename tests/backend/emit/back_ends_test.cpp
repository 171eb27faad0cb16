// The Verilog under Icarus and the compiled C model must equal the in-process model, step by step,
// also after a fault. Many designs share one run of each tool.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <sstream>

#include "backend/circuit/pipeline.h"
#include "backend/emit/c_model.h"
#include "backend/emit/verilog.h"
#include "backend/lowering/lower.h"
#include "backend/lowering/random_design.h"
#include "support/files.h"
#include "support/process.h"

namespace stator::test {
namespace {

constexpr unsigned design_count = 40;
constexpr int run_length = 30;

struct Subject {
  circuit::Design design;
  circuit::Circuit circuit;
  spec::Spec spec;
  emit::Interface interface;
  std::vector<std::vector<Numbers>> runs;  // each from reset, with the model's answers
};

Subject make_subject(unsigned seed) {
  const std::vector<int> widths = {1, 3, 8, 12, 31, 63, 64, 5, 256, 9};
  Subject subject{DesignMaker(seed, widths[seed % widths.size()]).make()};
  subject.circuit = lowering::lower(subject.design);
  emit::Interface& interface = subject.interface;
  interface.top = fmt::format("design{}", seed);
  interface.latency = seed % 3 == 0 ? static_cast<int>(seed % 4) + 1 : 0;
  interface.reset = {seed % 4 == 1, seed % 7 < 2};
  interface.finite = static_cast<bool>(subject.design.finished);
  for (const circuit::DesignPort& port : subject.design.ports) {
    interface.ports.push_back({port.name, port.name, port.role, port.width, port.is_signed});
    subject.spec.variables.push_back({port.name, port.role});
  }
  Dice dice(seed);
  for (const bool any_pattern : {true, false}) {
    circuit::Model model(subject.circuit);
    std::vector<Numbers>& run = subject.runs.emplace_back();
    for (int step = 0; step < run_length; ++step) {
      run.push_back(
          step_model(model, subject.design, random_inputs(subject.design, dice, any_pattern)));
    }
  }
  return subject;
}

const std::vector<Subject>& subjects() {
  static const std::vector<Subject> all = [] {
    std::vector<Subject> made;
    for (unsigned seed = 0; seed < design_count; ++seed) made.push_back(make_subject(seed));
    return made;
  }();
  return all;
}

// What a bench prints: for each step the flags and then each output's bits.
std::string expected_lines(const Subject& subject) {
  const std::vector<emit::Port>& ports = subject.interface.ports;
  std::string text;
  for (const std::vector<Numbers>& run : subject.runs) {
    for (const Numbers& numbers : run) {
      text += fmt::format("{} {}{}", subject.interface.top, numbers[ports.size()].get_str(),
                          numbers.back().get_str());
      for (std::size_t i = 0; i < ports.size(); ++i) {
        if (!ports[i].is_output()) continue;
        const std::string bits = circuit::wrap(numbers[i], ports[i].width, false).get_str(2);
        text += " " + std::string(ports[i].width - bits.size(), '0') + bits;
      }
      text += '\n';
    }
  }
  return text;
}

void expect_lines(const std::string& printed) {
  for (const Subject& subject : subjects()) {
    std::istringstream all(printed), expected(expected_lines(subject));
    std::string line, wanted;
    for (int step = 0; std::getline(expected, wanted); ++step) {
      while (std::getline(all, line) && !line.starts_with(subject.interface.top + " ")) continue;
      ASSERT_EQ(line, wanted) << "step " << step;
    }
  }
}

// Steps, with idle cycles of noise between them.
std::string verilog_stimulus(const Subject& subject) {
  const std::vector<emit::Port>& ports = subject.interface.ports;
  Dice dice(1);
  std::string text;
  const auto cycle = [&](bool resets, bool steps, const Numbers& numbers) {
    text += fmt::format("reset = {:d}; step = {:d};", resets, steps);
    for (std::size_t i = 0; i < ports.size(); ++i) {
      if (ports[i].is_output()) continue;
      text += fmt::format(" {} = {};", ports[i].port,
                          emit::verilog_literal(numbers[i], ports[i].width, false));
    }
    text += " cycle;\n";
  };
  const auto noise = [&] { return random_inputs(subject.design, dice, true); };
  for (const std::vector<Numbers>& run : subject.runs) {
    cycle(true, dice.one_in(2), noise());
    for (const Numbers& numbers : run) {
      while (dice.one_in(4)) cycle(false, false, noise());
      cycle(false, true, numbers);
    }
    // These steps are still in flight when the reset comes, so none of them may be answered.
    for (int i = 0; i < subject.interface.latency; ++i)
      cycle(false, &run != &subject.runs.back(), noise());
  }
  return text;
}

std::string verilog_bench(const Subject& subject) {
  const emit::Interface& interface = subject.interface;
  std::string wires, links, format, shown;
  for (const emit::Port& port : interface.ports) {
    wires += fmt::format("{} [{}:0] {};\n", port.is_output() ? "wire" : "reg", port.width - 1,
                         port.port);
    links += fmt::format(", .{0}({0})", port.port);
    if (port.is_output()) format += " %b";
    if (port.is_output()) shown += ", " + port.port;
  }
  return fmt::format(R"(module bench_{0};
reg clk = 0, reset, step; wire done, fault, finished{1};
{2}{0} dut(.clk(clk), .{3}({4}reset), .step(step), .step_done(done), .env_fault(fault){5}{6});
task cycle; begin
  #1 if (!reset && done !== 1'b0) $display("{0} %b%b{7}", fault, finished{8});
  clk = 1; #1 clk = 0;
end endtask
initial begin
{9}end
endmodule
)",
                     interface.top, interface.finite ? "" : "; assign finished = 0", wires,
                     interface.reset.port(), interface.reset.active_low ? "!" : "",
                     interface.finite ? ", .finished(finished)" : "", links, format, shown,
                     verilog_stimulus(subject));
}

std::vector<std::string> write_sources(const ScratchFolder& folder) {
  std::vector<std::string> files;
  for (const Subject& subject : subjects()) {
    const circuit::Circuit staged = pipeline(subject.circuit, subject.interface.latency).circuit;
    for (const emit::VerilogModule& module :
         write_verilog(staged, subject.interface, subject.spec)) {
      files.push_back(module.name + ".v");
      write_file(folder.path() / files.back(), module.text);
    }
  }
  return files;
}

// Runs a tool that must succeed and have nothing to complain of.
std::string run_quietly(const ScratchFolder& folder, std::vector<std::string> arguments,
                        const std::vector<std::string>& files = {}) {
  arguments.insert(arguments.end(), files.begin(), files.end());
  const ProcessResult result = run_process({arguments, folder.path()});
  EXPECT_EQ(result.status, 0) << arguments[0];
  EXPECT_EQ(result.errors.substr(0, 3000), "") << arguments[0];
  return result.output;
}

TEST(Verilog, EqualsTheModel) {
  const ScratchFolder folder;
  std::string benches;
  for (const Subject& subject : subjects()) benches += verilog_bench(subject);
  write_file(folder.path() / "benches.v", benches);
  run_quietly(folder, {"iverilog", "-g2005", "-Wall", "-o", "run", "benches.v"},
              write_sources(folder));
  expect_lines(run_quietly(folder, {"vvp", "-n", "run"}));
}

TEST(Verilog, PassesLintAndHasNoLatchOrDivider) {
  const ScratchFolder folder;
  const std::vector<std::string> files = write_sources(folder);
  run_quietly(folder, {"verilator", "--lint-only", "-Wall", "-Wno-MULTITOP"}, files);
  const char* script = "proc; check -assert; select -assert-none t:$dlatch t:$div t:$mod";
  run_quietly(folder, {"yosys", "-q", "-p", script}, files);
}

std::string c_initialiser(const Integer& number, const emit::Port& port) {
  if (port.width <= 64) return number.get_str() + (number < 0 ? "" : "u");
  std::string limbs;
  for (int bit = 0; bit < port.width; bit += 32) {
    limbs += circuit::wrap(number >> bit, 32, false).get_str() + "u,";
  }
  return "{" + limbs + "}";
}

std::string c_bench(const Subject& subject) {
  const std::vector<emit::Port>& ports = subject.interface.ports;
  std::string rows, shown;
  for (const std::vector<Numbers>& run : subject.runs) {
    for (const Numbers& numbers : run) {
      rows += "{";
      for (std::size_t i = 0; i < ports.size(); ++i) {
        const bool is_least = numbers[i] == -power_of_two(63) && ports[i].width == 64;
        if (ports[i].is_output()) continue;
        rows += (is_least ? "INT64_MIN" : c_initialiser(numbers[i], ports[i])) + ",";
      }
      rows += "},\n";
    }
  }
  for (const emit::Port& port : ports) {
    if (!port.is_output()) continue;
    shown += fmt::format(port.width > 64 ? fmt::runtime("show_limbs(out.{}, {});")
                                         : fmt::runtime("show((uint64_t)out.{}, {});"),
                         port.port, port.width);
  }
  return fmt::format(R"({{
  static const {0}_inputs rows[] = {{{1}}};
  {0}_state state;
  {0}_outputs out;
  for (unsigned i = 0; i < sizeof rows / sizeof *rows; ++i) {{
    if (i % {2} == 0) {0}_reset(&state);
    {0}_step(&state, &rows[i], &out);
    printf("{0} %d%d", out.env_fault, {3});
    {4} putchar('\n');
  }}
}}
)",
                     subject.interface.top, rows, run_length,
                     subject.interface.finite ? "out.finished" : "0", shown);
}

TEST(CModel, EqualsTheModelWithoutUndefinedBehaviour) {
  const ScratchFolder folder;
  std::string headers, benches;
  for (const Subject& subject : subjects()) {
    const std::string file = subject.interface.top + ".h";
    write_file(folder.path() / file,
               write_c_model(subject.circuit, subject.interface, subject.spec));
    headers += "#include \"" + file + "\"\n";
    benches += c_bench(subject);
  }
  write_file(folder.path() / "main.c", headers + R"(#include <stdio.h>
static void show(uint64_t bits, int width) {
  for (putchar(' '); width-- > 0;) putchar('0' + (int)(bits >> width & 1));
}
static void show_limbs(const uint32_t *limbs, int width) {
  for (putchar(' '); width-- > 0;) putchar('0' + (int)(limbs[width / 32] >> width % 32 & 1));
}
int main(void) {
)" + benches + "}\n");
  const std::vector<std::string> strict = {"-Wall", "-Wextra", "-pedantic", "-Wconversion",
                                           "main.c"};
  run_quietly(folder, {"g++", "-std=c++11", "-fsyntax-only"}, strict);
  run_quietly(folder, {"gcc", "-std=c99", "-fsanitize=undefined", "-o", "run"}, strict);
  expect_lines(run_quietly(folder, {(folder.path() / "run").string()}));
}

}  // namespace
}  // namespace stator::test
