// Signals over time as SVG, with the steps marked at which requirements broke. A long run is kept
// as the least and the greatest value of each of a bounded number of stretches, so no spike is
// lost.
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "frontend/spec/print.h"
#include "run/sim/recorder.h"
#include "run/sim/xml.h"
#include "verify/trace/output_file.h"

namespace stator::sim {

namespace {

constexpr std::size_t most_stretches = 2048, most_default_lanes = 24, most_marks = 6;
constexpr double plot_left = 80, plot_width = 860, plot_top = 34;
constexpr double lane_title = 22, lane_gap = 12, number_lane = 96, bit_lane = 24, mark_line = 14;
// The palette of Okabe and Ito, which people with colour blindness can tell apart.
constexpr const char* signal_colours[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"};

struct Series {
  std::size_t variable = 0;
  std::vector<std::pair<double, double>> stretches;  // least and greatest
  Rational least, greatest;
};
using Lane = std::vector<Series>;

struct Mark {
  std::int64_t step = 0;
  std::string label;
  bool is_violation = false;
};

std::vector<Lane> choose_lanes(const spec::Spec& spec, const std::string& names) {
  std::vector<Lane> lanes;
  std::istringstream all(names);
  for (std::string together; std::getline(all, together, ',');) {
    Lane lane;
    std::istringstream parts(together);
    for (std::string name; std::getline(parts, name, '+');) {
      std::erase(name, ' ');
      const auto found =
          std::find_if(spec.variables.begin(), spec.variables.end(),
                       [&](const spec::Variable& each) { return each.name == name; });
      if (found == spec.variables.end()) {
        throw Error(Status::bad_input,
                    fmt::format("cannot plot '{}': there is no such variable", name));
      }
      lane.push_back({std::size_t(found - spec.variables.begin())});
    }
    if (!lane.empty()) lanes.push_back(lane);
  }
  if (!lanes.empty()) return lanes;
  if (spec.variables.size() > most_default_lanes) {
    note(fmt::format("plotting the first {} variables; --signals chooses others",
                     most_default_lanes));
  }
  for (std::size_t i = 0; i < std::min(spec.variables.size(), most_default_lanes); ++i) {
    lanes.push_back({{i}});
  }
  return lanes;
}

std::string svg_text(double x, double y, const std::string& text, const std::string& style = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", x, y, style, xml_text(text));
}

std::string svg_line(double x, double top, double bottom, const std::string& style) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}V{:.1f}\" {}/>\n", x, top, bottom, style);
}

class PlotRecorder final : public Recorder {
 public:
  PlotRecorder(const TraceFormat& format, const std::string& path, const std::string& lanes)
      : spec_(format.spec),
        lanes_(choose_lanes(format.spec, lanes)),
        file_(path),
        broken_at_(format.requirements.size()) {}

  void add(const Sample& sample) override {
    if (steps_ == stretch_ * std::int64_t(most_stretches)) coarsen();
    for (Lane& lane : lanes_) {
      for (Series& series : lane) extend(series, sample.row[series.variable]);
    }
    for (std::size_t i = 0; i < broken_at_.size(); ++i) {
      if (sample.standings[i] == monitor::Standing::broken && !broken_at_[i])
        broken_at_[i] = steps_;
    }
    if (sample.in_loop && !loop_start_) loop_start_ = steps_;
    ++steps_;
  }

  void finish(const monitor::Verdict& verdict) override {
    const std::vector<Mark> marks = marks_of(verdict);
    const double top = plot_top + mark_line * marks.size();
    std::string body;
    double bottom = top;
    for (const Lane& lane : lanes_) body += draw_lane(lane, bottom);
    file_.write(fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
        "height=\"{1}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
        plot_left + plot_width + 20, bottom + 34));
    file_.write(
        svg_text(plot_left, 22,
                 fmt::format("{}: {}", spec_.name,
                             verdict.violation ? verdict.violation->message : "no violation"),
                 " font-size=\"14\" font-weight=\"bold\""));
    file_.write(body + draw_axis(bottom) + draw_marks(marks, bottom) + "</svg>\n");
    file_.commit();
  }

 private:
  void extend(Series& series, const Rational& value) const {
    if (steps_ == 0 || value < series.least) series.least = value;
    if (steps_ == 0 || value > series.greatest) series.greatest = value;
    const double near = std::clamp(value.get_d(), -1e300, 1e300);
    if (steps_ % stretch_ == 0) series.stretches.emplace_back(near, near);
    auto& [least, greatest] = series.stretches.back();
    least = std::min(least, near);
    greatest = std::max(greatest, near);
  }

  void coarsen() {
    stretch_ *= 2;
    for (Lane& lane : lanes_) {
      for (Series& series : lane) {
        auto& all = series.stretches;
        for (std::size_t i = 0; i < most_stretches / 2; ++i) {
          all[i] = {std::min(all[2 * i].first, all[2 * i + 1].first),
                    std::max(all[2 * i].second, all[2 * i + 1].second)};
        }
        all.resize(most_stretches / 2);
      }
    }
  }

  double x_of(double step) const {
    return plot_left + plot_width * std::min(1.0, step / std::max<std::int64_t>(steps_, 1));
  }

  // Moves `y` down past the lane.
  std::string draw_lane(const Lane& lane, double& y) const {
    Rational least = lane[0].least, greatest = lane[0].greatest;
    bool is_boolean = true;
    std::string title;
    for (std::size_t i = 0; i < lane.size(); ++i) {
      least = std::min(least, lane[i].least);
      greatest = std::max(greatest, lane[i].greatest);
      const spec::Variable& variable = spec_.variables[lane[i].variable];
      is_boolean &= variable.type.kind == spec::Kind::boolean;
      title += fmt::format("<tspan fill=\"{}\" dx=\"{}\">{}</tspan>", colour(lane, i),
                           i == 0 ? 0 : 16, xml_text(variable.name));
    }
    if (is_boolean) least = 0, greatest = 1;
    const double top = y + lane_title, height = is_boolean ? bit_lane : number_lane;
    std::string svg = fmt::format(
        "<text x=\"{0}\" y=\"{1}\" font-weight=\"bold\">{2}</text>\n"
        "<rect x=\"{0}\" y=\"{3}\" width=\"{4}\" height=\"{5}\" fill=\"#f4f4f4\"/>\n",
        plot_left, top - 7, title, top - 3, plot_width, height + 6);
    svg += svg_text(plot_left - 6, top + height + 4, tick(least, lane), " text-anchor=\"end\"");
    if (least != greatest) {
      svg += svg_text(plot_left - 6, top + 4, tick(greatest, lane), " text-anchor=\"end\"");
    }
    const double low = least.get_d(),
                 span = least == greatest ? 1 : Rational(greatest - least).get_d();
    for (std::size_t i = 0; i < lane.size(); ++i) {
      svg += fmt::format(
          "<path fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\" stroke-linejoin=\"round\" "
          "d=\"{}\"/>\n",
          colour(lane, i), draw_steps(lane[i], [&](double value) {
            return top + height * (1 - (value - low) / span);
          }));
    }
    y = top + height + lane_gap;
    return svg;
  }

  // The last signal of a lane is on top, and has the strongest colour.
  static const char* colour(const Lane& lane, std::size_t index) {
    return signal_colours[(lane.size() - 1 - index) % std::size(signal_colours)];
  }

  std::string tick(const Rational& value, const Lane& lane) const {
    const std::string exact = spec::value_text(value, spec_.variables[lane[0].variable].type);
    const bool is_name = !spec_.variables[lane[0].variable].type.members.empty();
    return exact.size() <= 9 || is_name ? exact : fmt::format("{:.4g}", value.get_d());
  }

  template <class Scale>
  std::string draw_steps(const Series& series, const Scale& y_of) const {
    std::string path;
    for (std::size_t i = 0; i < series.stretches.size(); ++i) {
      const auto [least, greatest] = series.stretches[i];
      if (i > 0 && least == greatest && series.stretches[i - 1] == series.stretches[i]) continue;
      path += fmt::format(i == 0 ? fmt::runtime("M{:.1f} {:.1f}") : fmt::runtime("H{:.1f}V{:.1f}"),
                          x_of(i * stretch_), y_of(least));
      if (least != greatest) path += fmt::format("V{:.1f}", y_of(greatest));
    }
    return path.empty() ? path : path + fmt::format("H{:.1f}", x_of(steps_));
  }

  std::string draw_axis(double y) const {
    std::int64_t spacing = 1;
    for (int i = 0; steps_ > 10 * spacing; ++i)
      spacing = i % 3 == 1 ? spacing / 2 * 5 : spacing * 2;
    std::string svg = svg_text(plot_left - 24, y + 12, "step", " text-anchor=\"end\"");
    for (std::int64_t step = 0; step < steps_; step += spacing) {
      svg += svg_line(x_of(step), y - 8, y - 2, "stroke=\"#222\"");
      svg += svg_text(x_of(step), y + 12, std::to_string(step), " text-anchor=\"middle\"");
    }
    if (loop_start_) {
      svg += fmt::format("<path d=\"M{:.1f} {}H{:.1f}\" stroke=\"#222\" stroke-width=\"3\"/>\n",
                         x_of(*loop_start_), y - 6, x_of(steps_));
      svg += svg_text(x_of(steps_), y + 28, "the underlined steps repeat for ever",
                      " text-anchor=\"end\"");
    }
    return svg;
  }

  std::vector<Mark> marks_of(const monitor::Verdict& verdict) const {
    std::vector<Mark> marks;
    if (verdict.violation)
      marks.push_back({verdict.violation->step, verdict.violation->label, true});
    const std::optional<monitor::Breach>& fault = verdict.broken_assumption;
    if (fault) marks.push_back({fault->step, fault->label, false});
    for (std::size_t i = 0; i < broken_at_.size() && verdict.violation; ++i) {
      const monitor::RequirementState& requirement = verdict.requirements[i];
      if (!broken_at_[i] || (fault && fault->step <= *broken_at_[i])) continue;
      if (requirement.label != verdict.violation->label && marks.size() < most_marks) {
        marks.push_back({*broken_at_[i], requirement.label, true});
      }
    }
    return marks;
  }

  std::string draw_marks(const std::vector<Mark>& marks, double bottom) const {
    std::string svg;
    double y = plot_top + mark_line;
    for (const Mark& mark : marks) {
      const double x = x_of(mark.step + 0.5);
      const char* ink = mark.is_violation ? "#d00000" : "#666";
      const bool is_on_the_right = x > plot_left + plot_width / 2;
      svg += svg_line(x, y - 10, bottom - 8,
                      fmt::format("stroke=\"{}\" stroke-dasharray=\"5 3\"", ink));
      svg += svg_text(
          x + (is_on_the_right ? -4 : 4), y,
          fmt::format("{} {} at step {}", mark.label,
                      mark.is_violation ? "violated" : "broken by the environment", mark.step),
          fmt::format(" fill=\"{}\" text-anchor=\"{}\"", ink, is_on_the_right ? "end" : "start"));
      y += mark_line;
    }
    return svg;
  }

  const spec::Spec& spec_;
  std::vector<Lane> lanes_;
  trace::OutputFile file_;
  std::vector<std::optional<std::int64_t>> broken_at_;
  std::optional<std::int64_t> loop_start_;
  std::int64_t steps_ = 0, stretch_ = 1;
};

}  // namespace

std::unique_ptr<Recorder> make_plot_recorder(const TraceFormat& format, const std::string& path,
                                             const std::string& lanes) {
  return std::make_unique<PlotRecorder>(format, path, lanes);
}

}  // namespace stator::sim
