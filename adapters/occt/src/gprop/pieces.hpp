// The faces that BRepGProp would count, in groups that can each be integrated about their own centre.
#pragma once

#include <TopoDS_Shape.hxx>
#include <vector>

#include "trimquad/geometry.hpp"

namespace trimquad::occt {

enum class Counted { volume, area };

struct FaceChoice {
    Counted counted = Counted::volume;
    bool only_closed = false;
    bool skip_shared = false;
};

/// A solid, a shell outside any solid, or all the faces outside any shell.
struct Piece {
    std::vector<TopoDS_Shape> faces;
    /// From where `faces` are to each place at which the piece occurs.
    std::vector<TopLoc_Location> copies;
};

std::vector<Piece> split_into_pieces(const TopoDS_Shape& shape, const FaceChoice& choice);

/// The mean of the vertices, each as often as it is used: the apex from which BRepGProp sweeps its cones.
Eigen::Vector3d mean_vertex(const TopoDS_Shape& shape);

}  // namespace trimquad::occt
