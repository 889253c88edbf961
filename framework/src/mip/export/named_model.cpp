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

}  // namespace

NamedModel::NamedModel(Program program) : LinearModel(std::exchange<LinearModel>(program, {})) {
  std::map<std::string, std::size_t> long_ids;
  const auto spelled = [&](std::string_view id, std::size_t longest = longest_spelling) {
    std::string encoded = percent_encoded(id);
    if (encoded.size() <= longest) return encoded;
    return fmt::format("#{}", long_ids.try_emplace(encoded, long_ids.size() + 1).first->second);
  };
  const Problem& problem = *program.model->problem;
  for (const presolve::Pair& choice : program.choices) {
    std::string ids = spelled((problem.fleet ? problem.fleet->job_ids : problem.ids)[choice.job]);
    if (problem.fleet) ids += "," + spelled(problem.fleet->machines[choice.machine].id);
    column_names.push_back("x(" + ids + ")");
  }
  std::map<std::string, std::size_t> uses;
  for (const Label& label : program.labels) {
    const auto name_up_to = [&](std::size_t end, std::string_view kind, auto& names) {
      if (names.size() == end) return;
      std::string name(kind);
      const std::size_t subjects = label.subjects.size();
      for (std::size_t k = 0; k < subjects; ++k) {
        name += k == 0 ? "(" : ",";
        name += spelled(label.subjects[k], std::min(longest_spelling, longest_subjects / subjects));
      }
      if (subjects > 0) name += ")";
      for (std::size_t& count = uses[name]; names.size() < end;) {
        names.push_back(++count == 1 ? name : fmt::format("{}_{}", name, count));
      }
    };
    name_up_to(label.column_end, label.column_kind, column_names);
    name_up_to(label.row_end, label.row_kind, row_names);
  }
  for (const auto& [id, number] : long_ids) {
    for (std::size_t start = 0; start < id.size(); start += legend_width) {
      legend.push_back(fmt::format("#{} {}", number, id.substr(start, legend_width)));
    }
  }
}

}  // namespace normpack::mip
