// Polynomials over [0, 1] by their Bernstein coefficients, which are numbers or vectors.
#pragma once

#include <cmath>
#include <vector>

namespace trimquad::bernstein {

inline double binomial(std::size_t n, std::size_t k) {
    double result = 1;
    for (std::size_t i = 1; i <= k; ++i) result = result * static_cast<double>(n - k + i) / static_cast<double>(i);
    return result;
}

template <class Value>
std::vector<Value> product(const std::vector<double>& a, const std::vector<Value>& b) {
    const std::size_t m = a.size() - 1, n = b.size() - 1;
    std::vector<Value> result(m + n + 1, Value(0 * b[0]));
    for (std::size_t i = 0; i <= m; ++i) {
        for (std::size_t j = 0; j <= n; ++j) {
            result[i + j] += binomial(m, i) * binomial(n, j) / binomial(m + n, i + j) * a[i] * b[j];
        }
    }
    return result;
}

/// The blossom at `low` taken degree − count times and `high` taken `count` times.
template <class Value>
Value blossom(std::vector<Value> values, double low, double high, std::size_t count) {
    for (std::size_t level = 1; level < values.size(); ++level) {
        const double t = level <= count ? high : low;
        for (std::size_t i = 0; i + level < values.size(); ++i) values[i] = (1 - t) * values[i] + t * values[i + 1];
    }
    return values[0];
}

template <class Value>
Value value_at(const std::vector<Value>& coefficients, double t) {
    return blossom(coefficients, t, t, 0);
}

/// The same polynomial, with [from, to] as its [0, 1].
template <class Value>
std::vector<Value> part(const std::vector<Value>& coefficients, double from, double to) {
    std::vector<Value> result;
    for (std::size_t i = 0; i < coefficients.size(); ++i) result.push_back(blossom(coefficients, from, to, i));
    return result;
}

/// The polynomial that takes `values` at distinct `nodes`, by way of Newton's divided differences.
template <class Value>
std::vector<Value> interpolant(const std::vector<double>& nodes, std::vector<Value> values) {
    for (std::size_t level = 1; level < values.size(); ++level) {
        for (std::size_t i = values.size() - 1; i >= level; --i) {
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - level]);
        }
    }
    std::vector<Value> result{values.back()};
    for (std::size_t k = values.size() - 1; k-- > 0;) {
        result = product({-nodes[k], 1 - nodes[k]}, result);
        for (Value& coefficient : result) coefficient += values[k];
    }
    return result;
}

}  // namespace trimquad::bernstein
