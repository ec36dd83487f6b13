// sortcert-mpi: every rank runs sortcert's own command line, as one of a cluster.
#include "mpi/world.hpp"
#include "solver/cli/console.hpp"
#include "solver/cli/run.hpp"
#include "solver/store/cluster.hpp"
#include "solver/store/memory.hpp"

namespace sortcert::mpi {
namespace {

class Ranks : public Cluster {
 public:
  explicit Ranks(World& world) : world_(world) {}
  [[nodiscard]] int rank() const override { return world_.rank(); }
  [[nodiscard]] int size() const override { return world_.size(); }
  std::vector<Words> exchange(std::vector<Words> parcels) override { return world_.exchange(std::move(parcels)); }

 private:
  World& world_;
};

}  // namespace
}  // namespace sortcert::mpi

int main(int argc, char** argv) {
  using namespace sortcert;
  mpi::World world(argc, argv, cli::complain);
  mpi::Ranks ranks(world);
  const auto end = [&](int status, const std::string& message) {
    const mpi::Ending ending = world.end({status, message});
    if (world.leads() && ending.status != 0) cli::complain(ending.message);
    world.close();
    return ending.status;
  };
  return cli::run(argc, argv, {&ranks, world.leads(), world.processors(), default_memory() / world.neighbours(), end});
}
