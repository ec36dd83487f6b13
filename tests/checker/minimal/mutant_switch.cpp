// The switch of the program that holds all mutants; see mutants.py. It reads three environment variables:
//   MUTANT     the number of the mutant that is on, if any
//   MUTANT_MS  the processor time after which the run counts as endless
//   MUTANT_MAP a file in which to set byte k if mutant k would have changed a value
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

#include <cstdlib>

namespace {

int chosen = -1;
char* mattered = nullptr;

[[gnu::constructor(101)]] void read_environment() {
  if (const char* number = std::getenv("MUTANT")) chosen = std::atoi(number);
  if (const char* limit = std::getenv("MUTANT_MS")) {
    const int milliseconds = std::atoi(limit);
    const itimerval timer{.it_interval = {}, .it_value = {milliseconds / 1000, milliseconds % 1000 * 1000}};
    setitimer(ITIMER_PROF, &timer, nullptr);
  }
  if (const char* path = std::getenv("MUTANT_MAP")) {
    const int file = open(path, O_RDWR);
    mattered = static_cast<char*>(mmap(nullptr, lseek(file, 0, SEEK_END), PROT_WRITE, MAP_SHARED, file, 0));
    close(file);
  }
}

}  // namespace

extern "C" {
__int128 mutant_waste[2];
void mutant_nothing() {}

bool mutant_is_on(int number, bool matters) {
  if (mattered != nullptr && matters) mattered[number] = 1;
  return number == chosen;
}
}
