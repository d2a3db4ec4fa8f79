// All that goes to standard error.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace trimquad {
struct Diagnostic;
}

namespace trimquad::cli {

/// The exit status for wrong usage, or a file that cannot be read.
inline constexpr int status_refused = 2;

/// One line, whatever `message` holds.
void print_error(std::string_view message);

/// One line each, up to a limit for each code, with `file` named if it is given.
std::string diagnostic_lines(const std::vector<Diagnostic>& diagnostics, std::string_view file = {});

/// Prints text that is printable already.
void print_lines(std::string_view lines);

/// A line that counts the work done, shown only on a terminal and only once the work has taken a while.
class Progress {
public:
    /// `things` is a plural, such as "cells".
    explicit Progress(std::string things);
    ~Progress() { clear(); }

    /// Cheap, and safe to call from several threads.
    void update(std::size_t done, std::size_t total);

    /// Erases the line, so that others can be printed. The next update brings it back.
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    std::string things_;
    bool is_on_terminal_, is_shown_ = false;
    Clock::time_point start_ = Clock::now(), next_draw_;
    std::mutex mutex_;
};

}  // namespace trimquad::cli
