#include "synth/driver/small_game.h"

#include <cstdlib>

namespace stator::small {

namespace {

constexpr int state_count = (x_hi - x_lo + 1) * (y_hi - y_lo + 1) * 4;

int index_of(const State& state) {
  const int numbers = (state.px - x_lo) * (y_hi - y_lo + 1) + state.py - y_lo;
  return numbers * 4 + (state.owes_response ? 2 : 0) + (state.is_broken ? 1 : 0);
}

State state_at(int index) {
  return {index / 4 / (y_hi - y_lo + 1) + x_lo, index / 4 % (y_hi - y_lo + 1) + y_lo,
          (index & 2) != 0, (index & 1) != 0};
}

int floor_quotient(int a, int b) { return (a - ((a % b) + b) % b) / b; }

}  // namespace

Number Generator::variable(const std::string& names) {
  switch (names[pick(0, static_cast<int>(names.size()) - 1)]) {
    case 'x': return {"x", [](const Values& v) { return v.x; }};
    case 'y': return {"y", [](const Values& v) { return v.y; }};
    case 'z': return {"z", [](const Values& v) { return v.z; }};
    case 'h': return {"h", [](const Values& v) { return v.h; }};
    case 'p': return {"prev(x)", [](const Values& v) { return v.px; }};
    default: return {"prev(y)", [](const Values& v) { return v.py; }};
  }
}

Number Generator::number(const std::string& names) {
  Number a = variable(names);
  const Number b = variable(names);
  const int k = pick(2, 3);
  const std::string constant = std::to_string(k);
  const auto f = a.value;
  const auto g = b.value;
  switch (pick(0, 9)) {
    case 0: return {a.text + " + " + b.text, [=](const Values& v) { return f(v) + g(v); }};
    case 1: return {a.text + " - " + b.text, [=](const Values& v) { return f(v) - g(v); }};
    case 2: return {constant + " * " + a.text, [=](const Values& v) { return k * f(v); }};
    case 3:
      return {"abs(" + a.text + " - " + b.text + ")",
              [=](const Values& v) { return std::abs(f(v) - g(v)); }};
    case 4:
      return {a.text + " % " + constant,
              [=](const Values& v) { return f(v) - k * floor_quotient(f(v), k); }};
    case 5:
      return {a.text + " div " + constant,
              [=](const Values& v) { return floor_quotient(f(v), k); }};
    default: return a;
  }
}

Condition Generator::comparison(const std::string& names) {
  const Number a = number(names);
  const Number b = pick(0, 2) == 0 ? Number{"0", [](const Values&) { return 0; }} : variable(names);
  const int k = pick(-1, 2);
  const auto gap = [=](const Values& v) { return a.value(v) - b.value(v) - k; };
  const auto text = [&](const char* op) {
    return a.text + op + b.text + " + " + std::to_string(k);
  };
  switch (pick(0, 5)) {
    case 0: return {text(" == "), [=](const Values& v) { return gap(v) == 0; }};
    case 1: return {text(" != "), [=](const Values& v) { return gap(v) != 0; }};
    case 2:
    case 3: return {text(" <= "), [=](const Values& v) { return gap(v) <= 0; }};
    default: return {text(" >= "), [=](const Values& v) { return gap(v) >= 0; }};
  }
}

Condition Generator::condition(const std::string& names) {
  Condition a = comparison(names);
  const Condition b = comparison(names);
  switch (pick(0, 4)) {
    case 0:
      return {"(" + a.text + " && " + b.text + ")",
              [=](const Values& v) { return a.value(v) && b.value(v); }};
    case 1:
    case 2:
      return {"(" + a.text + " || " + b.text + ")",
              [=](const Values& v) { return a.value(v) || b.value(v); }};
    default: return a;
  }
}

std::string declarations() {
  return "input x : int[-2..3];\noutput y : int[-1..5];\noutput z : int[0..2];\n"
         "hint h : int[0..3];\n";
}

std::string Game::text() const {
  std::string text = declarations();
  if (assumed) text += "assume G " + assumed->text + ";\n";
  if (fair) text += "assume G F " + fair->text + ";\n";
  text += "guarantee G " + invariant.text + ";\n";
  text += "guarantee G (" + trigger.text + " -> X " + response.text + ");\n";
  for (const Condition& goal : goals) text += "guarantee G F " + goal.text + ";\n";
  return text;
}

Game random_game(Generator& generator, Shape shape) {
  const std::string all = shape.memory ? "xyyzqqp" : "xyyz";
  Game game{.invariant = generator.condition(all),
            .trigger = generator.comparison("xy"),
            .response = generator.condition(all)};
  if (generator.pick(0, 2) == 0) game.assumed = generator.condition(shape.memory ? "xxpq" : "xxxy");
  if (!shape.liveness) return game;
  if (generator.pick(0, 1) == 0) game.fair = generator.comparison("xxy");
  for (int i = generator.pick(1, 2); i > 0; --i) game.goals.push_back(generator.comparison("xyyz"));
  return game;
}

// The three nested fixpoints of GR(1), with goals on steps.
Solver::Solver(const Game& game) : game_(game), winning_(state_count, true) {
  std::vector<Condition> goals = game.goals;
  goals.push_back({"true", [](const Values&) { return true; }});
  for (Set before; before != winning_;) {
    before = winning_;
    for (const Condition& goal : goals) {
      const Set reaching = reach_goal(goal, winning_);
      for (int i = 0; i < state_count; ++i) winning_[i] = winning_[i] && reaching[i];
    }
  }
}

Solver::Set Solver::reach_goal(const Condition& goal, const Set& winning) const {
  for (Set nearer(state_count, false);;) {
    Set waiting(state_count, true);
    for (Set before; before != waiting;) {
      before = waiting;
      waiting = force([&](const Values& values, const State& next) {
        const int i = index_of(next);
        return (!next.is_broken && goal.value(values) && winning[i]) || nearer[i] ||
               (game_.fair && !game_.fair->value(values) && before[i]);
      });
    }
    if (waiting == nearer) return nearer;
    nearer = waiting;
  }
}

Solver::Set Solver::force(const Target& target) const {
  Set result(state_count, true);
  for (int i = 0; i < state_count; ++i) {
    const State state = state_at(i);
    for (int x = x_lo; x <= x_hi && result[i]; ++x) {
      bool answered = false;
      for (int y = y_lo; y <= y_hi && !answered; ++y) {
        for (int z = 0; z <= z_hi && !answered; ++z) {
          const Values values{x, y, z, 0, state.px, state.py};
          answered = (game_.assumed && !game_.assumed->value(values)) ||
                     target(values, after(state, values));
        }
      }
      result[i] = answered;
    }
  }
  return result;
}

bool Solver::wins(const State& state) const { return winning_[index_of(state)]; }

State Solver::after(const State& state, const Values& values) const {
  const bool is_kept =
      game_.invariant.value(values) && (!state.owes_response || game_.response.value(values));
  return {values.x, values.y, game_.trigger.value(values), state.is_broken || !is_kept};
}

}  // namespace stator::small
