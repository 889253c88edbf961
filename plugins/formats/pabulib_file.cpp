#include "pabulib_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_set>
#include <utility>

#include "pabulib_section.hpp"

namespace normpack::formats {
namespace {

enum class VoteType : std::uint8_t { approval, ordinal, points };

// 250,000 and 250.000 are thousands to some and fractions to others, and money has no mills.
bool could_be_thousands(std::string_view number) {
  const std::size_t mark = number.find_first_of(",.");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && number.front() != '0' &&
         number.find_first_of("eE") == std::string_view::npos;
}

class ElectionReader {
 public:
  explicit ElectionReader(Scanner& scanner) : scanner_(&scanner), file_(scanner) {}

  Election read() && {
    read_meta();
    read_projects();
    read_votes();
    return std::move(election_);
  }

 private:
  using Points = std::map<Index, double>;  // by project

  [[nodiscard]] double number(std::string_view cell, std::string_view what) const {
    if (const std::optional<double> found = number_in(cell)) return *found;
    if (cell.empty()) scanner_->fail(fmt::format("found nothing, expected {}", what));
    scanner_->reject(cell, fmt::format("{}: a number below 2^53", what));
  }

  [[nodiscard]] double amount(std::string_view cell, std::string_view what) const {
    const double found = number(cell, what);
    if (found < 0) scanner_->reject(cell, fmt::format("{}: a number at least 0", what));
    return found;
  }

  [[nodiscard]] double money(std::string_view cell, std::string_view what) const {
    const double found = amount(cell, what);
    if (!could_be_thousands(cell)) return found;
    scanner_->reject(cell, fmt::format("{} with no mark between thousands; if these are decimals, "
                                       "add a 0 after them",
                                       what));
  }

  [[nodiscard]] VoteType vote_type(const std::string& cell) const {
    const std::string name = lower_case(cell);
    if (name == "approval" || name == "choose-1") return VoteType::approval;
    if (name == "ordinal") return VoteType::ordinal;
    if (name == "cumulative" || name == "scoring") return VoteType::points;
    scanner_->reject(cell, "the vote_type approval, choose-1, ordinal, cumulative or scoring");
  }

  // Returns whether the key is one that is used.
  bool read_setting(const std::string& key, const std::string& value) {
    if (key == "budget") {
      election_.budget = money(value, "the budget");
    } else if (key == "vote_type") {
      type_ = vote_type(value);
    } else if (key == "num_projects" || key == "num_votes") {
      stated_counts_[key] = amount(value, key);
    } else if (key == "default_score") {
      default_score_ = number(value, key);
    } else if (key.starts_with("budget_per_") || key == "min_project_score_threshold") {
      election_.warnings.push_back(fmt::format("the file's {} is not applied", key));
    } else {
      return false;
    }
    return true;
  }

  void read_meta() {
    file_.open("META");
    const std::size_t keys = file_.require("key");
    const std::size_t values = file_.require("value");
    std::unordered_set<std::string> given;
    while (file_.next_row()) {
      const std::string key = lower_case(file_.cell(keys));
      if (file_.cell(values).empty() || !read_setting(key, file_.cell(values))) continue;
      if (!given.insert(key).second) scanner_->reject(key, "a key that META has not had yet");
    }
    for (const char* key : {"budget", "vote_type"}) {
      if (!given.contains(key)) scanner_->fail(fmt::format("META ends, and has no {}", key));
    }
  }

  // Too few rows are the mark of a file that was cut short.
  void check_count(const std::string& key, std::string_view things, std::size_t count) {
    const auto stated = stated_counts_.find(key);
    if (stated == stated_counts_.end() || stated->second == static_cast<double>(count)) return;
    const std::string message =
        fmt::format("{} is {}, but the {} number {}", key, stated->second, things, count);
    if (stated->second > static_cast<double>(count)) scanner_->fail(message);
    election_.warnings.push_back(message);
  }

  void read_projects() {
    file_.open("PROJECTS");
    const std::size_t ids = file_.require("project_id");
    const std::size_t costs = file_.require("cost");
    std::vector<std::size_t> others;
    for (std::size_t column = 0; column < file_.columns().size(); ++column) {
      const std::string& name = file_.columns()[column];
      if (column == ids || column == costs || name.empty()) continue;
      others.push_back(column);
      election_.other_columns.push_back({name});
    }
    while (file_.next_row()) {
      const std::string& id = file_.cell(ids);
      if (id.empty()) scanner_->fail("found nothing, expected a project_id");
      if (!projects_.emplace(id, static_cast<Index>(projects_.size())).second) {
        scanner_->reject(id, "a project_id that no earlier project has");
      }
      election_.ids.push_back(id);
      election_.costs.push_back(money(file_.cell(costs), "a cost"));
      for (std::size_t k = 0; k < others.size(); ++k) {
        election_.other_columns[k].cells.push_back(file_.cell(others[k]));
      }
    }
    check_count("num_projects", "projects", projects_.size());
  }

  // With no points, a ranking of k projects gives them k, ..., 1, as Pabulib counts it (Borda).
  [[nodiscard]] Points read_ballot(std::size_t votes, std::optional<std::size_t> points) const {
    const std::vector<std::string_view> named = comma_list(file_.cell(votes));
    std::vector<std::string_view> given;
    if (points) given = comma_list(file_.cell(*points));
    if (points && given.size() != named.size()) {
      scanner_->fail(fmt::format("the lists vote and points differ in length: {} and {}",
                                 named.size(), given.size()));
    }
    Points ballot;
    for (std::size_t k = 0; k < named.size(); ++k) {
      if (named[k].empty() && !points) continue;
      const auto project = projects_.find(named[k]);
      if (project == projects_.end()) scanner_->reject(named[k], "a project_id of PROJECTS");
      if (points) {
        ballot[project->second] += number(given[k], "points");
      } else {
        ballot.emplace(project->second, type_ == VoteType::ordinal ? named.size() - k : 1);
      }
    }
    return ballot;
  }

  void count(const Points& ballot, double weight) {
    std::vector<Index> supported;
    for (const auto& [project, points] : ballot) {
      election_.votes[project] += weight;
      election_.scores[project] += weight * points;
      if (points > 0) supported.push_back(project);
    }
    if (!supported.empty() && weight > 0) election_.supporters[std::move(supported)] += weight;
  }

  // The file's own totals stand where the ballots cannot give them, and are compared elsewhere.
  void use_stated_totals(std::string_view name, std::vector<double>& counted, bool are_known) {
    const auto column = std::ranges::find(election_.other_columns, name, &Election::Column::name);
    if (column == election_.other_columns.end()) return;
    const std::vector<std::string> cells = std::move(column->cells);
    election_.other_columns.erase(column);
    for (std::size_t project = 0; project < cells.size(); ++project) {
      const std::optional<double> stated = number_in(cells[project]);
      if (stated && !are_known) counted[project] = *stated;
      if (!stated || std::abs(*stated - counted[project]) <= 1e-9 * std::abs(*stated)) continue;
      election_.warnings.push_back(fmt::format(
          "the column {} gives project {} {}, but its ballots give {}; the ballots count", name,
          election_.ids[project], *stated, counted[project]));
      return;
    }
  }

  void read_votes() {
    file_.open("VOTES");
    const std::size_t votes = file_.require("vote");
    std::optional<std::size_t> points;
    if (type_ == VoteType::points) points = file_.require("points");
    if (type_ == VoteType::ordinal) points = file_.find("points");
    std::optional<std::size_t> weights = file_.find("weight");
    if (!weights) weights = file_.find("vote_strength");

    election_.votes.resize(projects_.size());
    election_.scores.resize(projects_.size());
    std::size_t ballots = 0;
    double total_weight = 0;
    for (; file_.next_row(); ++ballots) {
      const double weight = weights ? amount(file_.cell(*weights), "the voter's weight") : 1;
      count(read_ballot(votes, points), weight);
      total_weight += weight;
    }
    file_.require_end();
    check_count("num_votes", "votes", ballots);

    for (std::size_t project = 0; type_ == VoteType::points && project < projects_.size();
         ++project) {
      election_.scores[project] += default_score_ * (total_weight - election_.votes[project]);
    }
    use_stated_totals("votes", election_.votes, ballots > 0);
    if (type_ == VoteType::approval) election_.scores = election_.votes;
    // Cities differ in the points that they give to a rank.
    use_stated_totals("score", election_.scores,
                      ballots > 0 && (points || type_ != VoteType::ordinal));
  }

  Scanner* scanner_;
  PabulibSections file_;
  Election election_;
  VoteType type_ = VoteType::approval;
  double default_score_ = 0;  // of a project that a ballot does not name
  std::map<std::string, double> stated_counts_;
  std::map<std::string, Index, std::less<>> projects_;
};

}  // namespace

Election read_pabulib(Scanner& scanner) { return ElectionReader(scanner).read(); }

}  // namespace normpack::formats
