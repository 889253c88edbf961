#pragma once

#include <doctest/doctest.h>

#include <cstddef>

namespace normpack::test {

// For a loop that skips unsuitable cases: fails the test if fewer than `least` were run.
class CaseCounter {
 public:
  explicit CaseCounter(std::size_t least) : least_(least) {}
  CaseCounter(const CaseCounter&) = delete;
  CaseCounter& operator=(const CaseCounter&) = delete;
  ~CaseCounter() { CHECK(cases_run_ >= least_); }  // NOLINT(bugprone-exception-escape)

  void add() { ++cases_run_; }

 private:
  std::size_t least_;
  std::size_t cases_run_ = 0;
};

}  // namespace normpack::test
