#include "shapes/healing.hpp"

#include <BRep_Tool.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_Plane.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix.hxx>
#include <ShapeFix_Edge.hxx>
#include <ShapeFix_Face.hxx>
#include <ShapeFix_Wire.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>

namespace trimquad::files {
namespace {

/// ShapeFix's values for a mode.
constexpr int off = 0, automatic = -1;

Handle(Geom_Surface) surface_of(const TopoDS_Face& face) {
    TopLoc_Location location;
    return BRep_Tool::Surface(face, location);
}

bool is_planar(const TopoDS_Face& face) {
    return !Handle(Geom_Plane)::DownCast(surface_of(face)).IsNull();
}

/// Whether the face has no edges but seams and poles.
bool is_whole_surface(const TopoDS_Face& face) {
    for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge& edge = TopoDS::Edge(it.Current());
        if (!BRep_Tool::Degenerated(edge) && !BRep_Tool::IsClosed(edge, face)) return false;
    }
    return true;
}

void skip_searches(ShapeFix_Face& fix) {
    fix.FixIntersectingWiresMode() = off;
    fix.FixSplitFaceMode() = off;
    ShapeFix_Wire& wires = *fix.FixWireTool();
    wires.FixSelfIntersectionMode() = off;
    wires.FixNotchedEdgesMode() = off;
    wires.FixVertexToleranceMode() = off;
}

bool may_reverse_loops(const TopoDS_Face& face, Healing healing) {
    if (healing == Healing::minimal) return is_whole_surface(face);
    return healing == Healing::standard || !could_be_either_side(face);
}

void update_tolerances(const TopoDS_Shape& shell) {
    ShapeFix::SameParameter(shell, false);
    ShapeFix_Edge fix;
    for (TopExp_Explorer it(shell, TopAbs_EDGE); it.More(); it.Next())
        fix.FixVertexTolerance(TopoDS::Edge(it.Current()));
}

}  // namespace

double max_tolerance(double precision) {
    return std::max(precision, 1.0);
}

bool could_be_either_side(const TopoDS_Face& face) {
    const GeomAdaptor_Surface surface(surface_of(face));
    const bool is_closed = surface.GetType() == GeomAbs_Sphere || (surface.IsUPeriodic() && surface.IsVPeriodic());
    return is_closed && !is_whole_surface(face);
}

bool touches_itself(const TopoDS_Face& face) {
    if (!is_planar(face)) return false;
    for (TopoDS_Iterator wire(face); wire.More(); wire.Next()) {
        std::vector<const TopoDS_TShape*> starts;
        for (TopExp_Explorer it(wire.Value(), TopAbs_EDGE); it.More(); it.Next())
            starts.push_back(TopExp::FirstVertex(TopoDS::Edge(it.Current()), true).TShape().get());
        std::ranges::sort(starts);
        if (std::ranges::adjacent_find(starts) != starts.end()) return true;
    }
    return false;
}

Faces heal(const Faces& faces, double precision, Healing healing) {
    const Handle(ShapeBuild_ReShape) changes = new ShapeBuild_ReShape;
    ShapeFix_Face fix;
    fix.SetContext(changes);
    fix.SetMaxTolerance(max_tolerance(precision));
    fix.FixWireTool()->FixSameParameterMode() = off;
    if (healing == Healing::minimal) skip_searches(fix);
    for (const TopoDS_Face& face : faces) {
        if (healing == Healing::minimal && is_planar(face)) continue;
        try {
            fix.Init(face);
            fix.SetPrecision(precision);
            fix.FixOrientationMode() = may_reverse_loops(face, healing) ? automatic : off;
            fix.Perform();
        } catch (const Standard_Failure&) {
            // The face stays as it is, and the integration finds what is wrong with it.
        }
    }
    try {
        const TopoDS_Shape shell = changes->Apply(make_shell(faces));
        if (healing != Healing::minimal) update_tolerances(shell);
        return faces_of(shell);
    } catch (const Standard_Failure&) {
        return faces;
    }
}

}  // namespace trimquad::files
