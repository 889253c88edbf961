#include "normpack/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <stdexcept>

#include "host/registry/argument_state.hpp"
#include "host/registry/meters.hpp"
#include "host/registry/table_formats.hpp"
#include "io/files/read_file.hpp"
#include "io/parameters/declaration.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/sources.hpp"
#include "io/text/decode.hpp"
#include "io/text/unicode.hpp"
#include "io/yaml/locate.hpp"
#include "model/well_formed.hpp"

namespace normpack {
namespace {

using Type = Declaration::Type;

struct Argument {
  const Value* value;
  const Parameter* parameter;
};

// Asking for anything but what was declared is the factory's bug, which Wiring reports as such.
Argument look_up(const Arguments::State& state, std::string_view name,
                 std::initializer_list<Type> types) {
  const std::size_t index = state.index_of(name);
  const Parameter& parameter = (*state.parameters)[index];
  if (std::ranges::count(types, Declaration::of(parameter).type) == 0) {
    throw std::logic_error(fmt::format("it reads '{}' as a type that it did not declare", name));
  }
  if (state.value(index).shape == Value::Shape::empty && !Declaration::of(parameter).is_slot) {
    throw std::logic_error(fmt::format("it reads '{}', which was left out", name));
  }
  return {.value = &state.value(index), .parameter = &parameter};
}

Argument look_up_component(const Arguments::State& state, std::string_view name,
                           std::string_view kind, std::initializer_list<Type> types) {
  const Argument found = look_up(state, name, types);
  if (found.parameter->kind() != kind) {
    throw std::logic_error(fmt::format("it reads '{}' as a kind that it did not declare", name));
  }
  return found;
}

host::Role role_of(const Arguments::State& state, const Parameter& slot) {
  if (!Declaration::of(slot).is_role) return {};
  host::Role role{.name = slot.name()};
  for (const Parameter& parameter : *state.parameters) {
    const Value* written = state.given->find(parameter.name());
    if (Declaration::of(parameter).type != Type::choice || written == nullptr) continue;
    role.owner_choices.emplace_back(&parameter, written);
  }
  return role;
}

// Appends the keys and positions that lead from `value` down to `sought`, if it is there.
bool find_path(const Value& value, const Value& sought, std::vector<std::string>& path) {
  if (&value == &sought) return true;
  for (std::size_t i = 0; i < value.children.size(); ++i) {
    if (!find_path(value.children[i], sought, path)) continue;
    path.insert(path.begin(), value.keys.empty() ? std::to_string(i) : value.keys[i]);
    return true;
  }
  return false;
}

std::shared_ptr<const Component> kept(const Arguments::State& state, const Value& written,
                                      host::Made made) {
  state.keep(written, std::move(made.record));
  return made.component;
}

}  // namespace

Arguments::State::State(const host::Wiring& maker, const Value& map,
                        const std::vector<Parameter>& declared, std::string_view owner)
    : wiring(&maker), given(&map), parameters(&declared), component(owner) {
  io::validate(map, declared, owner);
  for (const Parameter& parameter : declared) {
    const Location where{map.where.file, map.where.line,
                         io::child_field(map.where.field, parameter.name())};
    defaults.emplace_back().where = where;
    if (const auto& yaml = Declaration::of(parameter).default_yaml)
      defaults.back() = io::parse_yaml_at(*yaml, where);
  }
}

std::size_t Arguments::State::index_of(std::string_view name) const {
  const auto found = std::ranges::find(*parameters, name, &Parameter::name);
  if (found == parameters->end()) {
    throw std::logic_error(fmt::format("it reads '{}', which it did not declare", name));
  }
  return found - parameters->begin();
}

const Value& Arguments::State::value(std::size_t index) const {
  const Value* written = given->find((*parameters)[index].name());
  // So a factory never finds a list of components empty.
  const bool lists_none = written != nullptr && written->children.empty() &&
                          Declaration::of((*parameters)[index]).type == Type::components;
  return written != nullptr && !lists_none ? *written : defaults[index];
}

Value Arguments::State::filled_in() const {
  Value map;
  map.shape = Value::Shape::map;
  for (std::size_t i = 0; i < parameters->size(); ++i) {
    if (value(i).shape != Value::Shape::empty) map.set((*parameters)[i].name(), value(i));
  }
  return map;
}

void Arguments::State::keep(const Value& written, host::Record made) const {
  if (record == nullptr) return;
  std::vector<std::string> path;
  for (std::size_t i = 0; i < parameters->size() && path.empty(); ++i) {
    if (find_path(value(i), written, path)) path.insert(path.begin(), (*parameters)[i].name());
  }
  record->add(std::move(path), std::move(made));
}

const Value& Arguments::value(std::string_view name) const {
  return state_->value(state_->index_of(name));
}

bool Arguments::has(std::string_view name) const {
  return value(name).shape != Value::Shape::empty;
}

double Arguments::number(std::string_view name) const {
  const Argument found = look_up(*state_, name, {Type::number, Type::integer});
  return io::read_number(*found.value, *found.parameter);
}

std::int64_t Arguments::integer(std::string_view name) const {
  const Argument found = look_up(*state_, name, {Type::integer});
  return io::read_integer(*found.value, *found.parameter);
}

std::string Arguments::text(std::string_view name) const {
  return look_up(*state_, name, {Type::text, Type::choice}).value->text;
}

std::vector<double> Arguments::numbers(std::string_view name) const {
  const Argument found = look_up(*state_, name, {Type::numbers});
  return io::read_numbers(*found.value, *found.parameter, state_->wiring->context(),
                          host::table_formats(state_->wiring->registry()));
}

Table Arguments::table(std::string_view name) const {
  return io::load_table(*look_up(*state_, name, {Type::table, Type::any}).value,
                        state_->wiring->context(), host::table_formats(state_->wiring->registry()));
}

TextFile Arguments::file(std::string_view name) const {
  const Context& context = state_->wiring->context();
  const std::string path = io::resolve(text(name), context);
  return {path, io::composed(io::decode(io::read_file(path, value(name).where, context), path))};
}

std::vector<std::shared_ptr<const Component>> Arguments::make_all(std::string_view name,
                                                                  std::string_view kind) const {
  const Argument found =
      look_up_component(*state_, name, kind, {Type::component, Type::components});
  const auto make = [&](const Value& written, std::string_view slot) {
    return host::metered(kept(*state_, written, state_->wiring->make(kind, written)), kind, slot);
  };
  if (Declaration::of(*found.parameter).is_role)
    return {any_derived_slot(name, kind, problem()).sample};
  if (Declaration::of(*found.parameter).type == Type::component) return {make(*found.value, name)};
  std::vector<std::shared_ptr<const Component>> made;
  made.reserve(found.value->children.size());
  for (const Value& part : found.value->children)
    made.push_back(make(part, io::child_field(std::string(name), std::to_string(made.size()))));
  return made;
}

std::shared_ptr<const Component> Arguments::make_for(std::string_view name, std::string_view kind,
                                                     const Problem& problem) const {
  Context context = state_->wiring->context();
  context.problem = &problem;
  const host::Wiring wiring = state_->wiring->within(context);
  State state = *state_;
  state.wiring = &wiring;
  return Arguments(state).make_all(name, kind).front();
}

std::shared_ptr<const Component> Arguments::make_from(const Value& written, std::string_view kind,
                                                      const Problem& problem) const {
  Context context = state_->wiring->context();
  context.problem = &problem;
  return kept(*state_, written, state_->wiring->within(context).make(kind, written));
}

std::shared_ptr<const Component> Arguments::best_oracle(std::string_view name,
                                                        std::string_view kind,
                                                        double most_work) const {
  try {
    host::Made made = state_->wiring->best_default(kind, value(name).where, most_work);
    return host::metered(kept(*state_, value(name), std::move(made)), kind, name);
  } catch (const Unsuitable&) {
    return nullptr;
  }
}

DerivedSlot<Component> Arguments::any_derived_slot(std::string_view name, std::string_view kind,
                                                   const Problem& sample) const {
  const Argument found = look_up_component(*state_, name, kind, {Type::component});
  auto [slot, record] =
      state_->wiring->derived_slot(kind, *found.value, sample, role_of(*state_, *found.parameter));
  state_->keep(*found.value, std::move(record));
  return {host::metered(slot.sample, kind, name),
          [make_for = std::move(slot.make_for), kind = std::string(kind), name = std::string(name)](
              const Problem& derived) { return host::metered(make_for(derived), kind, name); }};
}

const Problem& Arguments::problem() const {
  const Problem* known = state_->wiring->context().problem;
  if (known == nullptr) throw std::logic_error("it needs a problem, and was given none");
  state_->require_accepted();
  return *known;
}

void Arguments::accept_views() const { state_->accepted.views = true; }

void Arguments::accept_rules() const { state_->accepted.rules = true; }

void Arguments::accept_objective() const { state_->accepted.objective = true; }

void Arguments::State::require_accepted() const {
  const Problem* problem = wiring->context().problem;
  if (problem == nullptr) return;
  if (const auto reason = model::in_the_way(*problem, accepted)) Arguments(*this).refuse(*reason);
}

EntryCount Arguments::entry_count() const {
  host::NormSetting* setting = state_->wiring->norm_setting;
  if (setting == nullptr) return {};
  setting->was_asked = true;
  return setting->entries;
}

void Arguments::throw_if_stopped() const {
  io::throw_if_stopped(state_->wiring->context(), "preparing " + std::string(state_->component));
}

void Arguments::warn(std::string_view name, const std::string& message) const {
  if (std::vector<std::string>* warnings = state_->wiring->warnings) {
    // No file or line, so that a recorded config gives the same result.
    const Location& where = name.empty() ? state_->given->where : value(name).where;
    std::string warning = fmt::format("{}: {}", where.field, message);
    // A system is made once for each machine.
    if (std::ranges::count(*warnings, warning) == 0) warnings->push_back(std::move(warning));
  }
}

void Arguments::reject(std::string_view name, const std::string& message) const {
  throw InputError(value(name).where, message);
}

void Arguments::refuse(const std::string& reason) const {
  throw Unsuitable(state_->given->where,
                   fmt::format("{} cannot serve this problem: {}", state_->component, reason));
}

}  // namespace normpack
