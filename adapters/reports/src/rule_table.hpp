// A model's rule as a table, for files and for arrays.
#pragma once

#include "array_files.hpp"
#include "trimquad/report.hpp"

namespace trimquad::reports {

/// The columns of write_rule. The domain must outlive the table.
PointTable rule_table(const Domain& domain, const RuleOptions& options);

/// Writes a table whose first field is the weight.
RuleSummary write_rule_table(std::ostream& out, const PointTable& table, ArrayFormat format);

/// What was written to the file `written`, as text or JSON.
void write_rule_summary(std::ostream& out, const Domain& domain, const RuleSummary& summary,
                        const std::filesystem::path& written, ReportFormat format);

/// The whole rule as JSON: its summary, "columns", and a list of "rows".
void write_rule_json(std::ostream& out, const Domain& domain, const PointTable& table);

}  // namespace trimquad::reports
