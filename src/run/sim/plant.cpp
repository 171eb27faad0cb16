#include "run/sim/plant.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "frontend/spec/print.h"

namespace stator::sim {

namespace {

constexpr int plant_silence_milliseconds = 5000, plant_exit_milliseconds = 2000;

ProcessSpec plant_process(const std::string& command) {
  const std::vector<std::string> words = split_command(command);
  if (words.empty() || !find_program(words[0])) {
    throw Error(Status::bad_input, fmt::format("cannot run the plant '{}'", command), {},
                "its first word must be a program on PATH, or the path of an executable file");
  }
  return {words};
}

}  // namespace

std::vector<std::string> split_command(const std::string& command) {
  std::vector<std::string> words;
  bool is_in_word = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (quote == 0 && (c == ' ' || c == '\t' || c == '\n')) {
      is_in_word = false;
      continue;
    }
    if (!std::exchange(is_in_word, true)) words.emplace_back();
    if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : 0;
    } else {
      const bool escapes = c == '\\' && quote != '\'' && i + 1 < command.size();
      words.back() += escapes ? command[++i] : c;
    }
  }
  if (quote != 0) throw Error(Status::bad_input, "a quote is never closed in: " + command);
  return words;
}

Plant::Plant(const std::string& command, const spec::Spec& spec, const trace::Layout& layout)
    : spec_(spec), layout_(layout), channel_(plant_process(command)) {
  for (const spec::Role role : {spec::Role::input, spec::Role::hint}) {
    for (std::size_t i = 0; i < spec.variables.size(); ++i) {
      if (spec.variables[i].role != role) continue;
      inputs_.push_back(i);
      by_name_[spec.variables[i].name] = i;
    }
  }
}

bool Plant::read_inputs(trace::Word* frame) {
  if (!channel_.is_ready(plant_silence_milliseconds)) {
    note(
        fmt::format("waiting for the plant's inputs of step {}; it must write first, and flush "
                    "each line",
                    step_));
  }
  const std::optional<std::string> line = channel_.receive();
  if (!line) {
    const int status = channel_.finish(plant_exit_milliseconds).value_or(0);
    if (status != 0) {
      throw Error(Status::failure,
                  fmt::format("the plant failed with status {} before step {}", status, step_));
    }
    if (step_ > 0) return false;
    throw Error(Status::failure, "the plant ended before its first line");
  }
  const std::map<std::size_t, std::string> fields = fields_of(*line);
  for (const std::size_t i : inputs_) {
    const spec::Variable& variable = spec_.variables[i];
    const auto field = fields.find(i);
    if (field == fields.end())
      fail(fmt::format("there is no value for '{}'", variable.name), *line);
    try {
      const trace::Port& port = layout_.ports()[i];
      port.set_number(frame, trace::port_number(cells_.read(field->second, variable.type), port));
    } catch (const trace::BadCell& fault) {
      fail(fmt::format("the value of '{}' {}", variable.name, fault.what()), *line);
    }
  }
  ++step_;
  return true;
}

// Values with no names stand in the order of the inputs, and then of the hints.
std::map<std::size_t, std::string> Plant::fields_of(const std::string& line) const {
  std::string spaced = line;
  std::replace(spaced.begin(), spaced.end(), ',', ' ');
  const bool has_names = line.find('=') != std::string::npos;
  std::istringstream words(spaced);
  std::map<std::size_t, std::string> fields;
  for (std::string word; words >> word;) {
    const std::size_t mark = word.find('=');
    if (!has_names) {
      if (fields.size() == inputs_.size())
        fail("there are more values than inputs and hints", line);
      fields.emplace(inputs_[fields.size()], word);
      continue;
    }
    const auto input = by_name_.find(word.substr(0, mark));
    if (mark == std::string::npos || input == by_name_.end()) {
      fail(fmt::format("'{}' is not NAME=VALUE for an input or a hint", word.substr(0, 60)), line);
    }
    if (!fields.emplace(input->second, word.substr(mark + 1)).second) {
      fail(fmt::format("'{}' has two values", input->first), line);
    }
  }
  return fields;
}

// A plant that has stopped reading is found out when its next line does not come.
void Plant::write_outputs(const trace::Word* frame) {
  std::string line;
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    const spec::Variable& variable = spec_.variables[i];
    if (variable.role != spec::Role::output) continue;
    line += fmt::format("{}{}={}", line.empty() ? "" : " ", variable.name,
                        spec::value_text(layout_.ports()[i].value(frame), variable.type));
  }
  if (!channel_.has_room(plant_silence_milliseconds)) {
    throw Error(Status::failure, "the plant does not read the outputs", {},
                "it must read one line after each line that it writes");
  }
  channel_.send(line + '\n');
}

void Plant::stop() { channel_.finish(plant_exit_milliseconds); }

void Plant::fail(const std::string& what, const std::string& line) const {
  throw Error(Status::bad_input, fmt::format("in the plant's line for step {}, {}: {}", step_, what,
                                             line.substr(0, 200)));
}

}  // namespace stator::sim
