#include "solids.hpp"

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>

#include "trimquad/occt.hpp"

namespace trimquad::testing {
namespace {

double between(double low, double high, std::mt19937& random) {
    return std::uniform_real_distribution(low, high)(random);
}

TopoDS_Shape primitive(int kind, double a, double b) {
    switch (kind % 5) {
        case 0:
            return BRepPrimAPI_MakeBox(gp_Pnt(-a, -b, -2), gp_Pnt(b, a, 3));
        case 1:
            return BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, -b}, gp::DZ()), a, 2 * b);
        case 2:
            return BRepPrimAPI_MakeCone(gp_Ax2({0, 0, -b}, gp::DZ()), a, 0, 3 * b);
        case 3:
            return BRepPrimAPI_MakeSphere(a);
        default:
            return BRepPrimAPI_MakeTorus(a, b / 3);
    }
}

}  // namespace

Properties measure(const TopoDS_Shape& shape, double tolerance) {
    return volume_properties(occt::extract_boundary(shape), {.tolerance = tolerance});
}

gp_Trsf random_motion(std::mt19937& random) {
    const auto any = [&] { return gp_XYZ{between(-1, 1, random), between(-1, 1, random), between(-1, 1, random)}; };
    gp_Trsf motion;
    const gp_Dir axis(any());
    motion.SetRotation({gp::Origin(), axis}, between(0, 6, random));
    motion.SetTranslationPart(any());
    return motion;
}

TopoDS_Shape random_primitive(int kind, std::mt19937& random) {
    const double a = between(3, 5, random), b = between(3, 5, random);
    return BRepBuilderAPI_Transform(primitive(kind, a, b), random_motion(random), true);
}

TopoDS_Shape cut(const TopoDS_Shape& a, const TopoDS_Shape& b) {
    return BRepAlgoAPI_Cut(a, b);
}

TopoDS_Shape common(const TopoDS_Shape& a, const TopoDS_Shape& b) {
    return BRepAlgoAPI_Common(a, b);
}

TopoDS_Shape as_nurbs(const TopoDS_Shape& shape) {
    return BRepBuilderAPI_NurbsConvert(shape, true);
}

}  // namespace trimquad::testing
