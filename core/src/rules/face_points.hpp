#pragma once

#include <vector>

#include "elements/sampler.hpp"

namespace trimquad {

/// A point of a rule on a face, with its weight in both senses.
struct FacePoint {
    Eigen::Vector3d point;
    /// n dS, which closes up over a sealed boundary, and dS. On a strip, the second is not the length of the first.
    Eigen::Vector3d vector_area;
    double area;
    /// The face's outward unit normal.
    Eigen::Vector3d normal;
};

struct FaceOrders {
    /// Along the trimming curves, and for the antiderivative in the surface's parameters.
    int along, across;
};

/// One face of a validated boundary as pieces, each a smooth map from the unit square. An angle takes a piece for
/// each quarter turn, as it would if the surface were a NURBS. The boundary must outlive the pieces.
class FacePieces {
public:
    FacePieces() = default;
    FacePieces(const Boundary& boundary, int face, const BodyFrame& frame, bool seal);

    int size() const { return static_cast<int>(pieces_.size()); }

    /// Whether the piece only seals a gap. It then takes few points across, whatever the order.
    bool is_sliver(int piece) const { return pieces_[piece].most.across != any_order; }

    /// The Gauss points of a part of one piece, relative to the frame's origin. Safe on several threads at once.
    std::vector<FacePoint> points(int piece, const Window& part, const FaceOrders& orders) const;

private:
    static constexpr int any_order = 1 << 30;

    struct Piece {
        enum class Kind { tile, sector, strip, triangle };
        Kind kind;
        int element;
        Window window;
        FaceOrders most;
    };

    void add(Piece::Kind kind, int element, int parts_along, int parts_across, const FaceOrders& most);
    void add_strips();
    void add_triangles();

    FaceElements elements_;
    std::vector<Piece> pieces_;
};

/// The Gauss points of all pieces of one face, where they lie in space.
std::vector<FacePoint> face_points(const Boundary& boundary, int face, const BodyFrame& frame, const FaceOrders& orders,
                                   bool seal);

}  // namespace trimquad
