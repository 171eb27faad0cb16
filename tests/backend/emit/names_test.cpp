#include "backend/emit/names.h"

#include <gtest/gtest.h>

#include "backend/emit/interface.h"
#include "backend/emit/layout.h"
#include "backend/emit/naming.h"

namespace stator::emit {
namespace {

Interface named(const std::string& top, const std::vector<std::string>& variables) {
  Interface interface { top };
  spec::Spec spec;
  for (const std::string& name : variables) {
    interface.ports.push_back({name});
    spec.variables.push_back({name});
  }
  choose_names(interface, spec);
  return interface;
}

std::string ports_of(const std::vector<std::string>& variables) {
  std::string text;
  for (const Port& port : named("top", variables).ports) text += port.port + " ";
  return text;
}

TEST(Names, PortsKeepTheirNamesWhereTheyCan) {
  EXPECT_EQ(ports_of({"temp", "req[0]", "Wire"}), "temp req_0 Wire ");
  EXPECT_EQ(ports_of({"wire", "logic", "switch", "clk"}), "wire_ logic_ switch_ clk_ ");
  EXPECT_EQ(ports_of({"req[0]", "req_0", "req_0_"}), "req_0_1 req_0 req_0_ ");
  EXPECT_EQ(ports_of({"wire", "wire_"}), "wire_1 wire_ ");
  EXPECT_EQ(ports_of({"a'", "a", "@b", "_c", "d__e"}), "a_1 a b c d_e ");
}

TEST(Names, PortsAvoidTheMacrosOfVerilatorsHeaders) {
  EXPECT_EQ(ports_of({"X_OK", "EFAULT", "M_PI", "M_PIf32", "PRIu8", "VerilatedModel"}),
            "X_OK_ EFAULT_ M_PI_ M_PIf32_ PRIu8_ n_VerilatedModel ");
  EXPECT_EQ(ports_of({"M_AXIS", "ENABLE", "CLOCK_EN", "PRIORITY"}),
            "M_AXIS ENABLE CLOCK_EN PRIORITY ");
}

TEST(Names, TheTopGivesWayToPorts) {
  EXPECT_EQ(named("bus", {"Vbus"}).top, "bus_top");
  EXPECT_EQ(named("fan", {"fan_monitor"}).top, "fan_top");
  EXPECT_EQ(named("bus", {"Vbus", "Vbus_top"}).top, "bus_top_1");
}

TEST(Names, AnyFileStemGivesATop) {
  EXPECT_EQ(named("2 heaters (v1.5)", {}).top, "n_2_heaters_v1_5");
  EXPECT_EQ(named("module", {}).top, "module_top");
  EXPECT_EQ(named("gain", {"gain"}).top, "gain_top");
  EXPECT_EQ(named("\xC3\xA9\xC3\xA9", {}).top, "unnamed");
  EXPECT_TRUE(is_legal(named(std::string(300, 'a'), {}).top));
}

TEST(Names, EveryChosenNameIsLegal) {
  for (const char first : {'a', '7', '_'}) {
    const Interface interface =
        named("top", {std::string(200, first) + "x", std::string(200, first)});
    EXPECT_TRUE(is_legal(interface.ports[0].port) && is_legal(interface.ports[1].port));
    EXPECT_NE(interface.ports[0].port, interface.ports[1].port);
  }
}

TEST(Names, ShortTermsNameTheirWires) {
  EXPECT_EQ(name_from_term("budget - need[0]"), "budget_minus_need_0");
  EXPECT_EQ(name_from_term("x >= -5"), "x_ge_neg_5");
  EXPECT_EQ(name_from_term("a * (b + c)"), "");
}

TEST(Comments, TextStaysText) {
  EXPECT_EQ(comment_text("a */ b /* c\n`define x \\"), "a * / b / * c 'define x /");
  EXPECT_EQ(comment_text("Verilator lint_off WIDTH"), "- Verilator lint_off WIDTH");
  const std::string wrapped = comment_lines(std::string(90, 'a') + " synopsys translate_off", 0);
  EXPECT_NE(wrapped.find("\n// - synopsys"), std::string::npos);
}

}  // namespace
}  // namespace stator::emit
