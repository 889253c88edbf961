#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <limits>
#include <utility>
#include <vector>

#include "normpack/run.hpp"
#include "run/memory.hpp"

namespace normpack::automatic {

// Best-bound node selection. Once memory is short it goes depth first, and if even that path is too
// long, it drops the oldest nodes on it and keeps only their bound. A node has a `bound`, and says
// how many `bytes()` it holds.
template <class Node>
class OpenNodes {
 public:
  // Two searches may run side by side, each with a heap, a path and what its nodes share.
  explicit OpenNodes(Run& run) : run_(&run), most_bytes_(run.stop().memory_limit / 8) {}

  [[nodiscard]] bool empty() const { return heap_.empty() && dive_.empty(); }

  // Of the nodes that are open or were given up.
  [[nodiscard]] double highest_bound() const {
    double highest =
        heap_.empty() ? given_up_bound_ : std::max(given_up_bound_, heap_.front().bound);
    for (const Node& node : dive_) highest = std::max(highest, node.bound);
    return highest;
  }

  [[nodiscard]] bool is_diving() const { return !dive_.empty(); }
  // Of the node that `pop` would return.
  [[nodiscard]] double next_bound() const {
    return is_diving() ? dive_.back().bound : heap_.front().bound;
  }

  // Whether every node could afford this much more.
  [[nodiscard]] bool has_room_for(std::size_t bytes) const {
    return (heap_.size() + dive_.size() + 1) * bytes < most_bytes_;
  }

  void push(Node node) {
    if (heap_bytes_ > most_bytes_ || !dive_.empty()) {
      push_on_path(std::move(node));
      return;
    }
    heap_bytes_ += node.bytes();
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, {}, &Node::bound);
  }

  Node pop() {
    if (!dive_.empty()) return take_last(dive_, dive_bytes_);
    std::ranges::pop_heap(heap_, {}, &Node::bound);
    return take_last(heap_, heap_bytes_);
  }

 private:
  static Node take_last(auto& nodes, std::size_t& bytes) {
    Node node = std::move(nodes.back());
    nodes.pop_back();
    bytes -= node.bytes();
    return node;
  }

  void push_on_path(Node node) {
    if (!std::exchange(has_dived_, true)) run::note_memory(*run_, "the search went on depth first");
    while (dive_bytes_ > most_bytes_ / 2) {
      given_up_bound_ = std::max(given_up_bound_, dive_.front().bound);
      dive_bytes_ -= dive_.front().bytes();
      dive_.pop_front();
      run::note_memory(*run_, "parts of the search were given up; the bound allows for them");
    }
    dive_bytes_ += node.bytes();
    dive_.push_back(std::move(node));
  }

  Run* run_;
  std::size_t most_bytes_;
  std::vector<Node> heap_;
  std::deque<Node> dive_;
  std::size_t heap_bytes_ = 0;
  std::size_t dive_bytes_ = 0;
  double given_up_bound_ = -std::numeric_limits<double>::infinity();
  bool has_dived_ = false;
};

}  // namespace normpack::automatic
