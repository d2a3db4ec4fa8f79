#include "trimquad/integrate.hpp"

#include "rules/doubt.hpp"
#include "rules/refinement.hpp"
#include "trimquad/error.hpp"

namespace trimquad {

Integrals integrate(const Boundary& boundary, const Integrand& integrand, const IntegralOptions& options,
                    const Placement& placement) {
    if (integrand.count < 1 || !integrand.values) throw Error("there is no function to integrate");
    Doubt doubt = doubt_of(boundary, options, placement);
    const BodyPieces body(boundary, options.rule, placement);
    const bool is_volume = options.over == Region::volume;
    const auto rule = [&](const Cell& cell) { return body.rule(cell, options.over, body.centre()); };
    Refinement result = refine({body, is_volume ? 3 : 2, rule, integrand, noise_of(body)}, options);
    const double measure = doubt.measure * (is_volume ? body.leverage() : 1);
    for (int k = 0; k < integrand.count; ++k) result.integrals[k].geometry_error = measure * result.largest[k];
    return {std::move(result.integrals), result.points, std::move(doubt.defects)};
}

}  // namespace trimquad
