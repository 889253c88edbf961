#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/study.hpp"
#include "report/wording.hpp"

namespace normpack::report {

// A config's section `report`, with the usual word for each that it leaves out. All is plain text.
class Words {
 public:
  explicit Words(const Config& config);
  explicit Words(const StudyRow& row);
  explicit Words(Sense of_run) : sense(of_run) {}

  // Empty if the reward, budget, rule or column of that name has none.
  [[nodiscard]] std::string unit_of(std::string_view name) const;
  // Such as "Cpu (cores)".
  [[nodiscard]] std::string heading(const std::string& label, std::string_view name) const;

  // Of the reward, or of the objective where there is one.
  [[nodiscard]] const std::string& noun() const { return sense.minimises ? objective : reward; }
  [[nodiscard]] std::string unit() const;
  [[nodiscard]] std::string heading() const { return heading(capitalised(noun()), sense.noun()); }
  // What a better solution does. The user's objective need not be a cost.
  [[nodiscard]] std::string does_better() const {
    return sense.minimises && objective != sense.noun() ? "scores less" : sense.does_better();
  }
  // These two take a run's figures. The bound is rounded outwards, unless the reward reaches it.
  [[nodiscard]] std::string value(double earned) const;
  [[nodiscard]] std::string bound(double upper_bound, double earned) const;

  Sense sense;
  Nouns nouns;
  std::string title;
  std::string reward = "reward";
  std::string objective = "objective";
  std::vector<std::string> columns;

 private:
  void read(const Value& config);

  Value units_;
  std::string lone_term_unit_;
};

// The unit of a share, so that 0.724 is shown as 72.4%.
inline constexpr const char* share_unit = "%";

// Such as "$40", "40 hours" or, of 0.4, "40%". The number is one that numbers.hpp has written.
[[nodiscard]] std::string with_unit(const std::string& number, const std::string& unit);
// Under a heading, which names any other unit than that of a share.
[[nodiscard]] std::string in_column(const std::string& number, const std::string& unit);
// Whether a config takes the two for the same name.
[[nodiscard]] bool is_same_name(std::string_view one, std::string_view other);

// The value under that key, or an empty one.
[[nodiscard]] const Value& value_at(const Value& map, std::string_view key);
// That entry of a section such as `budgets`, or an empty value. A lone entry needs no list.
[[nodiscard]] const Value& entry_of(const Value& section, std::size_t number);

}  // namespace normpack::report
