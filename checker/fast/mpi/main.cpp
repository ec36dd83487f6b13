// sortcheck-mpi: rank 0 runs sortcheck's own command line, and hands the other ranks the certificate that it has read.
// Every rank then calls check(), whose sweeps they share.
#include <csignal>
#include <thread>

#include "checker/fast/check.hpp"
#include "checker/fast/mpi/exchange.hpp"
#include "checker/fast/report.hpp"

namespace sortcert::mpi {
namespace {

std::atomic<int> caught_signal = 0;

// Each of these gives every rank the value that rank 0 has. The bindings stop compiling if a field is added.
template <class T>
void share(World& world, T& value) {
  std::vector<std::array<T, 1>> list{{value}};
  world.broadcast(list);
  value = list.at(0)[0];
}

void share(World& world, std::string& text) {
  std::vector<char> letters(text.begin(), text.end());
  world.broadcast(letters);
  text.assign(letters.begin(), letters.end());
}

void share(World& world, format::Refutation& proof) {
  auto& [budget, layers, obligations, nodes] = proof;
  share(world, budget), world.broadcast(layers), world.broadcast(obligations), world.broadcast(nodes);
}

void share(World& world, format::Strategy& proof) {
  auto& [budget, nodes] = proof;
  share(world, budget), world.broadcast(nodes);
}

template <class Proof>
void share(World& world, std::optional<Proof>& proof) {
  if (world.sum(proof ? 1 : 0) != 0) share(world, proof ? *proof : proof.emplace());
}

// What rank 0 made of the command line.
struct Task {
  format::File file;
  checker::Options options;
  bool threads_given = false, memory_given = false;

  std::unique_ptr<checker::Exchange> share_out(World& world) {
    auto& [start, refutation, strategy] = file.certificate;
    world.broadcast(start.below), share(world, refutation), share(world, strategy), share(world, file.sha256);
    share(world, options.threads), share(world, options.memory), share(world, options.work_dir);
    share(world, options.save_every), share(world, threads_given), share(world, memory_given);
    if (!threads_given) options.threads = world.default_threads();
    if (!memory_given) options.memory = world.default_memory();
    return shared_exchange(world, file, options);
  }
};

bool is_given(std::span<char*> arguments, const std::string& flag) {
  return std::ranges::any_of(arguments,
                             [&](std::string_view word) { return word == flag || word.starts_with(flag + '='); });
}

// checker::run prints every failure that reaches it, those of other ranks too.
Ending lead(World& world, std::span<char*> arguments) {
  bool begun = false;
  const auto begin = [&](const format::File& file, const checker::Options& options) {
    begun = true;
    world.sum(1);
    return Task{file, options, is_given(arguments, "--threads"), is_given(arguments, "--memory")}.share_out(world);
  };
  const int status = checker::run(static_cast<int>(arguments.size()), arguments.data(), begin);
  if (!begun) world.sum(0);
  return {status};
}

Ending follow(World& world) try {
  if (world.sum(0) == 0) return {};
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int caught) { caught_signal = caught; });
  Task task;
  task.options.stop = [] { return caught_signal != 0; };
  const auto exchange = task.share_out(world);
  checker::check(task.file.certificate, *exchange);
  return {};
} catch (const checker::Stopped&) {
  // Rank 0 says how to resume, and dies of the signal. The launcher would end it early if this rank died first.
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  std::signal(caught_signal, SIG_DFL), std::raise(caught_signal);
  std::_Exit(static_cast<int>(Status::kResources));
} catch (...) {
  return ending_of(std::current_exception());
}

}  // namespace
}  // namespace sortcert::mpi

int main(int argc, char** argv) {
  using namespace sortcert;
  mpi::World world(argc, argv, "sortcheck");
  const mpi::Ending ending = world.end(world.leads() ? mpi::lead(world, {argv, argv + argc}) : mpi::follow(world));
  world.close();
  return ending.status;
}
