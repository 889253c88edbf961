#include "report/html.hpp"

#include <fmt/format.h>

#include <iterator>

#include "normpack/normpack.hpp"
#include "report/assets.hpp"
#include "report/control_codes.hpp"

namespace normpack::report {

std::string escaped(std::string_view text) {
  constexpr std::string_view markup = "&<>\"'";
  std::string inert;
  for (const char byte : on_one_line(text)) {
    if (markup.find(byte) == std::string_view::npos) {
      inert += byte;
    } else {
      inert += fmt::format("&#{};", static_cast<int>(byte));
    }
  }
  return inert;
}

std::string isolated(std::string_view text) { return "<bdi>" + escaped(text) + "</bdi>"; }

std::string paragraph(std::string_view content) { return fmt::format("<p>{}</p>\n", content); }

std::string caption(std::string_view content) {
  if (content.empty()) return "";
  return fmt::format("<p class='caption'>{}</p>\n", content);
}

std::string below(std::string_view content) { return fmt::format("<small>{}</small>", content); }

std::string warning(std::string_view content) {
  return fmt::format("<p class='warning'>{}</p>\n", content);
}

std::string badge(std::string_view tone, std::string_view text) {
  return fmt::format("<span class='badge {}'>{}</span>", tone, escaped(text));
}

std::string section(std::string_view heading, std::string_view content) {
  if (content.empty()) return "";
  return fmt::format("<section><h2>{}</h2>\n{}</section>\n", heading, content);
}

std::string tiles(const std::vector<Tile>& all) {
  std::string html = "<dl class='tiles'>";
  for (const Tile& tile : all) {
    html += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", tile.label, tile.value);
  }
  return html + "</dl>\n";
}

std::string table(const std::vector<Heading>& headings, const std::vector<Cells>& rows) {
  std::string html = "<div class='scroll'><table><thead><tr>";
  for (const Heading& heading : headings) {
    html += fmt::format("<th class='{}'>{}</th>", heading.style, heading.label);
  }
  html += "</tr></thead><tbody>\n";
  for (const Cells& row : rows) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      html += fmt::format("<td class='{}'>{}</td>", headings[i].style, row[i]);
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string page(std::string_view title_text, std::string_view subject_text,
                 std::string_view headline, std::string_view content) {
  const bool has_title = !title_text.empty();
  const std::string header =
      has_title
          ? fmt::format("<h1>{}</h1><p class='lead'>{}</p>", isolated(title_text), headline)
          : fmt::format("<p class='subject'>{}</p><h1>{}</h1>", isolated(subject_text), headline);
  return fmt::format(R"(<!DOCTYPE html>
<html lang='en'><head><meta charset='utf-8'>
<meta name='viewport' content='width=device-width, initial-scale=1'>
<meta http-equiv='Content-Security-Policy'
 content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{0}</title>
<style>
{1}</style></head><body><main>
<header>{2}</header>
{3}<footer>{6}normpack {4}</footer>
</main><script>
{5}</script></body></html>
)",
                     has_title ? escaped(title_text) : escaped(subject_text) + " - normpack",
                     page_style(), header, content, version(), page_script(),
                     has_title ? isolated(subject_text) + " · " : "");
}

}  // namespace normpack::report
