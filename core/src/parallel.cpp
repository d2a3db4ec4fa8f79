#include "parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <utility>

namespace trimquad {
namespace {

/// Set within a call that asked for one thread, so that nested calls start no others.
thread_local bool serial_only = false;

class SerialScope {
public:
    SerialScope() : was_serial_(std::exchange(serial_only, true)) {}
    ~SerialScope() { serial_only = was_serial_; }

private:
    bool was_serial_;
};

}  // namespace

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    const auto in_parallel = [&] { tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) { work(i); }); };
    if (threads == 1 || serial_only) {
        const SerialScope scope;
        for (std::size_t i = 0; i < count; ++i) work(i);
    } else if (threads > 1 && threads < tbb::this_task_arena::max_concurrency()) {
        tbb::task_arena(threads).execute(in_parallel);
    } else if (count == 1) {
        work(0);
    } else {
        in_parallel();
    }
}

}  // namespace trimquad
