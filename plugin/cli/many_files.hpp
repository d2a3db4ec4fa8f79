// `props` over many files: a worker process for each, and a line for each as it ends.
#pragma once

#include "job.hpp"

namespace trimquad::cli {

struct ManyFilesOptions {
    /// 0 for one a processor.
    int jobs = 0;
    bool resume = false;
};

/// Whether there are several inputs, or a folder, or an output of JSON lines.
bool wants_rows(const Job& job);

/// Returns 0 if every result is whole, 2 if no file could be read, and else 1.
int run_many_files(Job job, const ReportOptions& report, const ManyFilesOptions& options);

}  // namespace trimquad::cli
