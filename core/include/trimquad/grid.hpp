// A body cut by a Cartesian grid: the volume fraction and centroid of each cell, and rules for the cut ones.
//
//     const CutBody body = cut_by_grid(boundary, {{0, 0, 0}, {10, 10, 10}, {32, 32, 32}}, {.degree = 4});
//     for (const BoundaryCell& cell : body.boundary_cells) assemble(cell.index, cell.volume_rule, cell.surface_rule);
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include "trimquad/compress.hpp"

namespace trimquad {

/// Along x, y and z, from 0.
using CellIndex = std::array<int, 3>;

/// A box, divided evenly along each axis.
struct Grid {
    Eigen::Vector3d min, max;
    std::array<int, 3> cells;

    /// The lowest corner of a cell. Indices go up to `cells`, which gives `max`.
    Eigen::Vector3d corner(const CellIndex& index) const;
    Eigen::Vector3d centre(const CellIndex& index) const;
    Eigen::Vector3d cell_size() const;
};

/// A failed cell is one whose checks disagree, or that the body covers twice. Its figures are NaN.
enum class CellState : std::uint8_t { outside, inside, cut, failed };

/// A cell that holds a part of the boundary. It is cut, or it is inside with a face on one of its walls.
struct BoundaryCell {
    CellIndex index;
    CellState state;
    /// The share of the cell that the body fills, and the centroid of that share.
    double fraction;
    Eigen::Vector3d centroid;
    /// Over the body and over its boundary within the cell, if CutOptions::degree is set.
    Rule volume_rule;
    SurfaceRule surface_rule;
    /// Whether both rules are compressed. One that could not be fitted is left as it was, and is as exact.
    bool is_compressed = false;
};

/// Cells one above the other along z that hold none of the boundary. They are inside, or failed.
struct CellRun {
    CellIndex first;
    int count;
    CellState state;
};

struct CutOptions {
    /// Asks for rules that are exact for polynomials of this degree p. The volume rule has the (p + 1)³ Gauss points of
    /// its cell, with weights of either sign, and is exact to the degree p in each coordinate.
    std::optional<int> degree;
    /// Makes all weights positive, with the points in the body and on its faces, for the total degree p. A surface
    /// rule keeps the integrals of p-th degree polynomials times the normal too.
    bool compress = false;
    /// As in IntegrationOptions.
    int threads = 0;
    /// Called now and then with the share that is done, from one thread at a time. It may throw to stop the work.
    std::function<void(double)> progress;
};

/// All cells that are not listed are outside. Both lists are in the order of their indices.
struct CutBody {
    std::vector<BoundaryCell> boundary_cells;
    std::vector<CellRun> runs;
    /// Of the cells that did not fail.
    double volume = 0;
    Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
    /// What lies beyond the grid's box.
    double volume_outside = 0;
    /// The largest difference in a cell's fraction or first moments between sweeps along x, y and z.
    double cell_error = 0;
    /// The relative difference in volume or first moments between the whole body and all cells with what lies beyond.
    double conservation_error = 0;
    /// Whether no cell failed, and that difference is within 1e-9 or ten times the body's own error estimate.
    bool is_conserved = true;
};

/// Cuts the body where `placement` puts it. Time and memory grow with the number of boundary cells.
/// Throws Error on malformed geometry or options, and on a grid that is too fine for the memory or for the digits.
CutBody cut_by_grid(const Boundary& boundary, const Grid& grid, const CutOptions& options = {},
                    const Placement& placement = {});

}  // namespace trimquad
