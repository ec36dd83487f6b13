// What OCaml's own library lacks: zstd, SHA-256 and three system calls. driver/native.ml declares these functions.
// Strings arrive as pointers to their bytes, and integers untagged.

#include <sched.h>
#include <sodium.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zstd.h>

#include <cstdarg>
#include <cstdint>
#include <cstdio>
#include <cstring>

extern "C" {

// OCaml's runtime calls this when its collector runs out of memory, and would then abort.
extern void (*caml_fatal_error_hook)(char*, va_list);

// Lifts the limit on the stack, since the extracted code recurses along lists of up to 200,000 down-sets.
std::intptr_t sortcheck_prepare() {
  caml_fatal_error_hook = [](char* format, va_list arguments) {
    constexpr int kOutOfResources = 4;
    std::fputs("sortcheck-coq: ", stderr);
    std::vfprintf(stderr, format, arguments);
    std::fputs("\n", stderr);
    _exit(kOutOfResources);
  };
  rlimit stack{};
  if (getrlimit(RLIMIT_STACK, &stack) == 0) {
    stack.rlim_cur = stack.rlim_max;
    setrlimit(RLIMIT_STACK, &stack);
  }
  return sodium_init();
}

std::intptr_t sortcheck_processors() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

std::intptr_t sortcheck_peak_kibibytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

std::intptr_t sortcheck_sha256(const unsigned char* bytes, std::intptr_t size, unsigned char* digest) {
  return crypto_hash_sha256(digest, bytes, size);
}

// One frame is unpacked in a run. driver/frame.ml knows this layout.
struct Progress {
  std::uint64_t consumed;  // of the file, so far
  std::uint64_t produced;  // of the output, so far
  char error[128];         // zeros, or zstd's message
};

// Goes on unpacking. Gives 0 at the frame's end, -1 on an error and 1 otherwise. zstd's default limit on the window is
// the format's, 128 MiB.
std::intptr_t sortcheck_unpack(const char* file, std::intptr_t file_size, char* output, std::intptr_t output_size,
                               Progress* progress) {
  static ZSTD_DStream* const stream = ZSTD_createDStream();
  if (stream == nullptr) {
    return -1;
  }
  ZSTD_inBuffer from{.src = file, .size = static_cast<std::size_t>(file_size), .pos = progress->consumed};
  ZSTD_outBuffer to{.dst = output, .size = static_cast<std::size_t>(output_size), .pos = progress->produced};
  const std::size_t code = ZSTD_decompressStream(stream, &to, &from);
  progress->consumed = from.pos;
  progress->produced = to.pos;
  if (ZSTD_isError(code) != 0) {
    std::strncpy(progress->error, ZSTD_getErrorName(code), sizeof progress->error - 1);
    return -1;
  }
  return code == 0 ? 0 : 1;
}
}
