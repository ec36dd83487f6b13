// Signals: a search gets to save its state, and the process then dies of the signal, as its parent expects.
#pragma once

#include <atomic>

namespace sortcert::cli {

// A closed pipe and a file size limit become failed writes.
void ignore_write_signals();

// From now on SIGINT and SIGTERM only set the flag. A second SIGINT, a second or more later, ends the process at once.
const std::atomic<bool>& catch_stop_signals();

// From now on they end the process again. One that was caught already stays pending.
void release_stop_signals();

// Returns only if no signal was caught.
void die_of_caught_signal();

}  // namespace sortcert::cli
