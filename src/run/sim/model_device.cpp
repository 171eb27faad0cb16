// The in-process model as a device.
#include "run/sim/engines.h"
#include "run/stimulus/frame_model.h"

namespace stator::sim {

namespace {

class ModelDevice final : public Device {
 public:
  ModelDevice(const circuit::Circuit& circuit, trace::Layout layout)
      : model_(circuit), layout_(std::move(layout)) {}

  void reset() override { model_.reset(); }
  void run(trace::Frames& frames) override {
    for (std::size_t i = 0; i < frames.size(); ++i)
      stimulus::step_model(model_, layout_, frames[i]);
  }
  std::optional<std::string> state() override { return model_.state(); }

 private:
  circuit::Model model_;
  trace::Layout layout_;
};

}  // namespace

trace::Layout layout_of(const emit::Interface& interface) {
  std::vector<trace::Port> ports;
  for (const emit::Port& port : interface.ports) {
    ports.push_back({port.role, port.width, port.is_signed, port.scale});
  }
  return trace::Layout(std::move(ports));
}

std::unique_ptr<Device> make_model_device(const circuit::Circuit& circuit,
                                          const trace::Layout& layout) {
  return std::make_unique<ModelDevice>(circuit, layout);
}

std::unique_ptr<Device> make_model_device(const package::Package& package) {
  return make_model_device(package.circuit, layout_of(package.manifest));
}

}  // namespace stator::sim
