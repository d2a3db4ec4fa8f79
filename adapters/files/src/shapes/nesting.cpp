#include "shapes/nesting.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

namespace trimquad::files {
namespace {

using Points = std::vector<gp_Pnt>;

constexpr int outermost = -1;
constexpr std::size_t spread_samples = 12;
/// Uneven, so that samples of a symmetric body do not all land on the faces of its neighbour.
constexpr double sample_fractions[] = {0.13, 0.47, 0.81};

TopoDS_Shell facing(const ClosedShell& closed, double sign) {
    Faces faces = closed.faces;
    if (closed.volume * sign < 0)
        for (TopoDS_Face& face : faces) face.Reverse();
    TopoDS_Shell shell = make_shell(faces);
    shell.Closed(true);
    return shell;
}

Points edge_points(const Faces& faces) {
    Points points;
    for (const TopoDS_Face& face : faces) {
        for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
            if (BRep_Tool::Degenerated(TopoDS::Edge(it.Current()))) continue;
            const BRepAdaptor_Curve curve(TopoDS::Edge(it.Current()));
            for (const double fraction : sample_fractions)
                points.push_back(curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), fraction)));
        }
    }
    return points;
}

Points face_points(const Faces& faces) {
    Points points;
    for (const TopoDS_Face& face : faces) {
        const BRepAdaptor_Surface surface(face);
        const BRepTopAdaptor_FClass2d domain(face, Precision::PConfusion());
        for (const double s : sample_fractions) {
            for (const double t : sample_fractions) {
                const gp_Pnt2d at(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), s),
                                  std::lerp(surface.FirstVParameter(), surface.LastVParameter(), t));
                if (domain.Perform(at) == TopAbs_IN) points.push_back(surface.Value(at.X(), at.Y()));
            }
        }
    }
    return points;
}

/// The outermost points along each axis, which are the first to stick out of a container, and a few from all over.
Points telling_points(const Points& points) {
    Points chosen;
    if (points.empty()) return chosen;
    for (const int axis : {1, 2, 3}) {
        const auto [low, high] = std::ranges::minmax(points, {}, [&](const gp_Pnt& p) { return p.Coord(axis); });
        chosen.insert(chosen.end(), {low, high});
    }
    for (std::size_t i = 0; i < points.size(); i += points.size() / spread_samples + 1) chosen.push_back(points[i]);
    return chosen;
}

/// One shell, with what the tests of containment need. The costly parts are made when first used.
class Candidate {
public:
    explicit Candidate(const ClosedShell& shell) : shell_(shell), points_(telling_points(edge_points(shell.faces))) {
        for (const TopoDS_Face& face : shell.faces) BRepBndLib::Add(face, box_, false);
    }

    bool contains(Candidate& inner, Orientations orientations) {
        if (std::ranges::any_of(inner.points_, [&](const gp_Pnt& point) { return box_.IsOut(point); })) return false;
        if (orientations == Orientations::meaningful && shell_.volume * inner.shell_.volume < 0) return true;
        if (!classifier_) {
            const TopoDS_Solid solid = make_solid({facing(shell_, 1)});
            classifier_ = std::make_unique<BRepClass3d_SolidClassifier>(solid);
            tolerance_ = std::max(BRep_Tool::MaxTolerance(solid, TopAbs_EDGE), Precision::Confusion());
        }
        // Faces that two bodies share lie ON both, so one point inside settles nothing until none is outside.
        bool some_inside = false;
        const auto is_outside = [&](const gp_Pnt& point) {
            classifier_->Perform(point, tolerance_);
            some_inside |= classifier_->State() == TopAbs_IN;
            return classifier_->State() == TopAbs_OUT;
        };
        if (std::ranges::any_of(inner.points_, is_outside)) return false;
        return std::ranges::none_of(telling_points(face_points(inner.shell_.faces)), is_outside) && some_inside;
    }

private:
    const ClosedShell& shell_;
    Points points_;
    Bnd_Box box_;
    std::unique_ptr<BRepClass3d_SolidClassifier> classifier_;
    double tolerance_ = 0;
};

}  // namespace

std::vector<Lump> nest(const std::vector<ClosedShell>& shells, Orientations orientations) {
    if (shells.size() == 1) return {{0}};
    std::vector<int> by_size(shells.size());
    std::iota(by_size.begin(), by_size.end(), 0);
    std::ranges::stable_sort(by_size, std::greater(), [&](int i) { return std::abs(shells[i].volume); });
    std::vector<Candidate> candidates(shells.begin(), shells.end());

    std::vector<int> cavity_of(shells.size(), outermost);
    for (std::size_t rank = 1; rank < by_size.size(); ++rank) {
        const int inner = by_size[rank];
        for (std::size_t larger = rank; larger-- > 0;) {
            const int outer = by_size[larger];
            if (!candidates[outer].contains(candidates[inner], orientations)) continue;
            if (cavity_of[outer] == outermost) cavity_of[inner] = outer;
            break;
        }
    }
    std::vector<Lump> lumps(shells.size());
    for (int i = 0; i < std::ssize(shells); ++i)
        if (cavity_of[i] == outermost) lumps[i].push_back(i);
    for (int i = 0; i < std::ssize(shells); ++i)
        if (cavity_of[i] != outermost) lumps[cavity_of[i]].push_back(i);
    std::erase(lumps, Lump{});
    return lumps;
}

std::vector<TopoDS_Shell> oriented_shells(const Lump& lump, const std::vector<ClosedShell>& shells) {
    std::vector<TopoDS_Shell> oriented;
    for (const int index : lump) oriented.push_back(facing(shells[index], oriented.empty() ? 1 : -1));
    return oriented;
}

}  // namespace trimquad::files
