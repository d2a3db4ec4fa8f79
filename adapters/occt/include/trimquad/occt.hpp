// From OpenCASCADE's shapes to the core's geometry.
#pragma once

#include <TopoDS_Shape.hxx>

#include "trimquad/boundary.hpp"

class gp_Trsf;

namespace trimquad::occt {

struct ExtractOptions {
    /// As in IntegrationOptions.
    int threads = 0;
};

/// The faces of `shape`, where its location puts them, in the order of TopExp_Explorer. INTERNAL and EXTERNAL faces
/// and edges bound nothing and are left out. Never modifies the shape. Throws Error on a face that has no surface.
Boundary extract_boundary(const TopoDS_Shape& shape, const ExtractOptions& options = {});

Placement to_placement(const gp_Trsf& transformation);

}  // namespace trimquad::occt
