#include "normpack/plugin.hpp"

#include <mpi.h>

#include <exception>
#include <limits>
#include <memory>

#include "normpack/errors.hpp"
#include "normpack/messenger.hpp"

namespace normpack {
namespace {

// An error in MPI ends all ranks, as it does by default.
class MpiMessenger final : public Messenger {
 public:
  MpiMessenger() {
    int was_started = 0;
    int level = 0;
    MPI_Initialized(&was_started);
    owns_mpi_ = was_started == 0;
    if (owns_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
    MPI_Query_thread(&level);
    if (level < MPI_THREAD_SERIALIZED) throw RunError("MPI does not allow MPI_THREAD_SERIALIZED");
    // A program's own messages stay apart from these.
    MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &rank_count_);
  }
  MpiMessenger(const MpiMessenger&) = delete;
  MpiMessenger& operator=(const MpiMessenger&) = delete;

  // After an error the others may be waiting for this rank, so it must not wait for them. mpirun
  // ends them when it exits.
  ~MpiMessenger() override {
    if (std::uncaught_exceptions() > 0) return;
    MPI_Comm_free(&ranks_);
    if (owns_mpi_) MPI_Finalize();
  }

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t rank_count() const override { return rank_count_; }

  void send(std::size_t receiver, std::string_view bytes) override {
    if (bytes.size() > std::numeric_limits<int>::max()) throw RunError("a message is over 2 GiB");
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, static_cast<int>(receiver), 0,
             ranks_);
  }

  [[nodiscard]] std::optional<Message> receive() override {
    int has_arrived = 0;
    MPI_Status status;
    // Open MPI fetches what has come in only after it has looked.
    for (int look = 0; look < 2 && has_arrived == 0; ++look) {
      MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks_, &has_arrived, &status);
    }
    if (has_arrived == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{.sender = static_cast<std::size_t>(status.MPI_SOURCE),
                    .bytes = std::string(size, '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, ranks_, MPI_STATUS_IGNORE);
    return message;
  }

 private:
  bool owns_mpi_ = false;
  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  int rank_count_ = 1;
};

}  // namespace
}  // namespace normpack

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::Messenger>(
      {.name = "mpi", .help = "joins the ranks that mpirun has started"},
      [](const normpack::Arguments&) { return std::make_shared<normpack::MpiMessenger>(); });
}
