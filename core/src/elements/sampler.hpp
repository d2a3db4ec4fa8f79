#pragma once

#include "elements/elements.hpp"

namespace trimquad {

/// A part of an element's unit square: t runs along its curve, and s across.
struct Window {
    double t0 = 0, t1 = 1, s0 = 0, s1 = 1;
};

/// Evaluates the elements of one face in batches. The samples are good until the next call.
class Sampler {
public:
    explicit Sampler(const FaceElements& elements) : elements_(elements), kernels_(kernel::chosen_kernels()) {}

    const kernel::Samples& sample(const Tile& tile, const Window& window, kernel::Nodes along, kernel::Nodes across);

    /// A ruled element takes two steps, so that a strip can be measured before it is sampled. Its window always
    /// goes right across.
    void trace(const Strip& strip, const Window& window, kernel::Nodes along);
    void trace(const CurvePiece& sector, const Window& window, kernel::Nodes along);
    kernel::Gap traced_gap(const GaussRule& along) const { return kernels_.measure_gap(ruled_, along); }
    Eigen::Vector3d traced_normal(int column) const { return ruled_.normal[column]; }
    const kernel::Samples& sample_traced(int columns, kernel::Nodes across);

    const kernel::Kernels& kernels() const { return kernels_; }

private:
    void trace_arc(const Arc& arc, const Window& window, kernel::Nodes along);
    void trace_edge(const CurvePiece& piece, const Window& window, kernel::Nodes along);

    const FaceElements& elements_;
    const kernel::Kernels& kernels_;
    kernel::Trace uv_;
    kernel::RuledTrace ruled_;
    kernel::Samples samples_;
};

inline kernel::Nodes nodes_of(const GaussRule& rule) {
    return {rule.nodes.data(), rule.order};
}

}  // namespace trimquad
