#include "paper/search/search_settings.hpp"

#include <string>

namespace normpack::paper {

std::vector<Parameter> with_search_parameters(std::vector<Parameter> own) {
  own.push_back(Parameter::choice("order", {"guided", "plain"},
                                  "guided takes a bound and the first guesses from auto; plain "
                                  "only enumerates")
                    .by_default("guided"));
  own.push_back(Parameter::choice("stop", {"stalled", "proved", "exhausted"},
                                  "end when guesses stop paying after the factor is proved, at "
                                  "the proof, or after the last guess")
                    .by_default("stalled"));
  return own;
}

SearchSettings read_search_settings(const Arguments& arguments) {
  SearchSettings settings;
  if (arguments.text("order") == "plain") settings.order = SearchSettings::Order::plain;
  const std::string stop = arguments.text("stop");
  if (stop == "proved") settings.end = SearchSettings::End::proved;
  if (stop == "exhausted") settings.end = SearchSettings::End::exhausted;
  return settings;
}

}  // namespace normpack::paper
