#pragma once

#include <CoinMessageHandler.hpp>

namespace normpack::coin {

// COIN-OR prints its errors even at the lowest log level. This must outlive the solver that has it.
class QuietMessages final : public CoinMessageHandler {
 public:
  QuietMessages() { setLogLevel(0); }

  int print() override { return 0; }
  [[nodiscard]] CoinMessageHandler* clone() const override { return new QuietMessages(*this); }
};

}  // namespace normpack::coin
