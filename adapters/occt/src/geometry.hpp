// OpenCASCADE's curves and surfaces as the core's, in the same parameters.
#pragma once

#include <gp_XYZ.hxx>

#include "geometry/spline.hpp"
#include "trimquad/geometry.hpp"

class Geom_Curve;
class Geom2d_Curve;
class Geom_Surface;
class TopLoc_Location;

namespace trimquad::occt {

/// Applies a location. Scaling goes into the axes, so that the parameters stay as they are.
class Placer {
public:
    Placer() = default;
    explicit Placer(const TopLoc_Location& location);

    Eigen::Vector3d vector(const gp_XYZ& a) const {
        const Eigen::Vector3d v(a.X(), a.Y(), a.Z());
        return moves_ ? placement_.linear * v : v;
    }
    Eigen::Vector3d point(const gp_XYZ& a) const { return vector(a) + placement_.translation; }

    /// Negative for a mirror.
    double scale() const { return scale_; }

private:
    Placement placement_;
    double scale_ = 1;
    bool moves_ = false;
};

/// B-splines are extracted over the given ranges only. Each throws Error on a type that it does not know.
Curve to_curve(const Geom_Curve& curve, const Interval& range, const Placer& placer);
Curve to_curve(const Geom2d_Curve& curve, const Interval& range);
Surface to_surface(const Geom_Surface& surface, const Interval& u, const Interval& v, const Placer& placer);

bool is_plane(const Geom_Surface& surface);
/// Whether it is a plane, a quadric or a torus, for which the ranges do not matter.
bool is_elementary(const Geom_Surface& surface);

}  // namespace trimquad::occt
