#include "team/messages.hpp"

#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>

#include "team/packing.hpp"

namespace normpack {

// cereal finds these by their name and namespace.
// NOLINTBEGIN(misc-use-internal-linkage)
void serialize(auto& archive, PackedNode& node) { archive(node.bound, node.bytes); }

void serialize(auto& archive, TreeReport& report) {
  archive(report.tree, report.holding.bound, report.holding.has_nodes, report.holding.wants_above,
          report.holding.effort.guesses, report.holding.effort.work, report.given,
          report.takes_a_node);
}

void serialize(auto& archive, TreeNews& news) {
  archive(news.tree, news.bound, news.is_finished, news.wants_above, news.node);
}

void serialize(auto& archive, GuessOrigin& origin) { archive(origin.source, origin.branch); }

void serialize(auto& archive, Find& find) {
  archive(find.solution.items, find.solution.machines, find.origin);
}

void serialize(auto& archive, News& news) {
  archive(news.has_ended, news.reward, news.bound, news.find, news.trees);
}

void serialize(auto& archive, Farewell& last) {
  archive(last.ends_the_run, last.counts, last.notes, last.failure);
}

void serialize(auto& archive, Report& report) {
  archive(report.reward, report.bound, report.find, report.trees);
}

void serialize(auto& archive, RankReport& rank) {
  archive(rank.fingerprint, rank.report, rank.farewell);
}
// NOLINTEND(misc-use-internal-linkage)

std::string pack_message(const RankReport& report) { return pack_parts(report); }
std::string pack_message(const News& news) { return pack_parts(news); }

RankReport unpack_report(const std::string& bytes) {
  RankReport report;
  unpack_parts(bytes, report);
  return report;
}

News unpack_news(const std::string& bytes) {
  News news;
  unpack_parts(bytes, news);
  return news;
}

}  // namespace normpack
