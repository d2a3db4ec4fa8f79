// A model's quadrature rule as a file, streamed so that it need not fit in memory.
//
//     std::ofstream file("rule.npy", std::ios::binary);
//     write_rule(file, domain_of(model, Region::volume), ArrayFormat::npy, {.order = 6});
#pragma once

#include <iosfwd>

#include "trimquad/model_integrals.hpp"

namespace trimquad {

/// CSV with a header, NumPy's NPY, or ParaView's legacy VTK.
enum class ArrayFormat { csv, npy, vtk };

/// The format that the extension of `file` stands for. Throws Error if it stands for none.
ArrayFormat array_format_of(const std::filesystem::path& file);

struct RuleSummary {
    std::size_t points = 0;
    /// The volume or the area by this rule.
    double weight_sum = 0;
    /// Of a compressed rule.
    std::optional<double> residual;
};

/// The columns are x, y, z and w. A surface rule adds the outward normal nx, ny, nz and the face, numbered as in
/// MassOptions::faces.
RuleSummary write_rule(std::ostream& out, const Domain& domain, ArrayFormat format, const RuleOptions& options = {});

}  // namespace trimquad
