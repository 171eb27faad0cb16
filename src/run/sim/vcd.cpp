// Value change dumps (IEEE 1364, section 18). A step is one clock period of 10 ns, with no idle
// cycles and no latency, so that outputs stand under the inputs that they answer.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "backend/circuit/circuit.h"
#include "run/sim/recorder.h"
#include "verify/trace/cell.h"
#include "verify/trace/output_file.h"

namespace stator::sim {

namespace {

std::string vcd_name(std::string name) {
  std::erase(name, ']');
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c <= ' ' || c == '[' || c == '$'; }, '_');
  return name;
}

std::string vcd_bits(const Integer& number, int width) {
  const std::string digits = circuit::wrap(number, width, false).get_str(2);
  return width == 1 ? digits : "b" + digits + " ";
}

class VcdRecorder final : public Recorder {
 public:
  VcdRecorder(const TraceFormat& format, const std::string& path)
      : file_(path), has_flags_(format.layout != nullptr), is_finite_(format.spec.finite) {
    text_ = "$version Stator $end\n$timescale 1ns $end\n";
    text_ += fmt::format("$scope module {} $end\n", vcd_name(format.spec.name));
    for (const spec::Variable& each : format.spec.variables) own_names_.insert(each.name);
    const auto control = [&](const std::string& name) {
      declare("wire", 1, own_names_.contains(name) ? name + "__pin" : name);
    };
    control("clk");
    if (has_flags_) control("env_fault");
    if (has_flags_ && is_finite_) control("finished");
    for (std::size_t i = 0; i < format.spec.variables.size(); ++i) declare_variable(format, i);
    text_ += fmt::format("$scope module {} $end\n", fresh_name("requirements", false));
    own_names_.clear();
    used_names_.clear();
    for (const monitor::RequirementState& requirement : format.requirements) {
      declare("wire", 1, requirement.label + "_open");
      declare("wire", 1, requirement.label + "_broken");
    }
    text_ += "$upscope $end\n$upscope $end\n$enddefinitions $end\n";
  }

  // The signals come in the order of their declarations.
  void add(const Sample& sample) override {
    text_ += fmt::format("#{}\n", time_);
    next_ = 0;
    put_bit(true);
    if (has_flags_) put_bit((sample.flags & trace::flag::env_fault) != 0);
    if (has_flags_ && is_finite_) put_bit((sample.flags & trace::flag::finished) != 0);
    for (std::size_t i = 0; i < ports_.size(); ++i) {
      const std::optional<trace::Port>& port = ports_[i];
      if (!port || port->scale != 1) put(fmt::format("r{} ", sample.row[i].get_d()));
      if (port) put(vcd_bits(Integer(sample.row[i] * port->scale), port->width));
    }
    put_standings(sample.standings);
    text_ += fmt::format("#{}\n", time_ + 5);
    next_ = 0;
    put_bit(false);
    time_ += 10;
    file_.write(text_);
    text_.clear();
  }

  // What the loop decides shows after the last step.
  void finish(const monitor::Verdict& verdict) override {
    std::vector<monitor::Standing> standings;
    for (const auto& requirement : verdict.requirements) standings.push_back(requirement.standing);
    text_ += fmt::format("#{}\n", time_);
    next_ = signals_.size() - 2 * standings.size();
    put_standings(standings);
    file_.write(text_);
    file_.commit();
  }

 private:
  struct Signal {
    std::string code, value;
  };

  // A scaled value is shown as a real number, and the port's own bits beside it.
  void declare_variable(const TraceFormat& format, std::size_t index) {
    const spec::Variable& variable = format.spec.variables[index];
    const std::optional<trace::Port>& port =
        ports_.emplace_back(format.layout != nullptr ? format.layout->ports()[index]
                                                     : trace::port_of_type(variable.type));
    const bool is_real = !port || port->scale != 1;
    if (is_real) declare("real", 64, variable.name, true);
    if (port) {
      declare(port->is_signed && port->width > 1 ? "integer" : "wire", port->width,
              variable.name + (is_real ? "__bits" : ""), !is_real);
    }
  }

  // A variable keeps its own name, so one that was made up gives way.
  std::string fresh_name(const std::string& wanted, bool is_variable) {
    const std::string stem = vcd_name(wanted);
    std::string name = stem;
    const auto is_taken = [&] {
      return used_names_.contains(name) ||
             (own_names_.contains(name) && !(is_variable && name == wanted));
    };
    for (int count = 2; is_taken(); ++count) name = fmt::format("{}__{}", stem, count);
    used_names_.insert(name);
    return name;
  }

  void declare(const char* kind, int width, const std::string& name, bool is_variable = false) {
    std::string code;
    for (std::size_t rest = signals_.size() + 1; rest > 0; rest /= 86)
      code += char('%' + rest % 86);
    text_ +=
        fmt::format("$var {} {} {} {} $end\n", kind, width, code, fresh_name(name, is_variable));
    signals_.push_back({code});
  }

  void put_standings(const std::vector<monitor::Standing>& standings) {
    for (const monitor::Standing standing : standings) {
      put_bit(standing == monitor::Standing::open);
      put_bit(standing == monitor::Standing::broken);
    }
  }

  void put_bit(bool value) { put(value ? "1" : "0"); }

  void put(const std::string& value) {
    Signal& signal = signals_[next_++];
    if (signal.value == value) return;
    signal.value = value;
    text_ += value + signal.code + '\n';
  }

  trace::OutputFile file_;
  bool has_flags_, is_finite_;
  std::vector<std::optional<trace::Port>> ports_;
  std::set<std::string> own_names_, used_names_;  // of the variables; in the present scope
  std::vector<Signal> signals_;
  std::size_t next_ = 0;
  std::string text_;
  std::int64_t time_ = 0;
};

}  // namespace

std::unique_ptr<Recorder> make_vcd_recorder(const TraceFormat& format, const std::string& path) {
  return std::make_unique<VcdRecorder>(format, path);
}

}  // namespace stator::sim
