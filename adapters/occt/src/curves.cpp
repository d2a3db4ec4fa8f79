#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <Geom2d_Circle.hxx>
#include <Geom2d_Ellipse.hxx>
#include <Geom2d_Hyperbola.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_OffsetCurve.hxx>
#include <Geom2d_Parabola.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <string>

#include "conversion.hpp"
#include "geometry.hpp"

namespace trimquad::occt {
namespace {

gp_XYZ in_space(const gp_XYZ& a) {
    return a;
}
gp_XYZ in_space(const gp_XY& a) {
    return {a.X(), a.Y(), 0};
}
gp_XYZ in_space(const gp_Dir& a) {
    return a.XYZ();
}
gp_XYZ in_space(const gp_Dir2d& a) {
    return in_space(a.XY());
}

/// OpenCASCADE's two families of curves differ in little but their names.
struct SpaceCurves {
    static constexpr std::string_view prefix = "Geom_";
    using Base = Geom_Curve;
    using Straight = Geom_Line;
    using Circle = Geom_Circle;
    using Oval = Geom_Ellipse;
    using Hyperbolic = Geom_Hyperbola;
    using Parabolic = Geom_Parabola;
    using Spline = Geom_BSplineCurve;
    using Bezier = Geom_BezierCurve;
    using Trimmed = Geom_TrimmedCurve;
    using Offset = Geom_OffsetCurve;
    static gp_XYZ direction(const Offset& offset) { return offset.Direction().XYZ(); }
};

struct PlaneCurves {
    static constexpr std::string_view prefix = "Geom2d_";
    using Base = Geom2d_Curve;
    using Straight = Geom2d_Line;
    using Circle = Geom2d_Circle;
    using Oval = Geom2d_Ellipse;
    using Hyperbolic = Geom2d_Hyperbola;
    using Parabolic = Geom2d_Parabola;
    using Spline = Geom2d_BSplineCurve;
    using Bezier = Geom2d_BezierCurve;
    using Trimmed = Geom2d_TrimmedCurve;
    using Offset = Geom2d_OffsetCurve;
    static gp_XYZ direction(const Offset&) { return {0, 0, 1}; }
};

template <class Conic, class Source>
Conic to_conic(const Source& source, double x_factor, double y_factor, const Placer& placer) {
    const auto& axes = source.Position();
    return {placer.point(in_space(axes.Location().Coord())), x_factor * placer.vector(in_space(axes.XDirection())),
            y_factor * placer.vector(in_space(axes.YDirection()))};
}

template <class Source>
BezierChain to_chain(const Source& source, const SplineBasis& basis, const Placer& placer) {
    thread_local std::vector<Pole> poles;
    poles.resize(basis.pole_count);
    const auto* points = &source.Poles().First();
    const double* weights = source.Weights() != nullptr ? &source.Weights()->First() : nullptr;
    for (int i = 0; i < basis.pole_count; ++i) {
        const Eigen::Vector3d point = placer.point(in_space(points[i].Coord()));
        poles[i] = {point.x(), point.y(), point.z(), weights != nullptr ? weights[i] : 1};
    }
    return extract_bezier(basis, poles);
}

template <class Family>
Curve convert(const typename Family::Base& curve, const Interval& range, const Placer& placer) {
    const Standard_Type* type = geometry_type(curve, Family::prefix);
    if (const auto* c = exactly<typename Family::Straight>(curve, type)) {
        const auto& axis = c->Position();
        return Line{placer.point(in_space(axis.Location().Coord())), placer.vector(in_space(axis.Direction()))};
    }
    if (const auto* c = exactly<typename Family::Circle>(curve, type)) {
        return to_conic<Ellipse>(*c, c->Radius(), c->Radius(), placer);
    }
    if (const auto* c = exactly<typename Family::Spline>(curve, type)) {
        return to_chain(*c, {c->Degree(), as_span(c->KnotSequence()), c->NbPoles(), c->IsPeriodic(), range}, placer);
    }
    if (const auto* c = exactly<typename Family::Trimmed>(curve, type))
        return convert<Family>(*c->BasisCurve(), range, placer);
    if (const auto* c = exactly<typename Family::Oval>(curve, type)) {
        return to_conic<Ellipse>(*c, c->MajorRadius(), c->MinorRadius(), placer);
    }
    if (const auto* c = exactly<typename Family::Bezier>(curve, type))
        return to_chain(*c, bezier_basis(c->Degree()), placer);
    if (const auto* c = exactly<typename Family::Hyperbolic>(curve, type)) {
        return to_conic<Hyperbola>(*c, c->MajorRadius(), c->MinorRadius(), placer);
    }
    if (const auto* c = exactly<typename Family::Parabolic>(curve, type)) {
        if (c->Focal() > 0) return to_conic<Parabola>(*c, 1 / (4 * c->Focal()), 1, placer);
        const auto flat = to_conic<Parabola>(*c, 1, 0, placer);
        return Line{flat.origin, flat.x};
    }
    if (const auto* c = exactly<typename Family::Offset>(curve, type)) {
        return OffsetCurve{to_basis<BasisCurve, OffsetCurve>(convert<Family>(*c->BasisCurve(), range, placer)),
                           c->Offset() * placer.scale(), placer.vector(Family::direction(*c))};
    }
    throw Error(std::string("a curve of the type ") + curve.DynamicType()->Name() +
                " is not supported; convert it to a B-spline");
}

}  // namespace

Curve to_curve(const Geom_Curve& curve, const Interval& range, const Placer& placer) {
    return convert<SpaceCurves>(curve, range, placer);
}

Curve to_curve(const Geom2d_Curve& curve, const Interval& range) {
    return convert<PlaneCurves>(curve, range, {});
}

}  // namespace trimquad::occt
