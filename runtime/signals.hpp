// Signals: a run gets to save its state, and the process then dies of the signal, as its parent expects.
#pragma once

#include <atomic>

namespace sortcert::runtime {

// From now on SIGINT, SIGTERM, SIGHUP and SIGUSR1 only set the flag, though under nohup a hang-up stays ignored.
// Of these, mpirun passes on SIGUSR1 alone without killing the ranks.
// A second SIGINT, a second or more later, ends the process at once.
const std::atomic<bool>& catch_stop_signals();

// From now on they end the process again. One that was caught already stays pending.
void release_stop_signals();

// Returns only if no signal was caught.
void die_of_caught_signal();

}  // namespace sortcert::runtime
