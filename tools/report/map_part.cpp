// The jobs and machines at their coordinates, with a line from each job to its machine.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

using Place = Coordinates::Point;

constexpr std::size_t most_places = 2000;  // of jobs, and of closed machines
constexpr std::size_t most_labels = 30;

// Equirectangular, in km, and true to scale at the middle latitude. The globe is cut at the widest
// gap between the longitudes, so that places around the date line stay together.
void project(std::vector<Place>& places) {
  constexpr double km_per_degree = 111.195;
  std::vector<double> longitudes;
  longitudes.reserve(places.size());
  for (Place& place : places) longitudes.push_back(place.x = std::fmod(place.x + 360, 360));
  std::ranges::sort(longitudes);
  double west = longitudes.front();
  double widest = longitudes.front() + 360 - longitudes.back();
  for (std::size_t k = 1; k < longitudes.size(); ++k) {
    if (longitudes[k] - longitudes[k - 1] <= widest) continue;
    widest = longitudes[k] - longitudes[k - 1];
    west = longitudes[k];
  }
  const auto [south, north] = std::ranges::minmax(places, {}, &Place::y);
  const double narrowing = std::cos((south.y + north.y) * std::numbers::pi / 360);
  for (Place& place : places) {
    place = {std::fmod(place.x - west + 360, 360) * narrowing * km_per_degree,
             place.y * km_per_degree};
  }
}

// Turns places into percentages of a frame whose two axes have one scale.
class MapFrame {
 public:
  explicit MapFrame(const std::vector<Place>& places) {
    const auto [left, right] = std::ranges::minmax(places, {}, &Place::x);
    const auto [bottom, top] = std::ranges::minmax(places, {}, &Place::y);
    middle_ = {(left.x / 2) + (right.x / 2), (bottom.y / 2) + (top.y / 2)};
    const double extent = std::max(right.x - left.x, top.y - bottom.y);
    const double margin = extent > 0 ? 0.14 * extent : 1;
    height_ = std::max(top.y - bottom.y + margin, extent / 2);
    width_ = std::max(right.x - left.x + margin, height_);
  }

  [[nodiscard]] double width() const { return width_; }
  [[nodiscard]] double aspect() const { return width_ / height_; }
  [[nodiscard]] Place position(Place place) const {
    return {50 + (100 * ((place.x - middle_.x) / width_)),
            50 - (100 * ((place.y - middle_.y) / height_))};
  }

 private:
  Place middle_;
  double width_;
  double height_;
};

// Each takes the colour whose nearest earlier holder is the furthest away.
std::vector<std::string> styles_of(const std::vector<Place>& machines,
                                   const std::vector<Index>& open) {
  constexpr std::size_t most_compared = 500;
  std::vector<std::size_t> colours;
  std::vector<std::string> styles(machines.size());
  for (std::size_t k = 0; k < open.size(); ++k) {
    std::array<double, colour_count> nearest{};
    nearest.fill(HUGE_VAL);
    for (std::size_t other = k - std::min(k, most_compared); other < k; ++other) {
      const Place& here = machines[open[k]];
      const Place& there = machines[open[other]];
      double& distance = nearest.at(colours[other]);
      distance = std::min(distance, std::hypot(here.x - there.x, here.y - there.y));
    }
    colours.push_back(std::ranges::max_element(nearest) - nearest.begin());
    styles[open[k]] = fmt::format("c{}", colours.back());
  }
  return styles;
}

std::string circle_at(Place at, std::string_view style, const std::string& tooltip_text) {
  return fmt::format(
      "<circle class='{}' cx='{:.1f}%' cy='{:.1f}%' r='3.5'><title>{}</title></circle>\n", style,
      at.x, at.y, escaped(tooltip_text));
}

std::string square_at(Place at, std::string_view style, const std::string& tooltip_text) {
  return fmt::format(
      "<rect class='site {}' x='{:.1f}%' y='{:.1f}%' width='12' "
      "height='12'><title>{}</title></rect>\n",
      style, at.x, at.y, escaped(tooltip_text));
}

std::string scale_bar(const MapFrame& frame, bool is_in_km) {
  const std::vector<Axis::Tick> ticks = Axis{.to = frame.width() / 2}.ticks();
  if (ticks.size() < 2) return "";
  return fmt::format(
      "<line class='line ink' x1='2%' x2='{:.1f}%' y1='98%' y2='98%'/>"
      "<text x='2%' y='98%' dy='-6'>{}{}</text>\n",
      2 + (100 * (ticks[1].value / frame.width())), ticks[1].label, is_in_km ? " km" : "");
}

std::string map_legend(const Nouns& nouns, bool has_closed, bool has_left_out) {
  const auto key = [](const std::string& shape, const std::string& text) {
    return fmt::format("<span><svg width='14' height='14'>{}</svg>{}</span>", shape, escaped(text));
  };
  const Place middle{50, 50};
  return "<p class='legend'>" + key(square_at(middle, "c0", ""), nouns.machine.one + " in use") +
         (has_closed ? key(square_at(middle, "hollow", ""), "not in use") : "") +
         key(circle_at(middle, "c0", ""), nouns.job.one + ", joined to its " + nouns.machine.one) +
         (has_left_out ? key(circle_at(middle, "hollow bad", ""), "left out") : "") + "</p>";
}

std::size_t stride_for(std::size_t count) { return 1 + ((count - 1) / most_places); }

std::string job_shapes(const Fleet& fleet, const std::vector<Index>& owners,
                       const Coordinates& drawn, const std::vector<std::string>& styles) {
  std::string lines;
  std::string dots;
  for (std::size_t job = 0; job < owners.size(); job += stride_for(owners.size())) {
    const Place at = drawn.jobs[job];
    const Index owner = owners[job];
    if (owner == no_machine) {
      dots += circle_at(at, "hollow bad", fleet.job_ids[job] + ": left out");
      continue;
    }
    lines +=
        fmt::format("<line class='link {}' x1='{:.1f}%' y1='{:.1f}%' x2='{:.1f}%' y2='{:.1f}%'/>\n",
                    styles[owner], at.x, at.y, drawn.machines[owner].x, drawn.machines[owner].y);
    dots += circle_at(at, styles[owner], fleet.job_ids[job] + " → " + fleet.machines[owner].id);
  }
  return lines + dots;
}

}  // namespace

std::string map_part(const ResultPage& page) {
  Coordinates drawn = coordinates_of(page.config);
  if (drawn.jobs.empty()) return "";
  std::vector<Place> all = drawn.jobs;
  all.insert(all.end(), drawn.machines.begin(), drawn.machines.end());
  if (drawn.is_geographic) project(all);
  const MapFrame frame(all);
  if (!std::isnormal(frame.width()) || !std::isnormal(frame.aspect())) return "";

  const Fleet& fleet = *page.problem.fleet;
  const Nouns& nouns = page.words.nouns;
  const FleetUse use = fleet_use(page.problem, page.result.solution);
  const std::vector<Index> kept = kept_open_of(page.problem);
  std::vector<Index> open;
  std::vector<Index> closed;
  for (Index i = 0; i < fleet.machines.size(); ++i) {
    (use.counts[i] > 0 || std::ranges::binary_search(kept, i) ? open : closed).push_back(i);
  }
  for (std::size_t k = 0; k < all.size(); ++k) {
    const std::size_t jobs = drawn.jobs.size();
    (k < jobs ? drawn.jobs[k] : drawn.machines[k - jobs]) = frame.position(all[k]);
  }
  const std::vector<std::string> styles = styles_of(drawn.machines, open);

  std::string shapes;
  for (std::size_t k = 0; k < closed.size(); k += stride_for(closed.size())) {
    shapes += square_at(drawn.machines[closed[k]], "hollow",
                        fleet.machines[closed[k]].id + ": not in use");
  }
  shapes += job_shapes(fleet, machines_by_job(fleet, page.result.solution), drawn, styles);
  for (const Index i : open) {
    const Place at = drawn.machines[i];
    const std::string& id = fleet.machines[i].id;
    shapes += square_at(at, styles[i], id + ": " + nouns.job.counted(use.counts[i]));
    if (open.size() > most_labels) continue;
    shapes += fmt::format(
        "<text class='name' x='{:.1f}%' y='{:.1f}%' dy='-11' text-anchor='middle'>{}</text>\n",
        at.x, at.y, escaped(id));
  }
  std::string remarks = drawn.is_geographic ? "North is up. " : "";
  remarks += "Point at a mark for its name.";
  if (std::max(drawn.jobs.size(), closed.size()) > most_places) {
    remarks += " The places are too many to draw, so this is a sample of them.";
  }
  return section(
      "Map",
      map_legend(nouns, !closed.empty(), !use.left_out.empty()) +
          fmt::format("<svg class='map' role='img' aria-label='Map' style='aspect-ratio:{:.3f};"
                      "max-width:{:.0f}px'>\n{}{}</svg>",
                      frame.aspect(), 600 * frame.aspect(), shapes,
                      scale_bar(frame, drawn.is_geographic)) +
          caption(remarks));
}

}  // namespace normpack::report
