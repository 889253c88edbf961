#include "mip/export/named_model.hpp"

#include <map>
#include <utility>

namespace normpack::mip {
namespace {

// CBC drops all names if one has over 100 characters, and a pair's name holds two ids.
constexpr std::size_t longest_spelling = 45;
constexpr std::size_t longest_subjects = 80;  // of a label, together
constexpr std::size_t legend_width = 72;

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (c >= '0' && c <= '9') || c == '_' || c == '.') {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return encoded;
}

struct Speller {
  std::map<std::string, std::size_t> long_ids;

  std::string spelled(std::string_view id, std::size_t longest = longest_spelling) {
    std::string encoded = percent_encoded(id);
    if (encoded.size() <= longest) return encoded;
    return fmt::format("#{}", long_ids.try_emplace(encoded, long_ids.size() + 1).first->second);
  }

  std::string name_of(std::string_view kind, const std::vector<std::string>& subjects) {
    std::string name(kind);
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      name += k == 0 ? "(" : ",";
      name += spelled(subjects[k], std::min(longest_spelling, longest_subjects / subjects.size()));
    }
    return subjects.empty() ? name : name + ")";
  }
};

}  // namespace

NamedModel::NamedModel(Program program)
    : LinearModel(std::exchange<LinearModel>(program, {})), minimises(program.model->minimises()) {
  Speller speller;
  const Problem& problem = *program.model->problem;
  const std::vector<std::string>& job_ids = problem.fleet ? problem.fleet->job_ids : problem.ids;
  for (const presolve::Pair& choice : program.choices) {
    std::string ids = speller.spelled(job_ids[choice.job]);
    if (problem.fleet) ids += "," + speller.spelled(problem.fleet->machines[choice.machine].id);
    column_names.push_back("x(" + ids + ")");
  }
  std::map<std::string, std::size_t> uses;
  for (const Label& label : program.labels) {
    const auto name_up_to = [&](std::size_t end, std::string_view kind, auto& names) {
      if (names.size() == end) return;
      const std::string name = speller.name_of(kind, label.subjects);
      for (std::size_t& count = uses[name]; names.size() < end;) {
        names.push_back(++count == 1 ? name : fmt::format("{}_{}", name, count));
      }
    };
    name_up_to(label.column_end, label.column_kind, column_names);
    name_up_to(label.row_end, label.row_kind, row_names);
  }
  for (const auto& [id, number] : speller.long_ids) {
    for (std::size_t start = 0; start < id.size(); start += legend_width) {
      legend.push_back(fmt::format("#{} {}", number, id.substr(start, legend_width)));
    }
  }
}

}  // namespace normpack::mip
