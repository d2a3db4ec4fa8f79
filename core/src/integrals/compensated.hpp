#pragma once

namespace trimquad {

/// Adds `term` to `sum`, and the rounding error of that addition to `correction`.
inline void add_compensated(double& sum, double& correction, double term) {
    const double next = sum + term, taken = next - sum;
    correction += (sum - (next - taken)) + (term - taken);
    sum = next;
}

}  // namespace trimquad
