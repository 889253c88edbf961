#include "report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/html.hpp"

namespace normpack::report {

std::vector<Point> as_steps(const std::vector<Point>& points) {
  std::vector<Point> corners;
  for (const Point& point : points) {
    if (!corners.empty()) corners.push_back({point.x, corners.back().y});
    corners.push_back(point);
  }
  return corners;
}

Chart::Chart(Axis across, Axis up) : across_(std::move(across)), up_(std::move(up)) {}

std::string Chart::coordinates(const std::vector<Point>& points) const {
  std::string list;
  for (const Point& point : points) {
    list += fmt::format("{:.0f},{:.0f} ", 1000 * across_.share(point.x),
                        1000 * (1 - up_.share(point.y)));
  }
  return list;
}

void Chart::add_line(const std::vector<Point>& points, std::string_view style) {
  shapes_ += fmt::format("<polyline class='line {}' points='{}'/>\n", style, coordinates(points));
}

void Chart::add_area(const std::vector<Point>& outline, std::string_view style) {
  shapes_ += fmt::format("<polygon class='area {}' points='{}'/>\n", style, coordinates(outline));
}

void Chart::add_dot(Point point, std::string_view style, std::string_view tooltip_text) {
  dots_ += fmt::format(
      "<circle class='{}' cx='{:.1f}%' cy='{:.1f}%' r='3.5'><title>{}</title></circle>\n", style,
      100 * across_.share(point.x), 100 * (1 - up_.share(point.y)), escaped(tooltip_text));
}

std::string Chart::html(std::string_view across_text, std::string_view description_text) const {
  std::string axes;
  std::size_t longest_label = 3;
  for (const Axis::Tick& tick : up_.ticks()) {
    longest_label = std::max(longest_label, tick.label.size());
    axes += fmt::format(
        "<line class='grid' x2='100%' y1='{0:.1f}%' y2='{0:.1f}%'/>"
        "<text x='-8' y='{0:.1f}%' dy='4' text-anchor='end'>{1}</text>\n",
        100 * (1 - up_.share(tick.value)), tick.label);
  }
  for (const Axis::Tick& tick : across_.ticks()) {
    axes += fmt::format(
        "<line class='grid' x1='{0:.1f}%' x2='{0:.1f}%' y2='100%'/>"
        "<text x='{0:.1f}%' y='100%' dy='18' text-anchor='middle'>{1}</text>\n",
        100 * across_.share(tick.value), tick.label);
  }
  return fmt::format(
      "<div class='chart' style='padding-left:{}px'><svg height='200' role='img' aria-label='{}'>\n"
      "{}<line class='grid' x2='100%' y1='100%' y2='100%'/>"
      "<text x='50%' y='100%' dy='37' text-anchor='middle'>{}{}</text>\n"
      "<svg viewBox='0 0 1000 1000' preserveAspectRatio='none'>\n{}</svg>{}</svg></div>\n",
      10 + 8 * longest_label, escaped(description_text), axes, escaped(across_text),
      across_.is_logarithmic ? " (log scale)" : "", shapes_, dots_);
}

std::string legend(const std::vector<LegendEntry>& entries) {
  std::string html = "<p class='legend'>";
  for (const LegendEntry& entry : entries) {
    html += fmt::format(
        "<span><svg width='22' height='8'><path class='line {}' d='M0 4h22'/></svg>{}</span>",
        entry.style, entry.label);
  }
  return html + "</p>\n";
}

Strip::Strip(Axis axis) : axis_(std::move(axis)) {}

double Strip::position(double value) const {
  return 100 * std::clamp(axis_.share(value), 0.0, 1.0);
}

void Strip::add_bar(double from, double to, std::string_view style) {
  shapes_ += fmt::format("<rect class='{}' x='{:.2f}%' width='{:.2f}%' y='6' height='10' rx='2'/>",
                         style, position(from), std::max(position(to) - position(from), 0.0));
}

void Strip::add_part(double from, double to, std::string_view name_text,
                     std::string_view tooltip_text) {
  // A name needs room for about eight letters, or for all of a shorter one.
  const double least_width_for_name =
      2 + (1.2 * static_cast<double>(std::min<std::size_t>(name_text.size(), 8)));
  const double width = position(to) - position(from);
  shapes_ += fmt::format(
      "<svg x='{:.2f}%' width='{:.2f}%'><title>{}</title>"
      "<rect class='part c0' width='100%' height='22' rx='3'/>",
      position(from), width, escaped(tooltip_text));
  if (width >= least_width_for_name) {
    // SVG text has no ellipsis, and an id that is cut off could pass for another.
    shapes_ +=
        fmt::format("<foreignObject width='100%' height='22'><p dir='auto'>{}</p></foreignObject>",
                    escaped(name_text));
  }
  shapes_ += "</svg>";
}

void Strip::add_dot(double at, std::string_view style) {
  shapes_ += fmt::format("<circle class='{}' cx='{:.2f}%' cy='11' r='3.5'/>", style, position(at));
}

void Strip::add_mark(double at, std::string_view style) {
  shapes_ += fmt::format("<line class='line {0}' x1='{1:.2f}%' x2='{1:.2f}%' y2='22'/>", style,
                         position(at));
}

void Strip::add_grid() {
  for (const Axis::Tick& tick : axis_.ticks()) {
    shapes_ += fmt::format("<line class='grid' x1='{0:.2f}%' x2='{0:.2f}%' y2='22'/>",
                           position(tick.value));
  }
}

void Strip::add_tick_labels() {
  for (const Axis::Tick& tick : axis_.ticks()) {
    shapes_ += fmt::format("<text x='{:.2f}%' y='17' text-anchor='middle'>{}</text>",
                           position(tick.value), tick.label);
  }
}

std::string Strip::html() const { return "<svg class='strip' height='22'>" + shapes_ + "</svg>"; }

}  // namespace normpack::report
