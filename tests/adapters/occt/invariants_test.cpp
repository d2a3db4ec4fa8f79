// Seeded properties of random solids: two primitives, one cut from the other.
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include "solids.hpp"
#include "support/expect.hpp"
#include "trimquad/occt.hpp"

namespace trimquad::testing {
namespace {

double absolute_error(const Properties& result) {
    return (result.error.quadrature + result.error.geometry) * std::abs(result.moments.measure);
}

class RandomSolid : public ::testing::TestWithParam<int> {
protected:
    std::mt19937 random{static_cast<unsigned>(GetParam())};
    TopoDS_Shape stock = random_primitive(GetParam(), random);
    TopoDS_Shape tool = random_primitive(GetParam() + GetParam() / 5 + 1, random);
    TopoDS_Shape solid = cut(stock, tool);
};

TEST_P(RandomSolid, CutAndCommonMakeTheWholeWithinTheirEstimates) {
    const TopoDS_Shape removed = common(stock, tool);
    const Properties whole = measure(stock);
    expect_same_moments(measure(solid).moments + measure(removed).moments, whole.moments, 1e-10);
    for (const double tolerance : {1e-3, 1e-5, 1e-8, 1e-13}) {
        const Properties a = measure(solid, tolerance), b = measure(removed, tolerance);
        EXPECT_LE(std::abs(a.moments.measure + b.moments.measure - whole.moments.measure),
                  absolute_error(a) + absolute_error(b) + absolute_error(whole));
        EXPECT_TRUE(a.defects.empty() && b.defects.empty());
    }
}

TEST_P(RandomSolid, MorePointsChangeNoMoreThanTheEstimate) {
    for (const TopoDS_Shape& shape : {solid, as_nurbs(solid)}) {
        const Properties fine = measure(shape, 1e-14);
        for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-10}) {
            const Properties coarse = measure(shape, tolerance);
            EXPECT_LE(relative_error(coarse.moments.measure, fine.moments.measure),
                      coarse.error.quadrature + fine.error.quadrature);
            EXPECT_LE(relative_error(coarse.area, fine.area),
                      coarse.area_error.quadrature + fine.area_error.quadrature);
            EXPECT_LE(coarse.error.quadrature, tolerance);
        }
    }
}

TEST_P(RandomSolid, MovesMirrorsAndScalesWithItsGeometry) {
    const Properties original = measure(solid);
    for (const double scale : {1.0, -1.0, 1000.0}) {
        gp_Trsf scaling;
        scaling.SetScale(gp::Origin(), scale);
        const gp_Trsf motion = scaling * random_motion(random);
        const Properties moved = measure(BRepBuilderAPI_Transform(solid, motion, true));
        expect_same_moments(moved.moments, transformed(original.moments, occt::to_placement(motion)), 1e-12);
        EXPECT_LT(relative_error(moved.area, scale * scale * original.area), 1e-12);
    }
}

TEST_P(RandomSolid, KnotInsertionAndDegreeElevationChangeNothing) {
    const TopoDS_Shape shape = as_nurbs(solid);
    const Properties original = measure(shape);
    if (BRep_Tool::MaxTolerance(shape, TopAbs_EDGE) > 0.1) {
        // OpenCASCADE's conversion breaks some shapes, and that must not go unnoticed.
        EXPECT_NE(find_defect(original, Defect::Kind::not_closed), nullptr);
        return;
    }
    std::uniform_real_distribution<double> share(0.05, 0.95);
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        const auto surface =
            Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(faces.Current()), location));
        ASSERT_FALSE(surface.IsNull());
        double u0 = 0, u1 = 0, v0 = 0, v1 = 0;
        surface->Bounds(u0, u1, v0, v1);
        surface->IncreaseDegree(surface->UDegree() + 1, surface->VDegree() + GetParam() % 4);
        for (int repeats = 1; repeats <= 2; ++repeats) {
            surface->InsertUKnot(std::lerp(u0, u1, share(random)), repeats, 0);
            surface->InsertVKnot(std::lerp(v0, v1, share(random)), 1, 0);
        }
    }
    const Properties refined = measure(shape);
    expect_same_moments(refined.moments, original.moments, 1e-12);
    EXPECT_LT(relative_error(refined.area, original.area), 1e-11);
}

TEST_P(RandomSolid, CopiesInACompoundAddUpOnAnyNumberOfThreads) {
    TopoDS_Compound compound;
    BRep_Builder().MakeCompound(compound);
    const Moments one = measure(solid).moments;
    Moments sum;
    for (int copy = 0; copy < 8; ++copy) {
        const gp_Trsf motion = random_motion(random);
        BRep_Builder().Add(compound, solid.Moved(motion));
        sum = sum + transformed(one, occt::to_placement(motion));
    }
    const auto on = [&](int threads) {
        return volume_properties(occt::extract_boundary(compound, {threads}), {.threads = threads});
    };
    const Properties alone = on(1);
    expect_same_moments(alone.moments, sum, 1e-10);
    EXPECT_TRUE(alone.defects.empty());
    EXPECT_EQ(on(2).moments.second, alone.moments.second);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomSolid, ::testing::Range(0, 10));

}  // namespace
}  // namespace trimquad::testing
