#include "run/fpga/summary.h"

#include <fmt/core.h>

#include <cmath>

#include "support/text.h"

namespace stator::fpga {
namespace {

std::string other_cells(const Area& area) {
  std::vector<std::string> parts;
  const auto add = [&](int count, const char* kind) {
    if (count != 0) parts.push_back(fmt::format("{} {}{}", count, kind, count == 1 ? "" : "s"));
  };
  add(area.carries, "carry cell");
  add(area.block_rams, "block RAM");
  add(area.multipliers, "multiplier");
  return joined(parts, ", ");
}

std::optional<double> rate_of(const Outcome& outcome) {
  if (!outcome.timing || !outcome.timing->mhz) return std::nullopt;
  return std::floor(*outcome.timing->mhz * 100) / 100;
}

double in_hundredths(double number) { return std::round(number * 100) / 100; }

}  // namespace

std::string summary(const Job& job, const Outcome& outcome) {
  std::string text = fmt::format("{} on {}{}\n", job.module.name, job.target.name,
                                 outcome.timing ? " (" + job.target.package + ")" : ", unplaced");
  const auto line = [&](const char* title, const std::string& value) {
    if (!value.empty()) text += fmt::format("  {:15}{}\n", title, value);
  };
  line("LUTs", std::to_string(outcome.area.luts));
  line("flip-flops", std::to_string(outcome.area.flip_flops));
  line("other cells", other_cells(outcome.area));
  const std::optional<double> mhz = rate_of(outcome);
  if (!mhz) return text;

  const Timing& timing = *outcome.timing;
  line("logic cells", fmt::format("{} of {}{}", timing.cells_used, timing.cells_available,
                                  job.is_whole_design ? "" : ", with registers on the ports"));
  std::string rate = fmt::format("{:.2f} MHz", *mhz);
  if (job.clock_mhz) {
    rate += fmt::format(", which {} {:g} MHz", outcome.meets(job.clock_mhz) ? "meets" : "misses",
                        *job.clock_mhz);
  }
  line("clock rate", rate);
  const Path& path = timing.critical;
  std::vector<std::string> stops = path.through;
  stops.insert(stops.begin(), path.from);
  stops.push_back(path.to);
  line("critical path", joined(stops, " -> "));
  line("", fmt::format("{:.2f} ns of logic (LUTs: {}, carry cells: {}), {:.2f} ns of routing",
                       path.logic_ns, path.luts, path.carries, path.routing_ns));
  return text;
}

Json to_json(const Job& job, const Outcome& outcome) {
  const Area& area = outcome.area;
  const std::optional<double> mhz = rate_of(outcome);
  Json json;
  json.set("module", job.module.name)
      .set("target", job.target.name)
      .set("placed", outcome.timing.has_value())
      .set("luts", area.luts)
      .set("flip_flops", area.flip_flops)
      .set("carries", area.carries)
      .set("block_rams", area.block_rams)
      .set("multipliers", area.multipliers)
      .set("fmax_mhz", mhz ? Json(*mhz) : Json())
      .set("tools", outcome.tools);
  if (!mhz) return json;
  const Timing& timing = *outcome.timing;
  const Path& path = timing.critical;
  json.set("logic_cells", timing.cells_used)
      .set("logic_cells_available", timing.cells_available)
      .set("critical_path", Json::object()
                                .set("from", path.from)
                                .set("through", path.through)
                                .set("to", path.to)
                                .set("logic_ns", in_hundredths(path.logic_ns))
                                .set("routing_ns", in_hundredths(path.routing_ns))
                                .set("luts", path.luts)
                                .set("carries", path.carries));
  if (job.clock_mhz) {
    json.set("clock_mhz", *job.clock_mhz).set("timing_met", outcome.meets(job.clock_mhz));
  }
  return json;
}

delivery::Measurement measurement_of(const Job& job, const Outcome& outcome,
                                     const std::string& subject) {
  return {subject,
          job.module.name,
          outcome.area.luts,
          outcome.area.flip_flops,
          other_cells(outcome.area),
          rate_of(outcome),
          outcome.tools};
}

Error timing_error(const Job& job, const Outcome& outcome) {
  return {Status::no,
          fmt::format("timing is missed: {} reaches {:.2f} MHz, not {:g}{}", job.module.name,
                      rate_of(outcome).value_or(0), job.clock_mhz.value_or(0),
                      job.pins ? ", so there is no bitstream" : ""),
          {},
          "synthesize with --pipeline N or narrower types; for a near miss, try "
          "'stator fpga --placements 10'"};
}

}  // namespace stator::fpga
