#pragma once

#include <vector>

#include "elements/elements.hpp"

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

/// The Gauss points of every element of one face of a validated boundary. An angle takes a rule for each quarter
/// turn, as it would if the surface were a NURBS.
std::vector<FacePoint> face_points(const Boundary& boundary, int face, const BodyFrame& frame, const FaceOrders& orders,
                                   bool seal);

}  // namespace trimquad
