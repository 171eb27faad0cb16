#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "frontend/spec/read.h"
#include "support/files.h"
#include "verify/trace/csv_reader.h"

namespace stator::trace {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

// The file as Stator would write it, or the message of its error.
std::string reread(const std::string& declarations, const std::string& bytes) {
  const spec::Spec spec = spec::parse_spec(declarations);
  const ScratchFolder folder;
  write_file(folder.path() / "in.csv", bytes);
  set_verbosity(Verbosity::quiet);
  try {
    CsvReader reader(folder.path() / "in.csv", spec, Columns::all);
    std::vector<spec::Row> rows;
    std::optional<std::size_t> loop_start;
    for (CsvStep step; reader.next(step); rows.push_back(step.row)) {
      if (step.in_loop && !loop_start) loop_start = rows.size();
    }
    return to_csv(spec, rows, Columns::all, loop_start);
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), Status::bad_input);
    return error.what();
  }
}

const std::string mixed_types =
    "input level : fixed<16,2>; input on[1] : bool; output mode : enum {OFF, FAST};";

TEST(Csv, ReadsFilesAsPeopleSaveThem) {
  const std::string clean = "level,on[0],mode\n-1.5,1,FAST\n1000,0,OFF\n";
  for (
      const std::string& variant : {
          clean,
          "\xEF\xBB\xBFlevel,on[0],mode\r\n-1.5,1,FAST\r\n1000,0,OFF"s,
          "level,on[0],mode\r-1.5,1,FAST\r1000,0,OFF\r\x1A"s,
          "sep=;\nlevel;on[0];mode\n-1,5;WAHR;FAST\n1.000,00;FALSCH;OFF\n"s,
          "mode\tlevel\ton_0\nfast\t-15e-1\tTRUE\noff\t1E3\tfalse\n"s,
          "Bench run, 20 \xB0"
          "C\n\n Level , ON [0] ,\"Mode\",\n\n-3/2,1.0,1,\n,,,\n0x3E8,0,0,\n\n"s,
          "level,note,on[0],mode\n\"\u22121.50\",\"a \"\"b\"\",\nc\",1,'FAST'\n+1_000\u00A0,,0,OFF\n"s,
          "level  on[0]  mode\n-1.5  1  FAST\n# a remark\n1000  0  OFF\n"s,
      }) {
    EXPECT_EQ(reread(mixed_types, variant), clean) << variant;
  }
}

TEST(Csv, ReadsUtf16AcrossItsBlocks) {
  std::string text = "x\r\n", clean = "x\n", little = "\xFF\xFE", big;
  for (int i = 0; i < 20000; ++i) {
    text += std::to_string(i) + "\r\n";
    clean += std::to_string(i) + "\n";
  }
  for (const char c : text) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  EXPECT_TRUE(reread("input x : int;", little) == clean);
  EXPECT_TRUE(reread("input x : int;", big) == clean);
}

TEST(Csv, NamesWhatItCannotRead) {
  const std::pair<std::string, std::string> cases[] = {
      {"0.1,1,OFF", "in.csv:3:1: error: row 3, column 'level': '0.1' is not a multiple of 1/4"},
      {"9000,1,OFF", "does not fit its port of 16 bits, which holds -8192 to 8191.75"},
      {"1,2,OFF", "in.csv:3:3: error: row 3, column 'on[0]': '2' is not a Boolean"},
      {"1,1,SLOW", "'SLOW' is not a member of enum"},
      {"1,1", "column 'mode': the cell is empty"},
      {"1,5,1,OFF", "more cells than the header's 3"},
      {"\"1,000\",1,OFF", "'1,000' is ambiguous"},
      {"1.2.3,1,OFF", "is not a number"},
      {"1 2,1,OFF", "is not a number"},
      {"1/0,1,OFF", "is not a number"},
      {"NaN,1,OFF", "is not a number"},
      {"1e999999999999,1,OFF", "exponent"},
      {"\"1,1,OFF", "never closed"}};
  for (const auto& [row, message] : cases) {
    EXPECT_THAT(reread(mixed_types, "level,on[0],mode\n0,0,OFF\n" + row + "\n"),
                HasSubstr(message));
  }
  EXPECT_THAT(reread(mixed_types, "level;on[0];mode\n1.000;0;OFF\n"), HasSubstr("ambiguous"));
  EXPECT_THAT(reread(mixed_types, "level (m),on[0],mode\n"), HasSubstr("no column for 'level'"));
  EXPECT_THAT(reread(mixed_types, "level,on[0],mode,level\n"), HasSubstr("columns 1 and 4"));
  EXPECT_THAT(reread(mixed_types, "level,on[0],mode\n"), HasSubstr("no steps"));
  EXPECT_THAT(reread(mixed_types, ""), HasSubstr("is empty"));
  EXPECT_THAT(reread(mixed_types, "PK\3\4..."), HasSubstr("workbook"));
  EXPECT_THAT(reread("input x : int;", "x\n2.5\n"), HasSubstr("not a whole number"));
}

TEST(Csv, KeepsNamesApartThatDifferInCase) {
  EXPECT_EQ(reread("input v, V : int;", "V,v\n1,2\n"), "v,V\n2,1\n");
}

TEST(Csv, ReadsDecimalCommasInOneColumn) {
  EXPECT_EQ(reread("input x : real;", "x\n1,5\n1/3\n"), "x\n1.5\n1/3\n");
}

TEST(Csv, MarksALoop) {
  const std::string lasso = "x,$loop\n1,0\n2,1\n3,1\n";
  EXPECT_EQ(reread("input x : int;", lasso), lasso);
  EXPECT_THAT(reread("input x : int;", lasso + "4,0\n"), HasSubstr("after the loop"));
}

TEST(Frame, CarriesNumbersOfEveryWidth) {
  for (const int width : {1, 8, 63, 64, 65, 128, 200}) {
    const Layout layout({{spec::Role::input, width, true}, {spec::Role::input, width, false}});
    std::vector<Word> frame(layout.stride());
    for (const Port& port : layout.ports()) {
      for (const Integer& number : {port.lowest(), Integer(0), port.highest()}) {
        port.set_number(frame.data(), number);
        EXPECT_EQ(port.number(frame.data()), number);
      }
      port.set_number(frame.data(), port.highest() + 1);
      EXPECT_EQ(port.number(frame.data()), port.lowest());
    }
  }
}

}  // namespace
}  // namespace stator::trace
