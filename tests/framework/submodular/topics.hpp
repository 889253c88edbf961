#pragma once

#include <bitset>
#include <memory>
#include <utility>
#include <vector>

#include "normpack/reward.hpp"
#include "support/random_source.hpp"

namespace normpack::test {

// The number of topics that a set covers. It shows only values.
class TopicCount final : public Reward {
 public:
  using Topics = std::bitset<256>;
  explicit TopicCount(std::vector<Topics> covers) : covers_(std::move(covers)) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    Topics covered;
    for (const Index item : items) covered |= covers_.at(item);
    return static_cast<double>(covered.count());
  }

 private:
  std::vector<Topics> covers_;
};

// Some items cover nothing, some repeat the one before, and few topics make all gains fall to 0.
inline std::shared_ptr<const Reward> random_topics(RandomSource& random, std::size_t item_count) {
  const auto topic_count = static_cast<std::size_t>(random.pick({3, 20, 256, 256}));
  const auto most = static_cast<std::size_t>(random.pick({2, 4, 30}));
  std::vector<TopicCount::Topics> covers(item_count);
  for (std::size_t item = 0; item < item_count; ++item) {
    for (std::size_t left = random.below(most + 1); left > 0; --left) {
      covers[item].set(random.below(topic_count));
    }
    if (item > 0 && random.one_in(8)) covers[item] = covers[item - 1];
  }
  return std::make_shared<TopicCount>(std::move(covers));
}

// Item k covers topic k alone.
inline std::shared_ptr<const Reward> own_topics(std::size_t item_count) {
  std::vector<TopicCount::Topics> covers(item_count);
  for (std::size_t item = 0; item < item_count; ++item) covers[item].set(item);
  return std::make_shared<TopicCount>(std::move(covers));
}

}  // namespace normpack::test
