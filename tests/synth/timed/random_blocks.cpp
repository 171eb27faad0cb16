#include "synth/timed/random_blocks.h"

namespace stator::blocks {

std::string Generator::one_of(const std::vector<std::string>& options) {
  return options[pick(0, static_cast<int>(options.size()) - 1)];
}

std::string Generator::output() {
  if (features_.data && pick(0, 2) == 0)
    return fill(one_of({"y == 0", "y > #", "y <= #", "y == 2 * #", "y >= prev(y)"}));
  return one_of({"a", "a", "!a", "b", "!b", "m == RUN", "m != IDLE"});
}

std::string Generator::input() {
  if (features_.data && pick(0, 3) == 0)
    return fill(one_of({"x > #", "x < prev(y)", "x == prev(x)"}));
  return one_of({"p", "p", "!p", "q", "!q", "p && q"});
}

std::string Generator::event() {
  return fill(one_of({"I", "I", "A", "I && A", "a && !Y a", "b && !Y b", "!a && Y a", "p && !Y p",
                      "m != prev(m)", "p && !Y a", "(I S A)"}));
}

// I is a condition on inputs, A one on outputs, E an event and # a bound. ~ repeats the last bound,
// and ^ is one more than that.
std::string Generator::fill(const std::string& pattern) {
  std::string text;
  int bound = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const char letter = pattern[i];
    const bool is_alone =
        (i == 0 || std::isupper(pattern[i - 1]) == 0) && std::isupper(pattern[i + 1]) == 0;
    if (is_alone && (letter == 'I' || letter == 'A' || letter == 'E')) {
      text += "(" + (letter == 'I' ? input() : letter == 'A' ? output() : event()) + ")";
    } else if (letter == '#' || letter == '~' || letter == '^') {
      if (letter == '#') bound = pick(1, 7);
      text += std::to_string(letter == '^' ? bound + 1 : bound);
    } else {
      text += letter;
    }
  }
  return text;
}

std::string Generator::guarantee() {
  if (features_.liveness && pick(0, 3) == 0) {
    return fill(one_of(
        {"G F A", "G (E -> F A)", "G (E -> F (A || I))", "G (E -> A U A)", "F[2..9] A && F A"}));
  }
  return fill(one_of({"G (E -> G[0..#] A)",
                      "G (E -> G[1..#] A)",
                      "G (a && !Y a -> G[0..#] a)",
                      "G (a -> G[0..#] !b)",
                      "G (b -> G[0..#] !a)",
                      "G (b && !Y b -> G[0..#] b && X[^] !b)",
                      "G (E -> F[0..#] A)",
                      "G (E -> F[1..^+#] (A || I))",
                      "G (G[0..#] I -> X[~] A)",
                      "G (G[0..#] I <-> X[^] A)",
                      "G (E && G[1..#] I -> X[~] A)",
                      "G (E -> X[#] A)",
                      "G (E -> G[#..~+#] A)",
                      "G (E -> F[#..~+#] A)",
                      "G[0..#] A",
                      "F[0..#] A",
                      "G F[0..#] A",
                      "G (A -> I || Y A)",
                      "G (E -> X A)",
                      "G (E -> A W I)",
                      "G (E -> F[0..#] (A && X A))",
                      "G (F[0..2] I -> F[0..#] A)",
                      "G (E -> X[#] G A)",
                      "G (E -> G[0..2] A || X[#] A)",
                      "G (E -> X I || A W I)",
                      "G (b <-> E)",
                      "G (I -> m == prev(m))",
                      "G (E -> I R A)",
                      "!(A U I) || X A"}));
}

std::string Generator::specification() {
  std::string text =
      "const D = 5;\ninput p, q : bool;\noutput a, b : bool;\noutput m : enum {IDLE, RUN, STOP};\n";
  if (features_.data) {
    text += "input x : int[0..39];\noutput y : int[0..39];\nguarantee " +
            fill(one_of({"G (y <= prev(y) + #)", "G (abs(y - prev(y)) <= #)",
                         "G (y == (I ? 0 : min(prev(y) + 1, 39)))", "G (y == (a ? x : prev(y)))",
                         "G (y == (prev(y) + 1) % 36)", "G (p -> y == prev(y))",
                         "G (y == prev(x) div 2 + prev(x div 2 + #))"})) +
            ";\n";
  }
  for (int count = features_.assumptions ? pick(1, 2) : 0; count > 0; --count) {
    text += "assume " +
            fill(one_of({"G (p -> G[1..#] !p)", "G (a -> F[0..#] p)", "G (p && !a -> X p)", "G F I",
                         "G (a -> !q)", "G (b -> X q)", "G (p -> q)", "G (p -> X[#] !q)",
                         "G F (a -> p)", "G (G[0..#] p -> X[^] !p)", "G (a && !Y a -> X[#] q)"})) +
            ";\n";
  }
  for (int count = pick(1, 4); count > 0; --count) text += "guarantee " + guarantee() + ";\n";
  text += "guarantee " + fill(one_of({"G (E -> F[0..D] A)", "G (I -> F[0..D] A)", "G F[0..D] A"})) +
          ";\n";
  if (!features_.objective) return text;
  text += "hint h : bool;\n";
  if (features_.data)
    text += one_of({"maximize y;\n", "minimize y;\n", "minimize abs(4 * y - 4 * x - 1);\n"});
  return text +
         "maximize (a <-> h) ? 1 : 0;\nmaximize b ? 1 : 0;\nminimize m == IDLE ? 2 : m == RUN ? 0 "
         ": 1;\n";
}

}  // namespace stator::blocks
