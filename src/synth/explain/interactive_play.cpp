#include "synth/explain/interactive_play.h"

#include <algorithm>
#include <iostream>
#include <map>
#include <sstream>

#include "frontend/spec/print.h"
#include "support/text.h"
#include "synth/driver/synthesize.h"
#include "synth/explain/play.h"
#include "synth/explain/reasons.h"
#include "verify/monitor/monitor.h"
#include "verify/trace/cell.h"

namespace stator::explain {

namespace {

// "a = 1, b=2 3" gives "a=1", "b=2" and "3".
std::vector<std::string> words_of_move(std::string line) {
  std::replace(line.begin(), line.end(), ',', ' ');
  std::istringstream stream(line);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) {
    const bool continues = !words.empty() && (word[0] == '=' || words.back().ends_with('='));
    (continues ? words.back() : words.emplace_back()) += word;
  }
  return words;
}

class InteractivePlay {
 public:
  InteractivePlay(const spec::Spec& spec, std::istream& in, std::ostream& out, bool echoes)
      : spec_(spec), in_(in), out_(out), echoes_(echoes), position_(spec), monitor_(spec) {
    for (const int index : shown_variables(spec)) {
      (spec.variables[index].role == spec::Role::output ? outputs_ : inputs_).push_back(index);
    }
  }

  void run() {
    const std::unique_ptr<synthesis::Opponent> opponent = synthesis::make_opponent(spec_);
    out_ << "You are the controller. Give outputs as NAME=VALUE, or their values in order.\n"
            "An empty line plays the suggestion, '?' shows what the guarantees need, and 'quit' "
            "ends.\n";
    do {
      remark_on_loop(opponent->state());
      spec::Row row = opponent->inputs();
      out_ << "step " << rows_.size() << ": " << values_text(row, inputs_) << "\n";
      for (const int index : outputs_)
        row[index] = rows_.empty() ? row[index] : rows_.back()[index];
      position_.see(row);
      if (!position_.has_answer()) {
        out_ << "You have lost: no outputs work here.\n";
        return print_lines(obstacle_at(position_));
      }
      row = position_.answer(row, rows_.size());
      if (!ask(row)) return;
      visits_[opponent->state()] = rows_.size();
      rows_.push_back(row);
      position_.advance(row);
      opponent->advance(row);
      monitor_.step(row);
    } while (!has_broken_guarantee());
  }

 private:
  std::string values_text(const spec::Row& row, const std::vector<int>& indices) const {
    std::vector<std::string> parts;
    for (const int index : indices) {
      const spec::Variable& variable = spec_.variables[index];
      parts.push_back(variable.name + " = " + spec::value_text(row[index], variable.type));
    }
    return parts.empty() ? "nothing to choose" : joined(parts, ", ");
  }

  void print_lines(const std::vector<std::string>& lines) {
    for (const std::string& line : lines) out_ << "  " << line << "\n";
  }

  // False if the user leaves.
  bool ask(spec::Row& row) {
    while (true) {
      out_ << "  [" << values_text(row, outputs_) << "] > " << std::flush;
      std::string line;
      const bool has_line = static_cast<bool>(std::getline(in_, line));
      line = trace::plain_cell(repair_utf8(line));
      if (echoes_ || !has_line) out_ << line << "\n";
      if (!has_line || line == "quit" || line == "q") return false;
      if (line == "?") {
        const std::vector<std::string> demands = demands_at(position_);
        print_lines(demands.empty() ? std::vector<std::string>{"any outputs will do for now"}
                                    : demands);
        continue;
      }
      try {
        row = with_move(row, line);
        return true;
      } catch (const Error& error) {
        print_lines({error.message()});
      }
    }
  }

  int output_named(const std::string& name) const {
    for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
      const spec::Variable& variable = spec_.variables[i];
      if (variable.name == name && variable.role == spec::Role::output) return static_cast<int>(i);
    }
    throw Error(Status::bad_input, "'" + name + "' is not an output");
  }

  spec::Row with_move(spec::Row row, const std::string& line) const {
    std::size_t unnamed = 0;
    for (const std::string& word : words_of_move(line)) {
      const std::size_t equals = word.find('=');
      if (equals == std::string::npos && unnamed == outputs_.size()) {
        throw Error(Status::bad_input, "that is more values than there are outputs");
      }
      const int index =
          equals == std::string::npos ? outputs_[unnamed++] : output_named(word.substr(0, equals));
      row[index] = value_for(spec_.variables[index], word.substr(equals + 1));
    }
    return row;
  }

  static Rational value_for(const spec::Variable& output, const std::string& text) {
    const spec::Type& type = output.type;
    try {
      Rational value = trace::CellReader().read(text, type);
      const bool is_on_grid = type.kind == spec::Kind::real || is_integer(value * type.scale);
      if (is_on_grid && value >= type.lo.value_or(value) && value <= type.hi.value_or(value)) {
        return value;
      }
    } catch (const trace::BadCell& bad) {
      throw Error(Status::bad_input, "'" + text + "' " + bad.what());
    }
    throw Error(Status::bad_input, output.name + " is " + type.text + ", and cannot be " + text);
  }

  bool has_broken_guarantee() {
    const monitor::Verdict verdict = monitor_.verdict();
    const std::optional<monitor::Breach>& breach =
        verdict.violation ? verdict.violation : verdict.excused;
    if (breach) out_ << "You have lost: " << breach->message << "\n";
    return breach.has_value();
  }

  // Going round once loses nothing yet, so the user is told and plays on.
  void remark_on_loop(const std::string& state) {
    const auto visit = visits_.find(state);
    if (visit == visits_.end()) return;
    const monitor::Verdict verdict = monitor::judge(spec_, rows_, visit->second);
    if (verdict.violation && verdict.violation->in_loop) {
      out_ << "  (play as you have since step " << visit->second << " for ever, and '"
           << verdict.violation->label << "' is never met)\n";
    }
  }

  const spec::Spec& spec_;
  std::istream& in_;
  std::ostream& out_;
  bool echoes_;
  Position position_;
  monitor::Monitor monitor_;
  std::vector<int> inputs_, outputs_;
  std::vector<spec::Row> rows_;
  std::map<std::string, std::size_t> visits_;  // the last step in each state of the environment
};

}  // namespace

void play_interactively(const spec::Spec& spec, std::istream& in, std::ostream& out, bool echoes) {
  InteractivePlay(spec, in, out, echoes).run();
}

}  // namespace stator::explain
