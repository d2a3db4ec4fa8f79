#pragma once

#include "mass/integrate_body.hpp"

namespace trimquad::mass {

/// Gives each body that has a volume its material and mass, where they are known, and names the parts with none.
/// `sources` holds what each body was placed from.
void assign_densities(MassProperties& result, const std::vector<const IntegratedBody*>& sources, const Model& model,
                      const MassOptions& options);

}  // namespace trimquad::mass
