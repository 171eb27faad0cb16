#include "run/sim/verilator.h"

#include <algorithm>

#include "run/sim/cache.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/process.h"
#include "support/resource.h"

namespace stator::sim {

namespace {

using Arguments = std::vector<std::string>;

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// Verilator 5.006 has wrong-code bugs in the optimisation that is turned off here.
const Arguments verilator_flags = {"--cc",
                                   "--prefix",
                                   "Vtop",
                                   "--Mdir",
                                   "model",
                                   "--flatten",
                                   "--no-timing",
                                   "--x-initial",
                                   "unique",
                                   "-Wno-fatal",
                                   "-Wno-lint",
                                   "-Wno-style",
                                   "-fno-const-bit-op-tree"};
const Arguments compiler_flags = {"-std=c++17",
                                  "-w",
                                  "-pipe",
                                  "-pthread",
                                  "-fPIC",
                                  "-fvisibility=hidden",
                                  "-fcf-protection=none",
                                  "-DVL_TIME_CONTEXT"};
constexpr const char* prelude_text = "#include \"verilated.h\"\n";

// `verilator` itself is a Perl script that passes its arguments through a shell.
std::string verilator_program() {
  return find_program("verilator_bin") ? "verilator_bin" : "verilator";
}

Arguments toolchain_stamp() {
  return Arguments{program_stamp(verilator_program(), "verilator"), program_stamp("g++", "g++")} +
         compiler_flags;
}

Arguments include_flags() {
  std::string root =
      run_tool({{verilator_program(), "--getenv", "VERILATOR_ROOT"}, {}, {}, "verilator"}).output;
  root.erase(root.find_last_not_of('\n') + 1);
  return {"-I" + root + "/include", "-I" + root + "/include/vltstd"};
}

void run_compiler(const Arguments& arguments, const std::filesystem::path& folder) {
  run_tool({Arguments{"g++"} + compiler_flags + include_flags() + arguments, folder, {}, "g++"});
}

std::string runtime_source() { return std::string(resources().at("sim/verilated_runtime.cpp")); }

// It is not optimised, which halves the first wait: models spend their time in their own code.
std::filesystem::path runtime_object(bool& is_fresh) {
  return cached("runtime", toolchain_stamp() + Arguments{runtime_source()},
                [&](const std::filesystem::path& folder) {
                  const Stage stage("compiling Verilator's runtime");
                  is_fresh = true;
                  write_file(folder / "runtime.cpp", runtime_source());
                  run_compiler({"-ffunction-sections", "-c", "runtime.cpp"}, folder);
                  return "runtime.o";
                });
}

// Reading Verilator's headers is most of the work of compiling a small model.
std::filesystem::path precompiled_prelude() {
  return cached("headers", toolchain_stamp(), [](const std::filesystem::path& folder) {
    const Stage stage("compiling Verilator's headers");
    write_file(folder / "prelude.h", prelude_text);
    run_compiler({"-O2", "prelude.h"}, folder);
    return "prelude.h.gch";
  });
}

// The model and the harness as one unit, so that Verilator's headers are read once.
std::string single_unit(const std::filesystem::path& model_folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(model_folder)) {
    if (entry.path().extension() == ".cpp") names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  std::string text;
  for (const std::string& name : names) text += "#include \"" + name + "\"\n";
  return text + "#include \"harness.cpp\"\n";
}

std::filesystem::path build_model(const VerilatorJob& job, const std::filesystem::path& folder) {
  const Stage stage("compiling the Verilog with Verilator");
  const ProcessResult translated =
      run_process({Arguments{verilator_program(), "--top-module", job.top} + verilator_flags +
                       job.flags + stage_sources(job.sources, folder),
                   folder,
                   {},
                   "verilator"});
  if (translated.status != 0) throw rejection("Verilator", translated.errors, job.sources);

  for (const SourceFile& header : job.headers) {
    write_file(folder / std::filesystem::path(header.path).filename(), header.text);
  }
  write_file(folder / "harness.cpp", job.harness);
  write_file(folder / "unit.cpp", single_unit(folder / "model"));
  write_file(folder / "prelude.h", prelude_text);
  bool is_first_model = false;
  const std::filesystem::path runtime = runtime_object(is_first_model);
  // Precompiling pays from the second model on. The compiler reads the text if it has no link.
  std::error_code ignored;
  if (!is_first_model) create_symlink(precompiled_prelude(), folder / "prelude.h.gch", ignored);
  Arguments arguments = {"-O2",   "-Imodel", "-include", "prelude.h", "unit.cpp",
                         runtime, "-o",      "result",   "-s",        "-Wl,--gc-sections"};
  if (job.is_library) arguments.emplace_back("-shared");
  run_compiler(arguments, folder);
  return "result";
}

}  // namespace

std::filesystem::path verilate(const VerilatorJob& job) {
  Arguments ingredients = toolchain_stamp() + verilator_flags + job.flags +
                          Arguments{runtime_source(), job.top, job.harness};
  for (const SourceFile& source : job.sources) ingredients.push_back(source.text);
  for (const SourceFile& header : job.headers) ingredients.push_back(header.path + header.text);
  return cached(job.is_library ? "library" : "program", ingredients,
                [&](const std::filesystem::path& folder) { return build_model(job, folder); });
}

}  // namespace stator::sim
