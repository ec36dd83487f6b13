#include "sortcert/sortcert.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <thread>

#include "checker/check.hpp"
#include "format/file.hpp"
#include "format/replace.hpp"
#include "solver/prove.hpp"
#include "solver/store/memory.hpp"

namespace sortcert {
inline namespace v1 {
namespace {

constexpr int kMostThreads = 1024;  // the checker's limit, which is the lower one

template <class Work>
auto translating_errors(const Resources& resources, Work work) try {
  if (resources.threads < 0 || resources.threads > kMostThreads) {
    throw Failure(Failure::Cause::kUsage, "threads must be from 0 to " + std::to_string(kMostThreads));
  }
  return work();
} catch (const format::Error& error) {
  throw Failure(static_cast<Failure::Cause>(error.status), error.what());
} catch (const std::bad_alloc&) {
  throw Failure(Failure::Cause::kResources, "out of memory");
} catch (const std::system_error& error) {
  throw Failure(Failure::Cause::kResources, error.what());
}

Poset poset_of(const Problem& problem) {
  if (problem.elements < 1 || problem.elements > kMaxElements) {
    throw Failure(Failure::Cause::kBadInput, "a problem has 1 to " + std::to_string(kMaxElements) + " elements");
  }
  Poset poset = Poset::antichain(problem.elements);
  for (const auto& [u, v] : problem.relations) {
    const std::string relation = "the relation " + std::to_string(u) + " < " + std::to_string(v);
    if (std::min(u, v) < 0 || std::max(u, v) >= poset.size) {
      throw Failure(Failure::Cause::kBadInput, relation + " names an element that does not exist");
    }
    if (u == v || poset.less(v, u)) throw Failure(Failure::Cause::kBadInput, relation + " closes a cycle");
    if (!poset.less(u, v)) poset = poset.with(u, v);
  }
  return poset;
}

Problem problem_of(const format::Start& start) {
  Problem problem{static_cast<int>(start.below.size())};
  for (int u = 0; u < problem.elements; ++u) {
    for (int v = 0; v < problem.elements; ++v) {
      if ((start.below[v] >> u & 1U) != 0) problem.relations.emplace_back(u, v);
    }
  }
  return problem;
}

std::string bytes_of(const format::Certificate& certificate) {
  struct Buffer {
    ~Buffer() { std::free(data); }
    char* data = nullptr;
    std::size_t size = 0;
  } buffer;
  const format::Stream stream(open_memstream(&buffer.data, &buffer.size));
  if (!stream) throw std::bad_alloc();
  format::write(certificate, stream.get(), "the certificate");
  if (std::fflush(stream.get()) != 0) throw std::bad_alloc();
  return {buffer.data, buffer.size};
}

std::string search(const Problem& problem, std::optional<int> comparisons, const Resources& resources) {
  return translating_errors(resources, [&] {
    Options options;
    options.comparisons = comparisons;
    options.threads = resources.threads;
    options.memory = resources.memory;
    options.work_dir = resources.work_dir;
    return bytes_of(prove(poset_of(problem), options).certificate);
  });
}

}  // namespace

std::string find_proof(const Problem& problem, const Resources& resources) { return search(problem, {}, resources); }

std::string decide_budget(const Problem& problem, int comparisons, const Resources& resources) {
  return search(problem, comparisons, resources);
}

Verdict check_proof(std::string_view certificate, const Resources& resources) {
  return translating_errors(resources, [&] {
    // Opened for reading, the stream never writes to these bytes.
    const format::Stream stream(fmemopen(const_cast<char*>(certificate.data()), certificate.size(), "r"));
    if (!stream) throw std::bad_alloc();
    const format::File file = format::read(stream.get(), "the certificate");
    checker::Options options;
    const int processors = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, kMostThreads);
    options.threads = resources.threads != 0 ? resources.threads : processors;
    options.memory = resources.memory != 0 ? resources.memory : default_memory();
    options.work_dir = resources.work_dir;
    const checker::Statement proved = checker::check(file, options);
    return Verdict{problem_of(file.certificate.start), proved.lower, proved.upper, proved.text(), file.sha256};
  });
}

}  // namespace v1
}  // namespace sortcert
