// Preloaded into either program, this makes call number $FAULT_AT of the kind $FAULT_KIND fail, counting from the start
// of main. When main returns, the number of such calls is written to the file $FAULT_COUNT, if that is set.
// It includes no header that declares these functions, and calls only what cannot lead back here.
#include <dlfcn.h>
#include <sys/syscall.h>

#include <cerrno>
#include <cstddef>

extern "C" {
char* getenv(const char*);
long atol(const char*);
int strcmp(const char*, const char*);
long syscall(long, ...) noexcept;
int fileno(void*);
int dprintf(int, const char*, ...);
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
}

namespace {

using Main = int (*)(int, char**, char**);
constexpr int kHere = -100, kReadOnly = 0, kWriteOnly = 1, kCreate = 0100;  // as in <fcntl.h>
Main real_main = nullptr;
const char* chosen = "";
long fatal = 0;
long calls = 0;  // <atomic> would bring in <stdio.h>

bool fails(const char* kind, int cause) {
  if (strcmp(kind, chosen) != 0 || __atomic_add_fetch(&calls, 1, __ATOMIC_RELAXED) != fatal) return false;
  errno = cause;
  return true;
}

int open_directly(const char* path, int flags) {
  return static_cast<int>(syscall(SYS_openat, kHere, path, flags, 0600));
}

// A stream's own system calls cannot be reached from here, so it is given a file on which they really fail.
void spoil_if_due(const char* kind, void* stream) {
  if (!fails(kind, 0)) return;
  const int bad = *kind == 'r' ? open_directly("/", kReadOnly) : open_directly("/dev/full", kWriteOnly);
  syscall(SYS_dup3, bad, fileno(stream), 0);
  syscall(SYS_close, bad);
}

int counted_main(int argc, char** argv, char** environment) {
  fatal = atol(getenv("FAULT_AT"));
  chosen = getenv("FAULT_KIND");
  const int status = real_main(argc, argv, environment);
  chosen = "";
  if (const char* path = getenv("FAULT_COUNT")) dprintf(open_directly(path, kWriteOnly | kCreate), "%ld", calls);
  return status;
}

}  // namespace

#define REAL(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function))

extern "C" {

int __libc_start_main(Main main, int argc, char** argv, void* init, void* fini, void* loader_fini, void* stack) {
  real_main = main;
  return REAL(__libc_start_main)(counted_main, argc, argv, init, fini, loader_fini, stack);
}

void* malloc(std::size_t size) { return fails("allocate", ENOMEM) ? nullptr : __libc_malloc(size); }
void* calloc(std::size_t n, std::size_t size) { return fails("allocate", ENOMEM) ? nullptr : __libc_calloc(n, size); }
void* realloc(void* old, std::size_t size) { return fails("allocate", ENOMEM) ? nullptr : __libc_realloc(old, size); }
void* aligned_alloc(std::size_t alignment, std::size_t size) {
  return fails("allocate", ENOMEM) ? nullptr : __libc_memalign(alignment, size);
}
long mmap(void* at, std::size_t size, int protection, int flags, int file, long offset) {
  return fails("map", ENOMEM) ? -1 : REAL(mmap)(at, size, protection, flags, file, offset);
}
int pthread_create(void* thread, const void* attributes, void* (*start)(void*), void* argument) {
  return fails("thread", EAGAIN) ? EAGAIN : REAL(pthread_create)(thread, attributes, start, argument);
}

void* fopen(const char* path, const char* mode) { return fails("open", EMFILE) ? nullptr : REAL(fopen)(path, mode); }
void* fopen64(const char* path, const char* mode) { return fopen(path, mode); }
int open(const char* path, int flags, int mode) { return fails("open", EMFILE) ? -1 : REAL(open)(path, flags, mode); }

long read(int file, void* into, std::size_t size) { return fails("read", EIO) ? -1 : REAL(read)(file, into, size); }
long pread(int file, void* into, std::size_t size, long offset) {
  return fails("read", EIO) ? -1 : REAL(pread)(file, into, size, offset);
}
std::size_t fread(void* into, std::size_t size, std::size_t n, void* stream) {
  return spoil_if_due("read", stream), REAL(fread)(into, size, n, stream);
}

long pwrite(int file, const void* from, std::size_t size, long offset) {
  // The write before the one that fails is short, as on a disk that fills up.
  if (size > 1 && strcmp(chosen, "write") == 0 && __atomic_load_n(&calls, __ATOMIC_RELAXED) + 2 == fatal) size /= 2;
  return fails("write", ENOSPC) ? -1 : REAL(pwrite)(file, from, size, offset);
}
std::size_t fwrite(const void* from, std::size_t size, std::size_t n, void* stream) {
  return spoil_if_due("write", stream), REAL(fwrite)(from, size, n, stream);
}
int fputs(const char* text, void* stream) { return spoil_if_due("write", stream), REAL(fputs)(text, stream); }
int fflush(void* stream) { return spoil_if_due("write", stream), REAL(fflush)(stream); }
int fclose(void* stream) {
  const int result = REAL(fclose)(stream);
  return fails("close", EIO) ? -1 : result;
}

// No test cuts the power, so a sync that is to succeed need not wait for the disk.
int fsync(int /*file*/) { return fails("sync", EIO) ? -1 : 0; }
int fdatasync(int file) { return fsync(file); }
int flock(int file, int operation) { return fails("lock", ENOLCK) ? -1 : REAL(flock)(file, operation); }
int rename(const char* from, const char* to) { return fails("rename", EIO) ? -1 : REAL(rename)(from, to); }
}
