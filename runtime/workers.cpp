#include "runtime/workers.hpp"

#include <pthread.h>

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>

#include "format/error.hpp"
#include "runtime/machine.hpp"

namespace sortcert::runtime {
namespace {

std::atomic<bool> had_several_workers = false;
std::atomic<std::chrono::nanoseconds::rep> shared_nanoseconds = 0;

clockid_t clock_of(pthread_t thread) {
  clockid_t clock{};
  pthread_getcpuclockid(thread, &clock);
  return clock;
}

std::chrono::nanoseconds time_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

std::optional<double> serial_share() {
  if (!had_several_workers) return std::nullopt;
  const auto whole = static_cast<double>(time_on(CLOCK_PROCESS_CPUTIME_ID).count());
  return std::max(0.0, 1 - static_cast<double>(shared_nanoseconds) / whole);
}

Workers::Workers(int count) : count_(count > 0 ? count : processors()), clocks_(1) {
  if (count_ > 1) had_several_workers = true;
}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  begun_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::run(std::size_t tasks, const Task& task) {
  if (tasks <= 1 || count_ == 1) {
    for (std::size_t i = 0; i < tasks; ++i) task(0, i);
    return;
  }
  try {
    for (int worker = static_cast<int>(threads_.size()) + 1; worker < count_; ++worker) {
      threads_.emplace_back(&Workers::serve, this, worker);
      clocks_.push_back(clock_of(threads_.back().native_handle()));
    }
  } catch (const std::system_error& error) {
    throw Error(Status::kResources, "cannot start " + std::to_string(count_) + " threads: " + error.what());
  }
  std::unique_lock lock(mutex_);
  clocks_[0] = clock_of(pthread_self());
  time_before_run_ = time_of_all();
  all_have_tasks_ = std::cmp_greater_equal(tasks, count_);
  task_ = &task;
  tasks_ = tasks;
  next_ = 0;
  lock.unlock();
  begun_.notify_all();
  work(0);
  lock.lock();
  ended_.wait(lock, [&] { return busy_ == 0; });
  task_ = nullptr;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Workers::serve(int worker) {
  std::unique_lock lock(mutex_);
  while (true) {
    begun_.wait(lock, [&] { return closing_ || (task_ != nullptr && next_ < tasks_); });
    if (closing_) return;
    ++busy_;
    lock.unlock();
    work(worker);
    lock.lock();
    if (--busy_ == 0) ended_.notify_one();
  }
}

void Workers::work(int worker) {
  try {
    for (std::size_t i = next_++; i < tasks_; i = next_++) (*task_)(worker, i);
  } catch (...) {
    next_ = tasks_;
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
  if (all_have_tasks_.exchange(false)) shared_nanoseconds += (time_of_all() - time_before_run_).count();
}

// The clock of the whole process lags by up to a tick for each other thread that is running.
std::chrono::nanoseconds Workers::time_of_all() const {
  std::chrono::nanoseconds sum{};
  for (const clockid_t clock : clocks_) sum += time_on(clock);
  return sum;
}

}  // namespace sortcert::runtime
