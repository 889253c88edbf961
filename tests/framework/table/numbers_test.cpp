#include <doctest/doctest.h>

#include <utility>

#include "framework/table/reading.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

Amounts sizes_in(const std::string& csv, const std::string& yaml = "t.csv") {
  return table_of(csv, yaml).numbers("size");
}

TEST_CASE("numbers as people write them") {
  const std::vector<std::pair<std::string, double>> forms{{"1,5", 1.5},
                                                          {"0,125", 0.125},
                                                          {"1234,567", 1234.567},
                                                          {"1,234.5", 1234.5},
                                                          {"1.234,5", 1234.5},
                                                          {"1,234,567", 1234567},
                                                          {"1.234.567", 1234567},
                                                          {"1 234", 1234},
                                                          {"1\u202F234,567", 1234.567},
                                                          {"1'234.5", 1234.5},
                                                          {"12,34,567", 1234567},
                                                          {"$5", 5},
                                                          {"5,50\u00A0€", 5.5},
                                                          {"R$ 1.234,5", 1234.5},
                                                          {"CHF 7", 7},
                                                          {"7 zł", 7},
                                                          {"-$5", -5},
                                                          {"$-5", -5},
                                                          {"\u22125", -5},
                                                          {"$ -", 0},
                                                          {"1.5E+03", 1500},
                                                          {"1,5e-3", 0.0015},
                                                          {"010", 10},
                                                          {"£.5", 0.5},
                                                          {"Rs.5", 5}};
  for (const auto& form : forms) {
    INFO("cell: ", form.first);
    CHECK(sizes_in("id;size\na;" + form.first) == Amounts{form.second});
  }
  CHECK(sizes_in("size\n9007199254740992\n9007199254740994\n1e30\n-0\n") ==
        Amounts{0x1p53, 0x1p53 + 2, 1e30, 0.0});
}

TEST_CASE("a cell that is no amount is an error with its line and column") {
  for (const std::string cell : {"-1",
                                 "nan",
                                 "inf",
                                 "#N/A",
                                 "0x10",
                                 "1_000",
                                 "5%",
                                 "+-1",
                                 "--1",
                                 "1e999",
                                 "1e-999",
                                 "9007199254740993",
                                 "9007199254740993.0",
                                 "9,007,199,254,740,993",
                                 "5k",
                                 "5 kg",
                                 "M$5",
                                 "$5M",
                                 "$",
                                 "-",
                                 "$5€",
                                 "(5)",
                                 "5-",
                                 "1 2",
                                 "1,23,4",
                                 "1.2.3",
                                 "01.02.2024",
                                 "1,234 567,8.9",
                                 "1:30"}) {
    check_refused("id;size\na;1\nb;" + cell,
                  "t.csv:3: column size: found '" + cell + "', expected a number at least 0");
  }
  check_refused("size\n１２", "not full-width");
  check_refused("id,size\na,\n", "t.csv:2: column size: found nothing");
  check_refused("id,size\na,$5\nb,€5\n",
                "t.csv:3: column size: found '€5', expected an amount in $");
}

TEST_CASE("1,234 with nothing to settle it names the option that does") {
  for (const char* csv :
       {"id,size\na,\"1,234\"\nb,56", "id;size\na;1,234\nb;56", "size\n1,234\n56"}) {
    check_refused(csv, "t.csv:2: column size: '1,234' is ambiguous");
    check_refused(csv, "decimal: point} to read it as 1234, or decimal: comma to read it as 1.234");
    CHECK(sizes_in(csv, with("decimal: point")) == Amounts{1234, 56});
    CHECK(sizes_in(csv, with("decimal: comma")) == Amounts{1.234, 56});
  }
  for (const char* csv : {"id;size\na;1.234", "id\tsize\na\t1.234", "id,size\na,€1.234"}) {
    check_refused(csv, "1.234' is ambiguous");
    CHECK(sizes_in(csv, with("decimal: comma")) == Amounts{1234});
  }
  CHECK(sizes_in("id,size\na,1.234") == Amounts{1.234});
  check_refused("id;size\na;1.5", "the table has decimal: comma", with("decimal: comma"));
}

TEST_CASE("another amount settles the decimal mark, and other cells do not") {
  CHECK(sizes_in("id;size\na;1,234\nb;0.5") == Amounts{1234, 0.5});
  CHECK(sizes_in("id;size\na;1,234\nb;0,5") == Amounts{1.234, 0.5});
  CHECK(sizes_in("id;size\na;1.234\nb;0.5") == Amounts{1.234, 0.5});
  CHECK(sizes_in("id;size\na;1.234\nb;1.234.567") == Amounts{1234, 1234567});
  CHECK(sizes_in("size,reward\n1.234,\"2,5\"") == Amounts{1234});
  check_refused("id;version;size\n1.1;2.5;1.234", "is ambiguous");
  check_refused("id;size\na;1,5\nb;2.5",
                "t.csv:3: column size: found '2.5', expected a number at least 0; the decimal mark "
                "is a comma, as '1,5' on line 2 shows");
}

TEST_CASE("some rows of a table are read as the whole is") {
  const std::vector<std::uint32_t> first{0};
  CHECK(table_of("id;cost\na;1.234\nb;0,5").rows(first).amounts("cost") == Amounts{1234});
  CHECK(table_of("id;cost\na;1.234", with("decimal: comma")).rows(first).amounts("cost") ==
        Amounts{1234});
}

TEST_CASE("in a table written in place a point is a decimal point") {
  CHECK(sizes_in("", "- size: 1.234\n- size: 1,5\n- size: $1,234.50") ==
        Amounts{1.234, 1.5, 1234.5});
  check_refused("", "'1,234' is ambiguous; write 1234 or 1.234", "- size: 1,234");
}

}  // namespace
}  // namespace normpack::test
