// A placed boundary as a list of smooth pieces, and the Gauss rule on any part of one.
#pragma once

#include <array>
#include <span>

#include "rules/face_points.hpp"
#include "trimquad/rule.hpp"

namespace trimquad {

/// A stretch of [0, 1], and the number of Gauss points on it.
struct AxisPart {
    double from = 0, to = 1;
    int order = 1;
};

/// A box in a piece's unit cube. Its axes run along the trimming curve, across the surface, and up the columns.
struct Cell {
    int piece = 0;
    std::array<AxisPart, 3> axes;
};

/// The three orders that `options` ask for. Throws Error if one is out of range.
std::array<AxisPart, 3> whole_axes(const RuleOptions& options);

class BodyPieces {
public:
    /// Throws Error on malformed geometry or options. The boundary must outlive the pieces.
    BodyPieces(const Boundary& boundary, const RuleOptions& options, const Placement& placement);

    int size() const { return static_cast<int>(pieces_.size()); }
    int face_of(int piece) const { return pieces_[piece].face; }
    bool is_sliver(int piece) const { return faces_[face_of(piece)].is_sliver(pieces_[piece].index); }

    /// All points are relative to this one, so that a body far from the origin keeps its digits.
    const Eigen::Vector3d& centre() const { return centre_; }
    /// A box around a few points of every piece, so a little smaller than the body.
    const Eigen::Vector3d& low() const { return low_; }
    const Eigen::Vector3d& high() const { return high_; }

    std::vector<FacePoint> face_points(const Cell& cell) const;

    /// The cell's rule, with `shift` added to its points.
    Rule rule(const Cell& cell, Region region, const Eigen::Vector3d& shift) const;

    /// How many times the body's size its columns can be long, and at least 1. A leak grows with it.
    double leverage() const;

private:
    struct Piece {
        int face, index;
    };

    void find_extent(const RuleOptions& options);
    Rule columns_under(std::span<const FacePoint> tops, const AxisPart& column) const;

    std::vector<FacePieces> faces_;
    std::vector<Piece> pieces_;
    Eigen::Matrix3d linear_;
    Eigen::Vector3d centre_, low_, high_, direction_;
    /// The height along the direction at which the columns start.
    double base_ = 0;
};

}  // namespace trimquad
