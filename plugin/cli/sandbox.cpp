#include "sandbox.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <Standard_Failure.hxx>
#include <Standard_OutOfMemory.hxx>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <fstream>

#include "messages.hpp"
#include "trimquad/error.hpp"

namespace trimquad::cli {
namespace {

// A worker sends reading_done once the file is read, and at its end: outcome_follows, the failure, a line end, the
// text.
constexpr char reading_done = 'r', outcome_follows = 'o';

constexpr int check_interval_ms = 20;
constexpr double mebibyte = 1 << 20, default_memory_share = 0.8;
/// Over ten times what a slow machine needs, even for a packed file.
constexpr double least_reading_seconds = 300, reading_seconds_per_mebibyte = 30, reading_seconds_for_stream = 3600;

int pipe_to_parent = -1, results = STDOUT_FILENO;

double default_reading_seconds(const std::filesystem::path& file) {
    std::error_code no_size;
    const auto bytes = static_cast<double>(std::filesystem::file_size(file, no_size));
    return no_size ? reading_seconds_for_stream
                   : least_reading_seconds + reading_seconds_per_mebibyte * bytes / mebibyte;
}

double bytes_in(long pages) {
    return static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

/// Watching this from outside is safer than failing allocations, which OpenCASCADE may catch and carry on from.
double resident_bytes(pid_t process) {
    long all_pages = 0, resident_pages = 0;
    std::ifstream(fmt::format("/proc/{}/statm", process)) >> all_pages >> resident_pages;
    return bytes_in(resident_pages);
}

Outcome attempt(const std::filesystem::path& file, const std::function<Outcome()>& work) {
    const auto failed = [&](const char* code, const std::string& what) {
        return Outcome{status_refused, code, file.string() + ": " + what};
    };
    try {
        return work();
    } catch (const Error& error) {
        return {status_refused, "refused", error.what()};
    } catch (const std::bad_alloc&) {
        return failed("out_of_memory", "there is not enough memory for it");
    } catch (const Standard_OutOfMemory&) {
        return failed("out_of_memory", "there is not enough memory for it");
    } catch (const Standard_Failure& failure) {
        return failed("crashed", fmt::format("OpenCASCADE failed on it: {}", failure.GetMessageString()));
    } catch (const std::exception& error) {
        return failed("crashed", fmt::format("the work on it failed: {}", error.what()));
    }
}

[[noreturn]] void be_worker(pid_t parent, const std::filesystem::path& file,
                            const std::function<Outcome()>& work) noexcept {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent) _exit(status_refused);
    results = dup(STDOUT_FILENO);
    dup2(reports::Descriptor(open("/dev/null", O_WRONLY)).get(), STDOUT_FILENO);
    const Outcome outcome = attempt(file, work);
    reports::write_all(pipe_to_parent, outcome_follows + outcome.failure + '\n' + outcome.text, "the pipe");
    _exit(outcome.status);
}

int wait_for_end(pid_t process) {
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
    return status;
}

}  // namespace

Worker::Worker(const std::filesystem::path& file, const Limits& limits, const std::function<Outcome()>& work)
    : file_(file), limits_(limits), reading_seconds_(default_reading_seconds(file)) {
    const auto refuse = [] { throw Error(fmt::format("cannot start a worker process: {}", std::strerror(errno))); };
    // An inherited SIG_IGN would discard the worker's exit status.
    std::signal(SIGCHLD, SIG_DFL);
    int ends[2];
    if (pipe(ends) != 0) refuse();
    pipe_ = reports::Descriptor(ends[0]);
    const reports::Descriptor writing_end(ends[1]);
    fcntl(pipe_.get(), F_SETFL, O_NONBLOCK);
    const pid_t parent = getpid();
    process_ = fork();
    if (process_ < 0) refuse();
    if (process_ > 0) return;
    pipe_to_parent = writing_end.get();
    be_worker(parent, file, work);
}

Worker::~Worker() {
    if (process_ <= 0) return;
    kill(process_, SIGKILL);
    wait_for_end(process_);
}

void Worker::wait(const std::vector<const Worker*>& workers) {
    std::vector<pollfd> pipes;
    for (const Worker* worker : workers) pipes.push_back({worker->pipe_.get(), POLLIN, 0});
    poll(pipes.data(), pipes.size(), check_interval_ms);
}

std::optional<Outcome> Worker::check() {
    char block[1 << 14];
    ssize_t count = 0;
    while ((count = read(pipe_.get(), block, sizeof block)) > 0) received_.append(block, count);
    return count == 0 ? collect() : passed_limit();
}

Outcome Worker::failed(const char* code, const std::string& what) const {
    return {status_refused, code,
            fmt::format("{}: {} it {}", file_.string(), received_.starts_with(reading_done) ? "integrating" : "reading",
                        what)};
}

std::optional<Outcome> Worker::passed_limit() const {
    const double seconds = limits_.seconds.value_or(received_.empty() ? reading_seconds_ : 0);
    if (seconds > 0 && watch_.seconds() > seconds) {
        return failed("timed_out", fmt::format("was stopped after {:g} s; the file may be damaged, or raise --timeout",
                                               limits_.seconds.value_or(std::round(seconds))));
    }
    const double bytes = limits_.memory_bytes ? static_cast<double>(*limits_.memory_bytes)
                                              : default_memory_share * bytes_in(sysconf(_SC_PHYS_PAGES));
    if (resident_bytes(process_) > bytes) {
        return failed(
            "out_of_memory",
            fmt::format("needed over {:.0f} MiB; the file may be damaged, or raise --max-memory", bytes / mebibyte));
    }
    return std::nullopt;
}

Outcome Worker::collect() {
    const int status = wait_for_end(std::exchange(process_, -1));
    if (WIFSIGNALED(status)) {
        // Whoever read the output has gone, as `head` does.
        if (WTERMSIG(status) == SIGPIPE) raise(SIGPIPE);
        if (WTERMSIG(status) == SIGKILL) return failed("killed", "was killed, perhaps for lack of memory");
        return failed("crashed", fmt::format("crashed ({}); the file is probably damaged, so export it again",
                                             strsignal(WTERMSIG(status))));
    }
    const std::size_t start = received_.find(outcome_follows), end = received_.find('\n');
    if (end == std::string::npos) return failed("crashed", "ended with no result; the file is probably damaged");
    return {WEXITSTATUS(status), received_.substr(start + 1, end - start - 1), received_.substr(end + 1)};
}

void mark_reading_done() {
    if (pipe_to_parent >= 0) reports::write_all(pipe_to_parent, {&reading_done, 1}, "the pipe");
}

int result_descriptor() {
    return results;
}

}  // namespace trimquad::cli
