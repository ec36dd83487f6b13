// Preloaded into sortcert: it gets the signal numbered $SIGNAL_AT_SYNC once its certificate is written but not renamed.
#include <csignal>
#include <cstdlib>

extern "C" int fsync(int /*file*/) { return std::raise(std::atoi(std::getenv("SIGNAL_AT_SYNC"))); }
