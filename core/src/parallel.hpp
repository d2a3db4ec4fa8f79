#pragma once

#include <cstddef>
#include <functional>

namespace trimquad {

/// Calls `work(i)` for each i below `count`, in any order, on up to `threads` threads (0: all of the current arena's).
/// Calls may nest; inner ones that ask for 0 threads share the outer call's.
void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

}  // namespace trimquad
