// Grids and compressed rules on random Boolean shapes, against OpenCASCADE's own cuts and its point classifier.
#include "trimquad/grid.hpp"

#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>

#include "solids.hpp"
#include "support/expect.hpp"
#include "trimquad/occt.hpp"

namespace trimquad::testing {
namespace {

using Eigen::Vector3d;

gp_Pnt to_point(const Vector3d& p) {
    return {p.x(), p.y(), p.z()};
}

TopoDS_Shape random_difference(int kind, std::mt19937& random) {
    const TopoDS_Shape first = random_primitive(kind, random);
    return cut(first, random_primitive(kind / 2 + 1, random));
}

Grid grid_across(const Moments& body, int cells) {
    const Vector3d reach = Vector3d::Constant(1.5 * std::sqrt(body.second.trace() / body.measure));
    return {body.centroid - reach, body.centroid + 0.9 * reach, {cells, cells, cells}};
}

TEST(Grid, AgreesWithBooleanOperations) {
    std::mt19937 random(11);
    for (int kind = 0; kind < 5; ++kind) {
        const TopoDS_Shape shape = random_difference(kind, random);
        const Grid grid = grid_across(measure(shape).moments, 3);
        const CutBody body = cut_by_grid(occt::extract_boundary(shape), grid);
        EXPECT_TRUE(body.is_conserved) << kind;
        EXPECT_LE(body.conservation_error, 1e-11) << kind;
        for (std::size_t n = 0; n < body.boundary_cells.size(); n += 4) {
            const BoundaryCell& cell = body.boundary_cells[n];
            const Vector3d low = grid.corner(cell.index), size = grid.cell_size();
            const TopoDS_Shape part = common(shape, BRepPrimAPI_MakeBox(to_point(low), to_point(low + size)));
            EXPECT_NEAR(cell.fraction, measure(part).moments.measure / size.prod(), 1e-8) << kind;
        }
    }
}

TEST(CompressedRule, HasItsPointsInsideTrimmedShapes) {
    std::mt19937 random(12);
    for (int kind = 0; kind < 5; ++kind) {
        const TopoDS_Shape shape = random_difference(kind, random);
        const CompressedRule rule = compressed_rule(occt::extract_boundary(shape), {.degree = 4});
        EXPECT_TRUE(rule.is_fitted) << kind;
        BRepClass3d_SolidClassifier classifier(shape);
        for (const Vector3d& point : rule.points) {
            classifier.Perform(to_point(point), 1e-9);
            EXPECT_EQ(classifier.State(), TopAbs_IN) << kind;
        }
    }
}

TEST(Grid, CompressedSurfaceRulesKeepOutOfHoles) {
    // The ends are each a disc less a disc, of which a ring 0.1% as wide is left.
    const TopoDS_Shape tube = cut(BRepPrimAPI_MakeCylinder(10, 5), BRepPrimAPI_MakeCylinder(9.99, 5));
    const CutBody body = cut_by_grid(occt::extract_boundary(tube), {{-11, -10, 0}, {10, 12, 6}, {3, 3, 2}},
                                     {.degree = 2, .compress = true});
    double area = 0;
    for (const BoundaryCell& cell : body.boundary_cells) {
        EXPECT_TRUE(cell.is_compressed);
        for (const Vector3d& p : cell.surface_rule.points) EXPECT_NEAR(p.head<2>().norm(), 9.995, 0.005 + 1e-11);
        area += cell.surface_rule.integrate([](const Vector3d&) { return 1; });
    }
    EXPECT_LE(relative_error(area, 2 * pi * 19.99 * 5.01), 1e-10);
}

}  // namespace
}  // namespace trimquad::testing
