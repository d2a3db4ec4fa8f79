// Moves a field from one curved mesh of a cylinder to another, and loses none of it.
//
// The field is linear in each cell. Its L2 projection onto the other mesh needs the integrals of products of linear
// functions over each intersection of two cells: OpenCASCADE makes the intersection, and trimquad a rule for it.
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <Eigen/LU>
#include <TopExp_Explorer.hxx>
#include <cmath>
#include <cstdio>
#include <numbers>

#include "trimquad/compress.hpp"
#include "trimquad/error.hpp"
#include "trimquad/occt.hpp"

namespace {

using Eigen::Matrix4d;
using Eigen::Vector3d;
using Eigen::Vector4d;
using Mesh = std::vector<TopoDS_Shape>;

/// The coefficients of 1, x, y and z in each cell.
using Field = std::vector<Vector4d>;

constexpr double radius = 2, height = 2, tolerance = 1e-9;

/// Two rings of three sectors.
Mesh polar_mesh() {
    constexpr double third = 2 * std::numbers::pi / 3;
    Mesh cells;
    for (const double angle : {0.3, 0.3 + third, 0.3 + 2 * third}) {
        const gp_Ax2 frame(gp::Origin(), gp::DZ(), {std::cos(angle), std::sin(angle), 0});
        cells.push_back(BRepPrimAPI_MakeCylinder(frame, radius / 2, height, third));
        cells.push_back(BRepAlgoAPI_Cut(BRepPrimAPI_MakeCylinder(frame, radius, height, third), cells.back()));
    }
    return cells;
}

/// Spherical layers about a point off the axis.
Mesh onion_mesh() {
    Mesh cells;
    TopoDS_Shape rest = BRepPrimAPI_MakeCylinder(radius, height);
    for (const double reach : {1.3, 2.1, 2.9}) {
        const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(gp_Pnt(0.6, 0.4, -0.5), reach);
        cells.push_back(BRepAlgoAPI_Common(rest, ball));
        rest = BRepAlgoAPI_Cut(rest, ball);
    }
    cells.push_back(rest);
    return cells;
}

Vector4d basis(const Vector3d& p) {
    return {1, p.x(), p.y(), p.z()};
}

/// ∫ basis · basisᵀ, from ten points in each solid.
Matrix4d gram_matrix(const TopoDS_Shape& shape) {
    Matrix4d gram = Matrix4d::Zero();
    for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
        const auto rule = trimquad::compressed_rule(trimquad::occt::extract_boundary(solid.Current()), {.degree = 2});
        if (!rule.is_fitted) throw trimquad::Error("a cell has no positive rule");
        for (std::size_t i = 0; i < rule.points.size(); ++i) {
            gram += rule.weights[i] * basis(rule.points[i]) * basis(rule.points[i]).transpose();
        }
    }
    return gram;
}

class Transfer {
public:
    Transfer(const Mesh& from, const Mesh& to) {
        for (const TopoDS_Shape& target : to) {
            const Matrix4d inverse = gram_matrix(target).inverse();
            blocks_.emplace_back();
            for (const TopoDS_Shape& source : from) {
                blocks_.back().push_back(inverse * gram_matrix(BRepAlgoAPI_Common(source, target)));
            }
        }
    }

    Field operator()(const Field& field) const {
        Field moved(blocks_.size(), Vector4d::Zero());
        for (std::size_t i = 0; i < moved.size(); ++i) {
            for (std::size_t j = 0; j < field.size(); ++j) moved[i] += blocks_[i][j] * field[j];
        }
        return moved;
    }

private:
    std::vector<std::vector<Matrix4d>> blocks_;
};

/// The field's integral and its first moments.
Vector4d content(const Mesh& mesh, const Field& field) {
    Vector4d sum = Vector4d::Zero();
    for (std::size_t i = 0; i < mesh.size(); ++i) sum += gram_matrix(mesh[i]) * field[i];
    return sum;
}

}  // namespace

int main() {
    const Mesh from = polar_mesh(), to = onion_mesh();
    const Transfer transfer(from, to);

    Field rough;
    for (int i = 1; i <= std::ssize(from); ++i) rough.emplace_back(i, std::sin(i), std::cos(i), 1.0 / i);
    const Vector4d before = content(from, rough), after = content(to, transfer(rough));
    const double lost = (after - before).norm() / before.norm();
    std::printf("integral on the polar mesh   %.12f\nintegral on the onion mesh   %.12f\n", before[0], after[0]);
    std::printf("change, with first moments   %.1e\n", lost);

    const Vector4d linear(1, 2, -3, 4);
    double distortion = 0;
    for (const Vector4d& moved : transfer(Field(from.size(), linear))) {
        distortion = std::max(distortion, (moved - linear).norm() / linear.norm());
    }
    std::printf("change in a linear field     %.1e\n", distortion);
    return lost <= tolerance && distortion <= tolerance ? 0 : 1;
}
