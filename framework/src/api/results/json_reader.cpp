#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "api/results/claims.hpp"
#include "api/results/json_format.hpp"
#include "api/results/table_hashes.hpp"
#include "io/text/decode.hpp"
#include "io/text/wording.hpp"
#include "io/yaml/locate.hpp"
#include "normpack/trace.hpp"

namespace normpack::api {
namespace {

// An ordered object finds a key by a scan, which is too slow to read an assignment with.
using ReadJson = nlohmann::json;

std::string described(const ReadJson& value) {
  if (value.is_structured()) return fmt::format("an {}", value.type_name());
  if (value.is_string()) return "the text " + io::in_quotes(value.get<std::string>());
  return io::in_quotes(compact(value));
}

// A place in the file, which names itself when it is not of the type asked for.
struct Field {
  const ReadJson* json;
  Location where;

  void require(bool holds, std::string_view expected) const {
    if (holds) return;
    throw InputError(where, fmt::format("found {}, expected {}", described(*json), expected));
  }

  [[nodiscard]] Field child(const ReadJson& value, std::string_view key) const {
    return {&value, {where.file, 0, io::child_field(where.field, key)}};
  }

  [[nodiscard]] std::optional<Field> find(const char* key) const {
    require(json->is_object(), "an object");
    const auto found = json->find(key);
    if (found == json->end()) return std::nullopt;
    return child(*found, key);
  }

  [[nodiscard]] Field at(const char* key) const {
    if (auto found = find(key)) return *found;
    throw InputError(where, fmt::format("the key '{}' is missing", key));
  }

  [[nodiscard]] double number() const {
    require(json->is_number(), "a number");
    return json->get<double>();
  }

  [[nodiscard]] double number_or_infinity() const {
    return json->is_null() ? std::numeric_limits<double>::infinity() : number();
  }

  [[nodiscard]] std::string text() const {
    require(json->is_string() || json->is_number_integer(), "text");
    return json->is_string() ? json->get<std::string>() : compact(*json);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    require(json->is_array(), "an array");
    std::size_t position = 0;
    for (const ReadJson& element : *json) visit(child(element, std::to_string(position++)));
  }
};

// A pass before the parse. Readers disagree on which of two equal keys counts, so a result must
// have none.
class FormCheck final : public ReadJson::json_sax_t {
 public:
  explicit FormCheck(const std::string& file) : where_{file, 0, ""} {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_array(std::size_t size) override { return start_object(size); }
  bool end_array() override { return end_object(); }

  bool start_object(std::size_t /*size*/) override {
    constexpr std::size_t deepest_nesting = 64;
    if (keys_.size() > deepest_nesting) throw InputError(where_, "nested too deep for a result");
    keys_.emplace_back();
    return true;
  }
  bool end_object() override {
    keys_.pop_back();
    return true;
  }
  bool key(string_t& name) override {
    if (keys_.back().insert(name).second) return true;
    throw InputError(where_, "the key " + compact(ReadJson(name)) + " is repeated");
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const ReadJson::exception& error) override {
    const std::string_view message = error.what();
    throw InputError(where_,
                     fmt::format("not valid JSON: {}", message.substr(message.find(' ') + 1)));
  }

 private:
  Location where_;
  std::vector<std::set<std::string>> keys_;  // of each object or array that is open
};

void read_solution(const Field& root, const Fleet* fleet, Claims& claims) {
  if (fleet == nullptr) {
    root.at("selected").for_each([&](const Field& id) { claims.selected.push_back(id.text()); });
    return;
  }
  const Field assignment = root.at("assignment");
  assignment.require(assignment.json->is_object(), "an object that gives each job's machine");
  for (const auto& [job, machine] : assignment.json->items()) {
    claims.selected.push_back(job);
    claims.assigned_to.push_back(assignment.child(machine, job).text());
  }
}

MachineClaim machine_claim(const Field& use) {
  MachineClaim claim{use.at("id").text(), use.at("load").number(), use.at("count").number()};
  if (const auto loads = use.find("loads")) {
    loads->require(loads->json->is_object(), "an object that gives the load in each resource");
    for (const auto& [resource, load] : loads->json->items()) {
      claim.loads[resource] = loads->child(load, resource).number_or_infinity();
    }
  }
  return claim;
}

// A use of null is infinite, as above a capacity of 0, unless a norm may have failed to give it.
BudgetClaim budget_claim(const Field& use, bool has_failure) {
  const Field used = use.at("used");
  const bool norm_failed = used.json->is_null() && has_failure;
  BudgetClaim claim{{use.at("name").text(), norm_failed ? std::nan("") : used.number_or_infinity(),
                     use.at("limit").number_or_infinity()}};
  if (const auto listed = use.find("parts")) {
    std::vector<PartUse>& parts = claim.parts.emplace();
    listed->for_each([&](const Field& part) {
      parts.push_back({.name = part.at("name").text(),
                       .used = part.at("used").number_or_infinity(),
                       .limit = part.at("limit").number_or_infinity()});
    });
  }
  if (const auto listed = use.find("groups")) {
    std::vector<GroupTotal>& groups = claim.groups.emplace();
    listed->for_each([&](const Field& group) {
      groups.push_back({group.at("name").text(), group.at("total").number_or_infinity()});
    });
  }
  return claim;
}

// A result with no solution has null for these.
void read_figures(const Field& root, Claims& claims) {
  const auto read = [&](const char* key, std::optional<double>& figure) {
    const auto field = root.find(key);
    if (field && (claims.has_solution || !field->json->is_null())) figure = field->number();
  };
  read("reward", claims.reward);
  read("upper_bound", claims.upper_bound);
  read("objective", claims.objective);
  read("lower_bound", claims.lower_bound);
  if (const auto listed = root.find("terms")) {
    std::vector<GroupTotal>& terms = claims.terms.emplace();
    listed->for_each([&](const Field& term) {
      terms.push_back({term.at("name").text(), term.at("value").number_or_infinity()});
    });
  }
  read("gap", claims.gap);
  read("violation", claims.violation);
}

void read_fleet_use(const Field& root, Claims& claims) {
  if (const auto machines = root.find("machines")) {
    std::vector<MachineClaim>& uses = claims.machines.emplace();
    machines->for_each([&](const Field& use) { uses.push_back(machine_claim(use)); });
  }
  if (const auto left_out = root.find("left_out")) {
    std::vector<std::string>& ids = claims.left_out.emplace();
    left_out->for_each([&](const Field& id) { ids.push_back(id.text()); });
  }
}

}  // namespace

Claims claims_from_json(std::string bytes, const std::string& file, const Fleet* fleet) {
  const std::string text = io::decode(std::move(bytes), file);
  FormCheck form(file);
  ReadJson::sax_parse(text, &form);
  const ReadJson json = ReadJson::parse(text);
  const Field root{&json, {file, 0, ""}};
  if (const auto format = root.find("format")) {
    format->require(format->number() == format_version, std::to_string(format_version));
  }

  Claims claims;
  if (const auto status = root.find("status")) claims.status = status->text();
  claims.has_solution = root.find("selected") || root.find("assignment") ||
                        (claims.status != name_of(Status::infeasible) &&
                         claims.status != name_of(Status::no_solution));
  if (claims.has_solution) read_solution(root, fleet, claims);
  if (fleet != nullptr) read_fleet_use(root, claims);
  if (const auto conflict = root.find("conflict")) {
    conflict->for_each([&](const Field& name) { claims.conflict.push_back(name.text()); });
  }
  const ReadJson::json_pointer type("/config/problem/type");
  if (json.contains(type) && json[type].is_string())
    claims.problem_type = json[type].get<std::string>();
  read_figures(root, claims);
  claims.table_hashes = table_hashes_in(json, file);
  if (const auto solver = root.find("solver")) claims.wanted_gap = solver->at("gap").number();
  if (const auto guarantee = root.find("guarantee"); guarantee && !guarantee->json->is_null()) {
    const Field proved = guarantee->at("proved");
    proved.require(proved.json->is_boolean(), "true or false");
    claims.guarantee = {guarantee->at("factor").number(), proved.json->get<bool>()};
    if (const auto source = guarantee->find("proved_by")) {
      const auto is_named = [&](ProvedBy known) { return *source->json == name_of(known); };
      const bool names_one = is_named(ProvedBy::exhaustion) || is_named(ProvedBy::own_bound) ||
                             is_named(ProvedBy::auto_bound);
      source->require(names_one || source->json->is_null(),
                      "exhaustion, own_bound, auto_bound or null");
      claims.names_a_proof = names_one;
    }
  }
  if (const auto budgets = root.find("budgets")) {
    std::vector<BudgetClaim>& uses = claims.budgets.emplace();
    const bool has_failure = root.find("failure").has_value();
    budgets->for_each([&](const Field& use) { uses.push_back(budget_claim(use, has_failure)); });
  }
  return claims;
}

}  // namespace normpack::api
