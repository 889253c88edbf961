#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "report/axis.hpp"

// Inline SVG. A `style` is a list of classes from page.css, such as "c1 dashed".
namespace normpack::report {

inline constexpr std::size_t colour_count = 6;  // c0 and on

struct Point {
  double x = 0;
  double y = 0;
};

// Each point's height is held until the next point. They rise in x.
[[nodiscard]] std::vector<Point> as_steps(const std::vector<Point>& points);

// What lies outside the axes is cut off.
class Chart {
 public:
  Chart(Axis across, Axis up);

  void add_line(const std::vector<Point>& points, std::string_view style);
  void add_area(const std::vector<Point>& outline, std::string_view style);
  void add_dot(Point point, std::string_view style, std::string_view tooltip_text);

  [[nodiscard]] std::string html(std::string_view across_text,
                                 std::string_view description_text) const;

 private:
  [[nodiscard]] std::string coordinates(const std::vector<Point>& points) const;

  Axis across_;
  Axis up_;
  std::string shapes_;
  std::string dots_;
};

struct LegendEntry {
  std::string style;
  std::string label;  // HTML
};
[[nodiscard]] std::string legend(const std::vector<LegendEntry>& entries);

// One row's picture in a table, along an axis that the rows share.
class Strip {
 public:
  explicit Strip(Axis axis);

  void add_bar(double from, double to, std::string_view style);
  // A bar among others, with as much of its name as fits.
  void add_part(double from, double to, std::string_view name_text, std::string_view tooltip_text);
  void add_dot(double at, std::string_view style);
  void add_mark(double at, std::string_view style);
  void add_grid();
  void add_tick_labels();

  [[nodiscard]] std::string html() const;

 private:
  [[nodiscard]] double position(double value) const;

  Axis axis_;
  std::string shapes_;
};

}  // namespace normpack::report
