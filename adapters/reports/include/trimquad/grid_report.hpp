// A cut model as a summary, and its cells and their rules as files. docs/solvers.md has the columns.
#pragma once

#include "trimquad/model_grid.hpp"
#include "trimquad/report.hpp"
#include "trimquad/rule_file.hpp"

namespace trimquad {

/// As text or JSON. Throws Error on another format.
void write_report(std::ostream& out, const ModelGrid& grid, ReportFormat format = ReportFormat::text);

/// VTK and NPY hold every cell, and CSV those that are not outside. Throws Error if there is too little memory.
void write_cells(std::ostream& out, const ModelGrid& grid, ArrayFormat format);

/// The volume or surface rules of all boundary cells, as one table. Throws Error if the grid has no rules.
void write_cell_rules(std::ostream& out, const ModelGrid& grid, Region over, ArrayFormat format);

}  // namespace trimquad
