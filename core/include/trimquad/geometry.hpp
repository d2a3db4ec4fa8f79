// Curves and surfaces, each in its own parameters. The parameters are OpenCASCADE's, so trimming curves carry
// over unchanged. A curve in a surface's parameters is a curve in the plane z = 0, with x = u and y = v.
#pragma once

#include <Eigen/Core>
#include <variant>
#include <vector>

namespace trimquad {

/// x ↦ linear · x + translation, where `linear` is a rotation, perhaps mirrored and uniformly scaled.
struct Placement {
    Eigen::Matrix3d linear = Eigen::Matrix3d::Identity();
    Eigen::Vector3d translation = Eigen::Vector3d::Zero();

    Eigen::Vector3d operator*(const Eigen::Vector3d& point) const { return linear * point + translation; }
    Placement operator*(const Placement& inner) const { return {linear * inner.linear, *this * inner.translation}; }
};

/// An origin and three orthogonal axes of one length, of either hand.
struct Frame {
    Eigen::Vector3d origin = Eigen::Vector3d::Zero();
    Eigen::Vector3d x = Eigen::Vector3d::UnitX();
    Eigen::Vector3d y = Eigen::Vector3d::UnitY();
    Eigen::Vector3d z = Eigen::Vector3d::UnitZ();
};

/// origin + t · direction
struct Line {
    Eigen::Vector3d origin, direction;
};

/// origin + cos t · x + sin t · y; a circle when the two semi-axes are equally long.
struct Ellipse {
    Eigen::Vector3d origin, x, y;
};

/// origin + cosh t · x + sinh t · y
struct Hyperbola {
    Eigen::Vector3d origin, x, y;
};

/// origin + t² · x + t · y
struct Parabola {
    Eigen::Vector3d origin, x, y;
};

/// A control point (x, y, z) and its weight, not premultiplied.
using Pole = Eigen::Vector4d;

/// The highest degree of a Bézier curve or patch.
inline constexpr int max_degree = 25;

/// Rational Bézier curves end to end. Span i covers [breaks[i], breaks[i + 1]] and owns degree + 1 poles.
/// The first and last spans extend beyond the ends.
struct BezierChain {
    int degree = 1;
    std::vector<double> breaks;
    std::vector<Pole> poles;
};

using BasisCurve = std::variant<Line, Ellipse, Hyperbola, Parabola, BezierChain>;

/// basis(t) + distance · unit(basis′(t) × direction)
struct OffsetCurve {
    BasisCurve basis;
    double distance = 0;
    Eigen::Vector3d direction = Eigen::Vector3d::UnitZ();
};

using Curve = std::variant<Line, Ellipse, Hyperbola, Parabola, BezierChain, OffsetCurve>;

/// origin + u · x + v · y
struct Plane {
    Frame frame;
};

/// origin + radius · e(u) + v · z, where e(u) = cos u · x + sin u · y
struct Cylinder {
    Frame frame;
    double radius = 1;
};

/// origin + (radius + v · sin half_angle) · e(u) + v · cos half_angle · z
struct Cone {
    Frame frame;
    double radius = 0;
    double half_angle = 0;
};

/// origin + radius · (cos v · e(u) + sin v · z)
struct Sphere {
    Frame frame;
    double radius = 1;
};

/// origin + (major_radius + minor_radius · cos v) · e(u) + minor_radius · sin v · z
struct Torus {
    Frame frame;
    double major_radius = 2;
    double minor_radius = 1;
};

/// profile(u) + v · direction
struct Extrusion {
    Curve profile;
    Eigen::Vector3d direction;
};

/// profile(v), turned by the angle u about the unit vector `axis` through `origin`
struct Revolution {
    Curve profile;
    Eigen::Vector3d origin, axis;
};

/// A grid of rational Bézier patches. Patch (i, j) covers [u_breaks[i], u_breaks[i + 1]] × [v_breaks[j],
/// v_breaks[j + 1]] and owns (u_degree + 1) · (v_degree + 1) poles. Among patches, and among the poles of one,
/// the v index runs fastest. The outer patches extend beyond the grid.
struct BezierGrid {
    int u_degree = 1, v_degree = 1;
    std::vector<double> u_breaks, v_breaks;
    std::vector<Pole> poles;
};

using BasisSurface = std::variant<Plane, Cylinder, Cone, Sphere, Torus, Extrusion, Revolution, BezierGrid>;

/// basis(u, v) + distance · unit(basis_u × basis_v)
struct OffsetSurface {
    BasisSurface basis;
    double distance = 0;
};

using Surface = std::variant<Plane, Cylinder, Cone, Sphere, Torus, Extrusion, Revolution, BezierGrid, OffsetSurface>;

/// One rational Bézier curve over [0, 1].
BezierChain bezier_curve(std::vector<Pole> poles);

/// One rational Bézier patch over [0, 1]², with the v index running fastest.
BezierGrid bezier_patch(int u_degree, int v_degree, std::vector<Pole> poles);

struct CurvePoint {
    Eigen::Vector3d point, derivative;
};

struct SurfacePoint {
    Eigen::Vector3d point, du, dv;
};

CurvePoint evaluate(const Curve& curve, double t);
SurfacePoint evaluate(const Surface& surface, double u, double v);

}  // namespace trimquad
