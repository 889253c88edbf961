#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "api/results/json_format.hpp"
#include "api/results/recorded_config.hpp"
#include "api/results/table_hashes.hpp"
#include "normpack/normpack.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/proof.hpp"

namespace normpack {
namespace {

using Json = nlohmann::ordered_json;

// An infinite one is written as null.
Json number(double value) {
  const bool is_integer = value == std::floor(value) && std::abs(value) < 0x1p63;
  return is_integer ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json microseconds(double seconds) { return std::round(seconds * 1e6) / 1e6; }

// A key to a line: easy to read, and still small with a million ids. Long lists go straight into
// the text, since building a tree of them would overrun the time limit.
class JsonLines {
 public:
  void add(std::string_view key, std::string_view json) {
    fmt::format_to(std::back_inserter(text_), "{}\n  \"{}\": {}", text_.empty() ? '{' : ',', key,
                   json);
  }

  // Takes all the keys out of the object.
  void take(Json& object) {
    for (const auto& [key, value] : object.items()) add(key, api::compact(value));
    object.clear();
  }

  void add_solution(const Problem& problem, const Solution& solution) {
    const std::vector<Index>& items = solution.items;
    if (!problem.fleet) {
      add_list("selected", "[]", items.size(),
               [&](std::size_t k) { quote(problem.ids[items[k]]); });
      return;
    }
    const Fleet& fleet = *problem.fleet;
    add_list("assignment", "{}", items.size(), [&](std::size_t k) {
      quote(problem.ids[items[k]]);
      text_ += ':';
      quote(fleet.machines[solution.machines[k]].id);
    });
    const FleetUse use = fleet_use(problem, solution);
    add_machines(problem, use, resource_loads(problem, solution));
    add_list("left_out", "[]", use.left_out.size(),
             [&](std::size_t k) { quote(fleet.job_ids[use.left_out[k]]); });
  }

  void add_machines(const Problem& problem, const FleetUse& use,
                    const std::vector<ResourceLoads>& resources) {
    const Fleet& fleet = *problem.fleet;
    const std::vector<Index> kept_open = kept_open_of(problem);
    const auto add_load = [&](double load) {
      text_ += load == 0 ? "0" : api::compact(number(load));
    };
    add_list("machines", "[]", fleet.machines.size(), [&](std::size_t i) {
      text_ += R"({"id":)";
      quote(fleet.machines[i].id);
      text_ += R"(,"load":)";
      add_load(use.loads[i]);
      text_ += R"(,"count":)";
      text_ += std::to_string(use.counts[i]);
      if (std::ranges::binary_search(kept_open, i)) text_ += R"(,"kept_open":true)";
      for (const ResourceLoads& resource : resources) {
        text_ += &resource == resources.data() ? R"(,"loads":{)" : ",";
        quote(resource.name);
        text_ += ':';
        add_load(resource.loads[i]);
      }
      text_ += resources.empty() ? "}" : "}}";
    });
  }

  [[nodiscard]] std::string finish() && { return std::move(text_) + "\n}\n"; }

 private:
  void add_list(std::string_view key, std::string_view brackets, std::size_t count,
                const auto& write) {
    add(key, brackets.substr(0, 1));
    for (std::size_t k = 0; k < count; ++k) {
      if (k > 0) text_ += ',';
      write(k);
    }
    text_ += brackets.back();
  }

  void quote(const std::string& id) {
    const auto is_plain = [](char byte) {
      return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
    };
    if (std::ranges::all_of(id, is_plain)) {
      text_.append(1, '"').append(id).append(1, '"');
    } else {
      text_ += api::compact(Json(id));
    }
  }

  std::string text_;
};

void add_detail(Json& budget, const BudgetDetail& detail) {
  for (const PartUse& part : detail.parts) {
    budget["parts"].push_back(
        {{"name", part.name}, {"used", number(part.used)}, {"limit", number(part.limit)}});
  }
  for (const GroupTotal& group : detail.groups) {
    budget["groups"].push_back({{"name", group.name}, {"total", number(group.total)}});
  }
}

Json mend_json(const Mend& mend) {
  Json changes = Json::array();
  for (const Change& change : mend.changes) {
    Json& own = changes.emplace_back(Json{{"kind", name_of(change.kind)}});
    if (!change.row.empty()) own["row"] = change.row;
    if (change.kind == Change::Kind::give_up) continue;
    own["from"] = number(change.from);
    own["to"] = number(change.to);
  }
  return {{"name", mend.name},
          {"changes", changes},
          {"mends_all", mend.mends_all},
          {"least", mend.is_least},
          {"text", mend_in_words(mend)}};
}

void add_conflict(Json& json, const Diagnosis& diagnosis) {
  Json names = Json::array();
  Json involved = Json::object();
  for (const auto& [name, rows] : diagnosis.conflict) {
    names.push_back(name);
    if (!rows.empty()) involved[name] = rows;
  }
  json["conflict"] = names;
  json["irreducible"] = diagnosis.is_irreducible;
  json["conflict_rows"] = involved;
  Json& mends = json["mends"] = Json::array();
  for (const Mend& mend : diagnosis.mends) mends.push_back(mend_json(mend));
}

// An ordered object would scan its keys for each job.
std::string miss_json(const Problem& problem, const Solution& miss,
                      const std::vector<std::string>& faults) {
  nlohmann::json json{{"breaks", faults},
                      {"reward", number(signed_value(*problem.reward, miss.items))}};
  if (!problem.fleet) {
    nlohmann::json& ids = json["selected"] = nlohmann::json::array();
    for (const Index item : miss.items) ids.push_back(problem.ids[item]);
    return api::compact(json);
  }
  nlohmann::json& places = json["assignment"] = nlohmann::json::object();
  for (std::size_t k = 0; k < miss.items.size(); ++k) {
    places[problem.ids[miss.items[k]]] = problem.fleet->machines[miss.machines[k]].id;
  }
  return api::compact(json);
}

Json budgets_json(const Problem& problem, const Result& result) {
  Json budgets = Json::array();
  for (const BudgetUse& use : result.budgets) {
    const std::size_t place = budgets.size();
    budgets.push_back({{"name", use.name},
                       {"used", number(use.used)},
                       {"limit", number(use.limit)},
                       {"binds", use.binds}});
    if (place >= problem.budgets.size() || view_of(problem.budgets[place]) == nullptr) continue;
    add_detail(budgets.back(), detail_of(problem, problem.budgets[place], result.solution));
  }
  return budgets;
}

// Of a result or a row of its progress.
void add_figures(Json& json, const Problem& problem, double reward, double upper_bound) {
  if (objective_of(problem) == nullptr) {
    json["reward"] = number(reward);
    json["upper_bound"] = number(upper_bound);
    return;
  }
  json["objective"] = number(-reward);
  json["lower_bound"] = number(std::max(0.0, -upper_bound));
}

Json terms_json(const Problem& problem, const Objective& objective, const Solution& solution) {
  const std::vector<double> values = term_values(problem, solution);
  Json terms = Json::array();
  for (const auto& [measure, weight] : objective.terms) {
    terms.push_back({{"name", measure.name},
                     {"value", number(values[terms.size()])},
                     {"weight", number(weight)}});
  }
  return terms;
}

void add_event(Json& json, const TraceEvent& event) {
  for (const auto& [key, value] : event.numbers) {
    json[key] = key.starts_with("seconds") ? microseconds(value) : number(value);
  }
  for (const auto& [key, text] : event.texts) json[key] = text;
}

Json slot_json(const SlotUse& use) {
  Json json{{"slot", use.slot},
            {"type", use.type},
            {"calls", use.calls},
            {"work", use.work},
            {"seconds", microseconds(use.seconds)}};
  for (const TraceEvent& event : use.best) add_event(json[event.kind], event);
  Json slots = Json::array();
  for (const SlotUse& inner : use.slots) slots.push_back(slot_json(inner));
  json["slots"] = std::move(slots);
  return json;
}

Json guarantee_json(const Result& result) {
  if (!result.guarantee) return nullptr;
  const std::optional<ProvedBy> source = proved_by(result);
  return {{"factor", number(result.guarantee->factor)},
          {"proved", result.guarantee->proved},
          {"proved_by", source ? Json(name_of(*source)) : Json()}};
}

std::string whole_json(const Config& config, const Result& result, const SlotUse* trace) {
  const Problem& problem = *config.problem;
  const SolverOptions& options = config.options;
  Json json;
  json["format"] = api::format_version;
  json["status"] = name_of(result.status);
  const Diagnosis diagnosis = diagnosis_of(result);
  if (result.status == Status::infeasible) add_conflict(json, diagnosis);
  if (result.failure) json["failure"] = *result.failure;
  if (!result.notes.empty()) json["notes"] = result.notes;
  add_figures(json, problem, result.reward, result.upper_bound);
  json["gap"] = has_solution(result) ? number(result.gap) : Json();
  json["seconds"] = microseconds(result.seconds);
  json["guarantee"] = guarantee_json(result);
  if (result.violation) json["violation"] = number(*result.violation);
  if (result.guess && has_solution(result)) {
    json["guess"] = {{"source", result.guess->source}, {"branch", result.guess->branch}};
  }
  if (const Objective* objective = objective_of(problem);
      objective != nullptr && has_solution(result)) {
    json["reward"] = number(signed_value(*problem.reward, result.solution.items));
    json["terms"] = terms_json(problem, *objective, result.solution);
  }
  json["budgets"] = budgets_json(problem, result);
  JsonLines lines;
  lines.take(json);
  if (has_solution(result)) {
    lines.add_solution(problem, result.solution);
  } else if (problem.fleet) {
    lines.add_machines(problem, fleet_use(problem, {}), resource_loads(problem, {}));
  }
  if (diagnosis.nearest_miss) {
    lines.add("nearest_miss", miss_json(problem, *diagnosis.nearest_miss, diagnosis.faults));
  }
  Json& progress = json["progress"] = Json::array();
  for (const Progress& row : result.progress) {
    add_figures(progress.emplace_back(Json{{"seconds", microseconds(row.seconds)}}), problem,
                row.reward, row.upper_bound);
  }
  Json& counts = json["counts"] = Json::object();
  for (const auto& [name, count] : result.counts) {
    if (!name.starts_with(run::proof_count_prefix)) counts[name] = count;
  }
  if (trace != nullptr) json["trace"] = slot_json(*trace);
  json["solver"] = {
      {"gap", number(options.gap)}, {"epsilon", number(options.epsilon)}, {"seed", options.seed}};
  json["version"] = version();
  lines.take(json);
  lines.add("wiring", api::wiring_json(config));
  lines.add("tables", api::tables_json(api::table_hashes_of(config)));
  lines.add("config", api::json_of(config.resolved));
  return std::move(lines).finish();
}

}  // namespace

std::string result_json(const Config& config, const Result& result) {
  return whole_json(config, result, nullptr);
}

std::string traced_result_json(const Config& config, const TracedResult& traced) {
  return whole_json(config, traced.result, traced.result.guarantee ? &traced.trace : nullptr);
}

std::string event_json(const TraceEvent& event) {
  Json json{{"event", event.kind}, {"seconds", microseconds(event.seconds)}, {"slot", event.slot}};
  add_event(json, event);
  return api::compact(json) + '\n';
}

}  // namespace normpack
