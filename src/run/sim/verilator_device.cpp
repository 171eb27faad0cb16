// The Verilog under Verilator: a generated testbench on sim/testbench.h, loaded into this process.
#include <dlfcn.h>
#include <fmt/core.h>

#include "run/sim/engines.h"
#include "run/sim/pin_device.h"
#include "run/sim/verilator.h"
#include "support/resource.h"

namespace stator::sim {

namespace {

std::string verilator_testbench(const trace::Layout& layout) {
  std::string drives, samples;
  for (std::size_t i = 0; i < layout.ports().size(); ++i) {
    const trace::Port& port = layout.ports()[i];
    if (port.is_output()) {
      samples += fmt::format("    sample<{}, {}>(top.p{}, cycle + {});\n", port.width,
                             port.is_signed, i, port.offset);
    } else {
      drives += fmt::format("    drive<{}>(top.p{}, cycle + {});\n", port.width, i, port.offset);
    }
  }
  return fmt::format(R"(#include "Vtop.h"
#include "Vtop___024root.h"
#include "testbench.h"

using namespace testbench;

struct Pins {{
  static constexpr std::size_t stride = {};
  // eval() would also tend the message queues of threads, of which there are none.
  static void settle(Vtop& top) {{ Vtop___024root___eval(top.rootp); }}
  static void drive_all(Vtop& top, const Word* cycle) {{
{}  }}
  static void sample_all(const Vtop& top, Word* cycle) {{
{}  }}
}};

using ControllerBench = Bench<Vtop, Pins>;
STATOR_TESTBENCH(ControllerBench)
)",
                     layout.stride(), drives, samples);
}

class VerilatorDevice final : public PinDevice {
 public:
  explicit VerilatorDevice(const package::Package& package)
      : PinDevice(layout_of(package.manifest), package.manifest.latency) {
    VerilatorJob job{.top = wrapper_name,
                     .sources = package::verilog_sources(package),
                     .headers = {{"testbench.h", std::string(resources().at("sim/testbench.h"))}},
                     .harness = verilator_testbench(layout()),
                     .is_library = true};
    job.sources.push_back(pin_wrapper(package.manifest));
    load(verilate(job));
  }
  ~VerilatorDevice() override { close_(bench_); }

  std::optional<std::string> state() override {
    std::size_t size = 0;
    const void* bytes = guarded([&] { return state_(bench_, &size); });
    return std::string(static_cast<const char*>(bytes), size);
  }

 private:
  template <class Call>
  static auto guarded(const Call& call) -> decltype(call()) {
    try {
      return call();
    } catch (const std::runtime_error& error) {
      throw Error(Status::failure, fmt::format("the Verilated model stopped: {}", error.what()));
    }
  }

  // The library stays loaded, since Verilator's runtime leaves destructors behind for the exit.
  void load(const std::filesystem::path& path) {
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    const auto find = [&]<class Function>(Function*& function, const char* name) {
      function = library == nullptr ? nullptr : reinterpret_cast<Function*>(dlsym(library, name));
      if (function != nullptr) return;
      throw Error(Status::failure, fmt::format("cannot load the Verilated model: {}", dlerror()),
                  {}, "delete that file, or set STATOR_CACHE to a folder whose programs may run");
    };
    void* (*open_bench)() = nullptr;
    find(open_bench, "stator_open");
    find(close_, "stator_close");
    find(run_, "stator_run");
    find(state_, "stator_state");
    bench_ = guarded(open_bench);
  }

  void clock(trace::Frames& cycles) override {
    guarded([&] { run_(bench_, cycles[0], cycles.size()); });
  }

  void* bench_ = nullptr;
  void (*close_)(void*) = nullptr;
  void (*run_)(void*, void*, std::size_t) = nullptr;
  const void* (*state_)(void*, std::size_t*) = nullptr;
};

}  // namespace

std::unique_ptr<Device> make_verilator_device(const package::Package& package) {
  return std::make_unique<VerilatorDevice>(package);
}

}  // namespace stator::sim
