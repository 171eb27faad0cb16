// Each derived form equals its definition. The definitions are written here in C++, and the
// expansions are run by the trace monitor.
#include <fmt/core.h>

#include <functional>
#include <random>

#include "frontend/spec/reading.h"
#include "verify/monitor/monitor.h"

namespace stator::spec {
namespace {

using Bits = std::vector<bool>;

int draw(std::mt19937& random, int lo, int hi) {
  return lo + static_cast<int>(random() % (hi - lo + 1));
}

// Long runs of one value, so that long windows are sometimes full.
Bits runs_of_bits(std::mt19937& random, int length) {
  Bits bits;
  const int longest = random() % 2 == 0 ? 3 : 30;
  for (bool value = random() % 2 == 0; std::ssize(bits) < length; value = !value) {
    bits.insert(bits.end(), draw(random, 1, longest), value);
  }
  bits.resize(length);
  return bits;
}

bool any_step(int from, int to, const std::function<bool(int)>& holds) {
  for (int step = std::max(from, 0); step <= to; ++step) {
    if (holds(step)) return true;
  }
  return false;
}

// The last row repeats for ever.
bool is_met(const Spec& spec, const std::vector<Row>& rows) {
  return !monitor::judge(spec, rows, rows.size() - 1).violation;
}

struct TemporalForm {
  std::string text;
  std::function<bool(int)> holds_at;
};

std::vector<TemporalForm> temporal_forms(const Bits& p, const Bits& q, int a, int b) {
  const auto at = [](const Bits& bits, int t) {
    return t >= 0 && bits[std::min<std::size_t>(t, bits.size() - 1)];
  };
  const auto P = [=, &p](int t) { return at(p, t); };
  const auto not_P = [=](int t) { return !P(t); };
  const auto Q = [=, &q](int t) { return at(q, t); };
  const auto held = [=](int t) { return t + 1 >= b && !any_step(t - b + 1, t, not_P); };
  const auto with_bounds = [=](const char* text) { return fmt::format(fmt::runtime(text), a, b); };
  return {
      {"first", [](int t) { return t == 0; }},
      {"rose(p)", [=](int t) { return P(t) && !P(t - 1); }},
      {"fell(p)", [=](int t) { return !P(t) && P(t - 1); }},
      {"changed(p)", [=](int t) { return t > 0 && P(t) != P(t - 1); }},
      {"stable(p ? 3 : 4)", [=](int t) { return t == 0 || P(t) == P(t - 1); }},
      {"prev(rose(p), true)", [=](int t) { return t == 0 || (P(t - 1) && !P(t - 2)); }},
      {with_bounds("Y[{1}] p"), [=](int t) { return P(t - b); }},
      {with_bounds("O[{}..{}] p"), [=](int t) { return any_step(t - b, t - a, P); }},
      {with_bounds("(O[{}..{}] p ? 1 : 0) == 1"), [=](int t) { return any_step(t - b, t - a, P); }},
      {with_bounds("H[{}..{}] p"), [=](int t) { return !any_step(t - b, t - a, not_P); }},
      {with_bounds("held(p, {1})"), held},
      {with_bounds("Y held(p, {1})"), [=](int t) { return t > 0 && held(t - 1); }},
      {with_bounds("held(p, {1} + 1) && O[{0}..{1}] q"),
       [=](int t) { return t >= b && !any_step(t - b, t, not_P) && any_step(t - b, t - a, Q); }},
      {with_bounds("held(p, {1}) && !held(q, {0}) || q && !p"),
       [=](int t) {
         const bool q_held = t + 1 >= a && !any_step(t - a + 1, t, [=](int s) { return !Q(s); });
         return (held(t) && !q_held) || (Q(t) && !P(t));
       }},
      {with_bounds("p S[{}..{}] q"),
       [=](int t) {
         return any_step(t - b, t - a, [=](int s) { return Q(s) && !any_step(s + 1, t, not_P); });
       }},
      {with_bounds("p U[{}..{}] q"), [=](int t) {
         return any_step(t + a, t + b, [=](int s) { return Q(s) && !any_step(t, s - 1, not_P); });
       }}};
}

// With the right `y` the guarantee is met, and with one wrong step it is not. The bounds lie on
// both sides of the length at which a window is turned into a future one.
TEST(Expansion, TemporalFormsEqualTheirDefinitions) {
  std::mt19937 random(1);
  constexpr int changing = 70, length = 100;
  for (int round = 0; round < 40; ++round) {
    const int b = round % 2 == 0 ? draw(random, 0, 4) : draw(random, 16, 21);
    const int a =
        round % 3 < 2 ? std::min(draw(random, 0, 2), b) : std::max(0, b + 1 - draw(random, 0, 6));
    const Bits p = runs_of_bits(random, changing), q = runs_of_bits(random, changing);
    for (const auto& [text, holds_at] : temporal_forms(p, q, a, b)) {
      if (text.find('U') != std::string::npos && b > 4) continue;
      const Spec spec = parse_spec("input p, q : bool; output y : bool = " + text + ";");
      std::vector<Row> rows;
      for (int t = 0; t < length; ++t) {
        const int now = std::min(t, changing - 1);
        rows.push_back({p[now] ? 1 : 0, q[now] ? 1 : 0, holds_at(t) ? 1 : 0});
      }
      EXPECT_TRUE(is_met(spec, rows)) << text << ", round " << round;
      for (const int step :
           {0, std::max(a - 1, 0), a, std::max(b - 1, 0), b, draw(random, 0, 80)}) {
        std::vector<Row> wrong = rows;
        wrong[step][2] = 1 - wrong[step][2];
        EXPECT_FALSE(is_met(spec, wrong)) << text << ", round " << round << ", step " << step;
      }
    }
  }
}

// Past the longest shift register, the delay is part of the turned rule too.
TEST(Expansion, DistantWindowsEqualTheirDefinitions) {
  std::mt19937 random(4);
  for (int round = 0; round < 4; ++round) {
    const int a = draw(random, 257, 260), b = a + round;
    const Bits p = runs_of_bits(random, 60);
    const auto P = [&](int t) { return p[std::min(t, 59)]; };
    const Spec spec =
        parse_spec(fmt::format("input p : bool; output y : bool = O[{}..{}] p;", a, b));
    std::vector<Row> rows(340);
    for (int t = 0; t < 340; ++t) rows[t] = {P(t) ? 1 : 0, any_step(t - b, t - a, P) ? 1 : 0};
    EXPECT_TRUE(is_met(spec, rows)) << round;
    for (const int step : {0, a - 1, a, b, draw(random, b, 330)}) {
      std::vector<Row> wrong = rows;
      wrong[step][1] = 1 - wrong[step][1];
      EXPECT_FALSE(is_met(spec, wrong)) << round << ", step " << step;
    }
  }
}

// A finite trace satisfies the turned rule exactly when it has had no wrong step. `done` picks the
// length at which the monitor is asked.
TEST(Expansion, LongWindowsAskNothingPastTheEndOfAFiniteTrace) {
  std::mt19937 random(2);
  for (int round = 0; round < 30; ++round) {
    const int b = draw(random, 17, 19),
              a = round % 4 < 3 ? draw(random, 0, 1) : draw(random, 14, b);
    const int length = draw(random, 1, 45),
              wrong = round % 3 == 0 ? draw(random, 0, length - 1) : -1;
    const Bits p = runs_of_bits(random, length), q = runs_of_bits(random, length);
    for (const auto& [text, holds_at] : temporal_forms(p, q, a, b)) {
      if (text.find('U') != std::string::npos) continue;
      const Spec spec = parse_spec("input p, q : bool; output y : bool = " + text +
                                   "; output done : bool; guarantee F done; semantics finite;");
      std::vector<Row> rows;
      for (int t = 0; t < length; ++t) {
        rows.push_back({p[t] ? 1 : 0, q[t] ? 1 : 0, holds_at(t) != (t == wrong) ? 1 : 0,
                        t == length - 1 ? 1 : 0});
      }
      EXPECT_EQ(monitor::judge(spec, rows).finished.has_value(), wrong < 0)
          << text << ", round " << round;
    }
  }
}

TEST(Expansion, WordFormsEqualTheirDefinitions) {
  std::mt19937 random(3);
  for (int round = 0; round < 40; ++round) {
    const int x_lo = draw(random, -70, 20), z_lo = draw(random, -70, 20);
    const int x_hi = x_lo + draw(random, 0, 150), z_hi = z_lo + draw(random, 0, 150);
    const int c = draw(random, -300, 300), low = draw(random, 0, 8), width = draw(random, 1, 6);
    using Meaning = std::function<int(int, int, int)>;
    const std::pair<const char*, Meaning> forms[] = {
        {"bitand(x, z)", [](int x, int z, int) { return x & z; }},
        {"bitor(x, z)", [](int x, int z, int) { return x | z; }},
        {"bitxor(x - z, -z * n)", [](int x, int z, int n) { return (x - z) ^ (-z * n); }},
        {"bitxor(abs(x), min(z, n) % 7)",
         [](int x, int z, int n) { return std::abs(x) ^ ((std::min(z, n) + 700) % 7); }},
        {"bitand(C, x)", [=](int x, int, int) { return x & c; }},
        {"bitor(x, C)", [=](int x, int, int) { return x | c; }},
        {"bitxor(x, C)", [=](int x, int, int) { return x ^ c; }},
        {"bitxor(-5, C)", [=](int, int, int) { return -5 ^ c; }},
        {"x[L] ? 1 : 0", [=](int x, int, int) { return (x >> low) & 1; }},
        {"x[n + 1] ? 1 : 0", [](int x, int, int n) { return (x >> (n + 1)) & 1; }},
        {"x[L + B - 1 : L]", [=](int x, int, int) { return (x >> low) & ((1 << width) - 1); }},
        {"x + 1 << n >> L", [=](int x, int, int n) { return ((x + 1) << n) >> low; }},
        {"x << n % 4", [](int x, int, int n) { return x << (n % 4); }},
        {"x >> n + 3", [](int x, int, int n) { return x >> (n + 3); }},
        {"T[n + 1]", [](int, int, int n) { return (n + 1) * (n + 1); }},
        {"x / 2 >> n", [](int x, int, int n) { return x >> (n + 1); }},
        {"signed(x, B)", [=](int x, int, int) { return (x << (32 - width)) >> (32 - width); }},
        {"T[5 - n]", [](int, int, int n) { return (5 - n) * (5 - n); }}};
    for (const auto& [text, meaning] : forms) {
      const Spec spec = parse_spec(fmt::format(
          "const C = {}; const L = {}; const B = {}; const T = [0, 1, 4, 9, 16, 25, 36];"
          "input x : int[{}..{}]; input z : int[{}..{}]; input n : int[0..5]; output y : int = {};",
          c, low, width, x_lo, x_hi, z_lo, z_hi, text));
      std::vector<Row> rows;
      for (int t = 0; t < 40; ++t) {
        const int x = t < 4 ? (t % 2 == 0 ? x_lo : x_hi) : draw(random, x_lo, x_hi);
        const int z = t < 4 ? (t < 2 ? z_lo : z_hi) : draw(random, z_lo, z_hi), n = 5 - t % 6;
        rows.push_back({x, z, n, meaning(x, z, n)});
      }
      EXPECT_TRUE(is_met(spec, rows)) << text << ", round " << round;
      rows[7][3] += 1;
      EXPECT_FALSE(is_met(spec, rows)) << text << ", round " << round;
    }
  }
}

// Each digit is one step of `v`; `p` is its bit 0 and `q` its bit 1.
TEST(Expansion, TheLibraryMeansWhatItSays) {
  const struct {
    const char *formula, *kept, *broken;
  } rules[] = {{"G !transfer(p, q)", "0120", "0130"},
               {"keeps_valid(p, q)", "1130", "1120"},
               {"keeps_data(p, q, v >> 2)", "55730", "5130"},
               {"G at_most_one(v, 3)", "01249", "015"},
               {"G exactly_one(v, 3)", "1249", "1280"},
               {"min_on(p, 3)", "1110111", "1110110"},
               {"min_off(p, 3)", "010001", "01001"},
               {"max_on(p, 2)", "110110", "01110"},
               {"responds(p, q, 2)", "10230", "10020"},
               {"G (clamp(v, 2, 5) == v)", "2345", "26"},
               {"G (saturate(v - 5, 3) == v - 5)", "18", "19"},
               {"slew_limited(v, 2)", "2453", "3453"},
               {"G (hysteresis(v, 2, 7) <-> p)", "4753246", "4753236"}};
  for (const auto& [formula, kept, broken] : rules) {
    const Spec spec =
        parse_spec(std::string("import handshake; import mutex; import timing; import levels;"
                               "output v : uint<4>; define p = v[0]; define q = v[1]; guarantee ") +
                   formula + ";");
    for (const std::string_view digits : {kept, broken}) {
      std::vector<Row> rows;
      for (const char digit : digits) rows.push_back({digit - '0'});
      EXPECT_EQ(is_met(spec, rows), digits == kept) << formula << " on " << digits;
    }
  }
}

}  // namespace
}  // namespace stator::spec
