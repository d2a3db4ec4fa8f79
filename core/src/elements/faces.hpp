// The steps from a face to its elements.
#pragma once

#include <span>
#include <vector>

#include "elements/elements.hpp"

namespace trimquad {

/// Decomposes a plane that its edges bound.
void sweep_plane(const Boundary& boundary, FaceElements& elements);

/// Decomposes a face that pcurves bound, or nothing.
void tile_face(const Boundary& boundary, FaceElements& elements);

/// Appends the arcs of `curve` from t0 to t1, split at its own knots and where it crosses a knot line.
/// A curve that runs along a knot line is left whole.
void split_at_knot_lines(const Curve& curve, double t0, double t1, const Directions& directions,
                         std::vector<Arc>& arcs);

/// The arcs of one trim, or of one segment that closes a gap.
struct Run {
    /// Null for a closing segment.
    const Trim* trim;
    int begin, end;
    /// Vertices, in the order of travel.
    int start, finish;
};

/// Appends the runs of `loop`, in order and with the gaps between them closed, and their arcs.
void trace_loop(const Boundary& boundary, const Loop& loop, const FaceElements& elements, std::vector<Arc>& arcs,
                std::vector<Run>& runs);

/// Covers the region inside closed runs with tiles.
void tile_region(std::span<const Arc> arcs, std::span<const Run> runs, FaceElements& elements);

/// Adds the strips from a run to its edge, and the triangles to its vertices.
void seal_run(const Boundary& boundary, const Run& run, std::span<const Arc> arcs, FaceElements& elements);

/// Whether a surface of revolution passes through its own axis between two values of v, and so through itself.
bool crosses_its_axis(const FaceElements& elements, double v_low, double v_high);

/// Knots that are closer than this share of a range count as one.
inline constexpr double knot_slack = 1e-13;

}  // namespace trimquad
