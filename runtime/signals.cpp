#include "runtime/signals.hpp"

#include <csignal>
#include <cstdint>
#include <ctime>
#include <initializer_list>

namespace sortcert::runtime {
namespace {

std::atomic<bool> stop{false};
std::atomic<int> caught{0};
std::atomic<std::int64_t> first_millisecond{0};

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// Wrappers such as timeout and mpirun pass on a signal that the process has just had, and that copy is no second wish.
void on_signal(int signal) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (first_millisecond.compare_exchange_strong(first, now)) {
    caught = signal;
    stop = true;
  } else if (signal == SIGINT && now - first >= 1000) {
    die_of(signal);
  }
}

void handle_stop_signals(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
  struct sigaction hang_up {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

}  // namespace

const std::atomic<bool>& catch_stop_signals() {
  handle_stop_signals(on_signal);
  return stop;
}

void release_stop_signals() { handle_stop_signals(SIG_DFL); }

void die_of_caught_signal() {
  if (caught != 0) die_of(caught);
}

}  // namespace sortcert::runtime
