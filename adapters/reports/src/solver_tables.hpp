// Grids and compressed rules as tables and arrays, for files and for Python. A table refers to what it was made of.
#pragma once

#include "array_files.hpp"
#include "trimquad/model_compress.hpp"
#include "trimquad/model_grid.hpp"

namespace trimquad::reports {

/// x, y, z, w, body
PointTable compressed_table(const Domain& domain, const CompressedRules& compressed);

/// x, y, z, fraction, state, body, i, j, k, for each cell and body that meet.
PointTable cell_table(const ModelGrid& grid);

/// x, y, z, w, for a surface nx, ny, nz, face, and then body, i, j, k.
PointTable cell_rule_table(const ModelGrid& grid, Region over);

/// What a dense array holds for each cell: x, y, z, fraction, state. An empty cell has its centre.
inline constexpr std::size_t cell_values = 5, fraction_column = 3, state_column = 4;

/// Throws Error if dense arrays of so many cells would not fit in memory.
void check_dense_grid(const std::array<int, 3>& cells);

/// Those values for some bodies together, with k running fastest.
std::vector<double> dense_cells(const Grid& grid, const std::vector<const GridBody*>& bodies);

}  // namespace trimquad::reports
