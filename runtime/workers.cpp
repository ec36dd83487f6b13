#include "runtime/workers.hpp"

#include <string>
#include <system_error>
#include <utility>

#include "format/error.hpp"
#include "runtime/machine.hpp"

namespace sortcert::runtime {

Workers::Workers(int count) : count_(count > 0 ? count : processors()) {}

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
    }
  } catch (const std::system_error& error) {
    throw Error(Status::kResources, "cannot start " + std::to_string(count_) + " threads: " + error.what());
  }
  std::unique_lock lock(mutex_);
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
}

}  // namespace sortcert::runtime
