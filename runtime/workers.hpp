// A pool of threads that starts on first use. The caller is worker 0.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <ctime>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

namespace sortcert::runtime {

// The share of this process's processor time so far that was spent while some worker had no task: between the runs of a
// pool, and in a run from the moment that its first worker ran out. None unless there was a pool of several threads.
std::optional<double> serial_share();

class Workers {
 public:
  using Task = std::function<void(int worker, std::size_t index)>;

  explicit Workers(int count);  // 0: as many as there are processors available
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  [[nodiscard]] int count() const { return count_; }

  // Runs `task` for each index below `tasks`. If any throws, no more begin, and the first exception is thrown here.
  void run(std::size_t tasks, const Task& task);

 private:
  void serve(int worker);
  void work(int worker);
  [[nodiscard]] std::chrono::nanoseconds time_of_all() const;

  int count_;
  std::vector<std::thread> threads_;
  std::vector<clockid_t> clocks_;  // of each worker's processor time
  std::mutex mutex_;
  std::condition_variable begun_, ended_;
  const Task* task_ = nullptr;  // null between runs
  std::size_t tasks_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> all_have_tasks_ = false;
  std::chrono::nanoseconds time_before_run_{};
  int busy_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
};

}  // namespace sortcert::runtime
