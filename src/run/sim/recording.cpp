#include "run/sim/recording.h"

#include <optional>
#include <utility>

#include "verify/trace/csv_writer.h"
#include "verify/trace/output_file.h"

namespace stator::sim {

namespace {

// Writes to a file, or with no path to `kept`. The header waits for the first step, so that a run
// that cannot start prints nothing.
class CsvRecorder final : public Recorder {
 public:
  CsvRecorder(const TraceFormat& format, const std::string& path, std::string& kept)
      : writer_(format.spec, trace::Columns::all, format.has_loop), kept_(kept) {
    if (!path.empty()) file_.emplace(path);
  }

  void add(const Sample& sample) override { write(writer_.line(sample.row, sample.in_loop)); }

  void finish(const monitor::Verdict& /*verdict*/) override {
    write("");
    if (file_) file_->commit();
  }

 private:
  void write(std::string text) {
    if (!std::exchange(has_header_, true)) text = writer_.header() + text;
    if (file_) {
      file_->write(text);
    } else {
      kept_ += text;
    }
  }

  trace::CsvWriter writer_;
  std::optional<trace::OutputFile> file_;
  std::string& kept_;
  bool has_header_ = false;
};

}  // namespace

Recording::Recording(const TraceFormat& format, const RecordingOptions& options) {
  const auto add_csv = [&](const std::string& path) {
    recorders_.push_back(std::make_unique<CsvRecorder>(format, path, *kept_));
  };
  if (options.print_trace && options.out != "-") add_csv("-");
  if (options.keep_trace) add_csv("");
  if (!options.out.empty()) add_csv(options.out);
  if (!options.vcd.empty()) recorders_.push_back(make_vcd_recorder(format, options.vcd));
  if (!options.plot.empty()) {
    recorders_.push_back(make_plot_recorder(format, options.plot, options.signals));
  }
  if (!options.vcd.empty() || !options.plot.empty()) standings_.resize(format.requirements.size());
}

void Recording::add(const spec::Row& row, trace::Word flags, bool in_loop,
                    const monitor::Monitor& monitor) {
  for (std::size_t i = 0; i < standings_.size(); ++i) standings_[i] = monitor.standing(i);
  for (const auto& recorder : recorders_) recorder->add({row, flags, in_loop, standings_});
}

void Recording::finish(const monitor::Verdict& verdict) {
  for (const auto& recorder : recorders_) recorder->finish(verdict);
}

}  // namespace stator::sim
