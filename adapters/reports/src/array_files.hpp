// Tables of points, and arrays, as CSV, NumPy's NPY and ParaView's legacy VTK. All are streamed.
#pragma once

#include <Eigen/Core>
#include <array>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "trimquad/rule_file.hpp"

namespace trimquad::reports {

/// One or three columns of a table.
struct Field {
    /// For VTK, and for CSV's header; neither may hold a space or a comma.
    std::string name;
    std::vector<std::string> columns;
    bool is_integer = false;
};

/// Takes whole rows, one after the other.
using RowSink = std::function<void(std::span<const double> rows)>;

/// Each row is x, y, z and then the columns of `fields`.
struct PointTable {
    std::vector<Field> fields;
    /// Hands all rows to the sink. It is called up to once a field and twice more, and must give the same each time.
    std::function<void(const RowSink&)> for_each_block;
    /// Of a rule that was fitted to moments.
    std::optional<double> residual;
};

std::vector<std::string> column_names(const PointTable& table);

/// CSV with a header, an NPY matrix with the same columns, or VTK vertices with the fields as point data.
/// Returns the number of rows.
std::size_t write_table(std::ostream& out, const PointTable& table, ArrayFormat format);

/// An NPY array of doubles is this header and then its values, with the last index running fastest.
void write_npy_header(std::ostream& out, const std::vector<std::size_t>& shape);
void write_npy_values(std::ostream& out, std::span<const double> values);

/// Starts a VTK file of a Cartesian grid. Its cells' fields follow, with the x index running fastest.
void write_vtk_grid_header(std::ostream& out, const std::array<int, 3>& cells, const Eigen::Vector3d& corner,
                           const Eigen::Vector3d& cell_size);

/// One field of a VTK file: `for_each_block` hands over its values for all points or cells.
void write_vtk_field(std::ostream& out, const Field& field, const std::function<void(const RowSink&)>& for_each_block);

}  // namespace trimquad::reports
