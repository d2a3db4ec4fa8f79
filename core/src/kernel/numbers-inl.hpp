// The number types that the formulas are written over: double, a vector of them, and either with a derivative.
// Like every -inl header, it is compiled once for each instruction set.
#if defined(TRIMQUAD_NUMBERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRIMQUAD_NUMBERS_INL
#undef TRIMQUAD_NUMBERS_INL
#else
#define TRIMQUAD_NUMBERS_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <cmath>

#include "kernel/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

struct Pack {
    hn::Vec<Tag> raw;

    Pack() = default;
    HWY_INLINE Pack(hn::Vec<Tag> vector) : raw(vector) {}
    HWY_INLINE explicit Pack(double value) : raw(hn::Set(Tag(), value)) {}
};

HWY_INLINE Pack operator+(Pack a, Pack b) {
    return hn::Add(a.raw, b.raw);
}
HWY_INLINE Pack operator-(Pack a, Pack b) {
    return hn::Sub(a.raw, b.raw);
}
HWY_INLINE Pack operator*(Pack a, Pack b) {
    return hn::Mul(a.raw, b.raw);
}
HWY_INLINE Pack operator/(Pack a, Pack b) {
    return hn::Div(a.raw, b.raw);
}
HWY_INLINE Pack operator-(Pack a) {
    return hn::Neg(a.raw);
}
HWY_INLINE Pack absolute(Pack a) {
    return hn::Abs(a.raw);
}
HWY_INLINE Pack larger(Pack a, Pack b) {
    return hn::Max(a.raw, b.raw);
}
HWY_INLINE Pack load(const double* from) {
    return hn::LoadU(Tag(), from);
}
HWY_INLINE void store(Pack a, double* to) {
    hn::StoreU(a.raw, Tag(), to);
}
HWY_INLINE double sum_of(Pack a) {
    return hn::GetLane(hn::SumOfLanes(Tag(), a.raw));
}
HWY_INLINE double largest_of(Pack a) {
    return hn::GetLane(hn::MaxOfLanes(Tag(), a.raw));
}

template <class T>
struct Turn {
    T cos, sin;
};

HWY_INLINE Pack root(Pack a) {
    return hn::Sqrt(a.raw);
}
HWY_INLINE Pack exponential(Pack a) {
    return hn::Exp(Tag(), a.raw);
}
HWY_INLINE Turn<Pack> turn(Pack a) {
    return {hn::Cos(Tag(), a.raw), hn::Sin(Tag(), a.raw)};
}
HWY_INLINE double root(double a) {
    return std::sqrt(a);
}
HWY_INLINE double exponential(double a) {
    return std::exp(a);
}
HWY_INLINE Turn<double> turn(double a) {
    return {std::cos(a), std::sin(a)};
}

/// A number and its derivative. Offsets get their basis's second derivatives from it.
template <class T>
struct Dual {
    T value, slope;

    Dual() = default;
    HWY_INLINE Dual(T value, T slope) : value(value), slope(slope) {}
    HWY_INLINE explicit Dual(double constant) : value(constant), slope(0.0) {}
};

template <class T>
HWY_INLINE Dual<T> operator+(const Dual<T>& a, const Dual<T>& b) {
    return {a.value + b.value, a.slope + b.slope};
}
template <class T>
HWY_INLINE Dual<T> operator-(const Dual<T>& a, const Dual<T>& b) {
    return {a.value - b.value, a.slope - b.slope};
}
template <class T>
HWY_INLINE Dual<T> operator-(const Dual<T>& a) {
    return {-a.value, -a.slope};
}
template <class T>
HWY_INLINE Dual<T> operator*(const Dual<T>& a, const Dual<T>& b) {
    return {a.value * b.value, a.value * b.slope + a.slope * b.value};
}
template <class T>
HWY_INLINE Dual<T> operator/(const Dual<T>& a, const Dual<T>& b) {
    const T ratio = a.value / b.value;
    return {ratio, (a.slope - ratio * b.slope) / b.value};
}
template <class T>
Dual<T> root(const Dual<T>& a) {
    const T value = root(a.value);
    return {value, a.slope / (value + value)};
}
template <class T>
Dual<T> exponential(const Dual<T>& a) {
    const T value = exponential(a.value);
    return {value, value * a.slope};
}
template <class T>
HWY_NOINLINE Turn<Dual<T>> turn(const Dual<T>& a) {
    const Turn<T> angle = turn(a.value);
    return {{angle.cos, -angle.sin * a.slope}, {angle.sin, angle.cos * a.slope}};
}

template <class T>
struct Vec3 {
    T x, y, z;
};

template <class T>
HWY_INLINE Vec3<T> operator+(const Vec3<T>& a, const Vec3<T>& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class T>
HWY_INLINE Vec3<T> operator-(const Vec3<T>& a, const Vec3<T>& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class T>
HWY_INLINE Vec3<T> operator*(const T& k, const Vec3<T>& a) {
    return {k * a.x, k * a.y, k * a.z};
}
template <class T>
HWY_INLINE T dot(const Vec3<T>& a, const Vec3<T>& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class T>
HWY_INLINE Vec3<T> cross(const Vec3<T>& a, const Vec3<T>& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// Keeps a division by a squared length finite where the length vanishes.
inline constexpr double tiny_square = 1e-200;

template <class T>
HWY_INLINE Vec3<T> unit(const Vec3<T>& a) {
    return (T(1.0) / root(dot(a, a) + T(tiny_square))) * a;
}
template <class T>
HWY_INLINE Vec3<T> values(const Vec3<Dual<T>>& a) {
    return {a.x.value, a.y.value, a.z.value};
}
template <class T>
HWY_INLINE Vec3<T> slopes(const Vec3<Dual<T>>& a) {
    return {a.x.slope, a.y.slope, a.z.slope};
}

template <class T>
HWY_INLINE Vec3<T> constant(const Eigen::Vector3d& a) {
    return {T(a[0]), T(a[1]), T(a[2])};
}

/// Subtracting first keeps the digits of a body that lies far from the origin.
template <class T>
HWY_INLINE Vec3<T> relative(const Eigen::Vector3d& a, const Eigen::Vector3d& origin) {
    return {T(a[0] - origin[0]), T(a[1] - origin[1]), T(a[2] - origin[2])};
}

template <int Size>
HWY_INLINE Vec3<Pack> load(const Vectors<Size>& from, int i) {
    return {load(&from.x[i]), load(&from.y[i]), load(&from.z[i])};
}
template <int Size>
HWY_INLINE void store(const Vec3<Pack>& a, Vectors<Size>& to, int i) {
    store(a.x, &to.x[i]);
    store(a.y, &to.y[i]);
    store(a.z, &to.z[i]);
}

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
