// A parallel loop that the calling thread can watch and cancel.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace graphveil {

// Is called with the fraction of the work done, and cancels it by throwing.
using Monitor = std::function<void(double)>;

struct Workers {
  int threads;
  Monitor monitor;
};

// One thread, unless a job of about this many cheap `steps` is worth the cost
// of starting more.
inline Workers workers_for(std::size_t steps, const Workers& workers) {
  constexpr std::size_t kMinSteps = 500000;
  return {steps > kMinSteps ? workers.threads : 1, workers.monitor};
}

// A monitor for the part of a job that runs from `begin` to `end`.
inline Monitor stage(const Monitor& whole, double begin, double end) {
  return [&whole, begin, end](double done) {
    whole(begin + done * (end - begin));
  };
}

// The body of parallel_for(), which is compiled once for all kinds of `task`.
__attribute__((noinline)) inline void run_tasks(
    std::size_t count, int threads, const Monitor& monitor, const void* task,
    void (*run)(const void*, std::size_t, const Monitor&)) {
  struct Cancelled {};
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
  std::mutex failure_lock;

  const auto work = [&](bool is_caller) {
    std::size_t index = 0;
    const Monitor watch = [&](double done) {
      if (failed) throw Cancelled{};
      if (is_caller) {
        monitor((static_cast<double>(index) + done) /
                static_cast<double>(count));
      }
    };
    try {
      while ((index = next++) < count) {
        watch(0);
        run(task, index, watch);
      }
    } catch (...) {
      const std::lock_guard<std::mutex> guard(failure_lock);
      if (!failure) failure = std::current_exception();
      failed = true;
    }
  };

  const std::size_t wanted = std::min(count, static_cast<std::size_t>(threads));
  std::vector<std::thread> pool;
  pool.reserve(wanted);
  try {
    while (pool.size() + 1 < wanted) pool.emplace_back(work, false);
  } catch (const std::system_error&) {
    // The system has no more threads to give; those started do all the work.
  }
  work(true);
  for (std::thread& thread : pool) thread.join();
  if (failure) std::rethrow_exception(failure);
}

// Calls task(i, monitor) for each i below `count`, in no fixed order.
// `monitor` itself runs on the calling thread only, so it may call into R. The
// first exception stops all threads and is rethrown once they have ended.
template <typename Task>
void parallel_for(std::size_t count, int threads, const Monitor& monitor,
                  const Task& task) {
  run_tasks(count, threads, monitor, &task,
            [](const void* job, std::size_t index, const Monitor& watch) {
              (*static_cast<const Task*>(job))(index, watch);
            });
}

}  // namespace graphveil
