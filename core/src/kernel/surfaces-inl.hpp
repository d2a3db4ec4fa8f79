// Each kind of surface with its derivatives, over any number type. A Column does the work that depends on u once,
// and is then evaluated at several v.
#if defined(TRIMQUAD_SURFACES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRIMQUAD_SURFACES_INL
#undef TRIMQUAD_SURFACES_INL
#else
#define TRIMQUAD_SURFACES_INL
#endif

#include "kernel/curves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trimquad::kernel::HWY_NAMESPACE {

template <class T>
struct SurfaceJet {
    Vec3<T> point, du, dv;
};

/// The distance from the axis and the height, and their derivatives by v.
template <class T>
struct Meridian {
    T r, h, dr, dh;
};

/// A cylinder or a cone.
struct StraightMeridian {
    const Frame& frame;
    double radius, spread, rise;

    template <class T>
    HWY_INLINE Meridian<T> at(const T& v) const {
        return {T(radius) + v * T(spread), v * T(rise), T(spread), T(rise)};
    }
};

/// A sphere or a torus.
struct RoundMeridian {
    const Frame& frame;
    double centre, radius;

    template <class T>
    HWY_INLINE Meridian<T> at(const T& v) const {
        const Turn<T> angle = turn(v);
        const T across = T(radius) * angle.cos, up = T(radius) * angle.sin;
        return {T(centre) + across, up, -up, across};
    }
};

/// The general case is a meridian, turned about its frame's z axis.
template <class Shape, class T>
class Column {
public:
    HWY_INLINE Column(const Shape& shape, const Patch& patch, const T& u)
        : shape_(shape), origin_(relative<T>(shape.frame.origin, patch.origin)) {
        const Turn<T> angle = turn(u);
        const Vec3<T> x = constant<T>(shape.frame.x), y = constant<T>(shape.frame.y);
        radial_ = angle.cos * x + angle.sin * y;
        around_ = angle.cos * y - angle.sin * x;
    }

    HWY_INLINE SurfaceJet<T> at(const T& v) const {
        const Meridian<T> m = shape_.at(v);
        const Vec3<T> axis = constant<T>(shape_.frame.z);
        return {origin_ + m.r * radial_ + m.h * axis, m.r * around_, m.dr * radial_ + m.dh * axis};
    }

private:
    const Shape& shape_;
    Vec3<T> origin_, radial_, around_;
};

template <class T>
class Column<Plane, T> {
public:
    HWY_INLINE Column(const Plane& plane, const Patch& patch, const T& u)
        : x_(constant<T>(plane.frame.x)),
          y_(constant<T>(plane.frame.y)),
          foot_(relative<T>(plane.frame.origin, patch.origin) + u * x_) {}

    HWY_INLINE SurfaceJet<T> at(const T& v) const { return {foot_ + v * y_, x_, y_}; }

private:
    Vec3<T> x_, y_, foot_;
};

template <class T>
class Column<Extrusion, T> {
public:
    HWY_INLINE Column(const Extrusion& extrusion, const Patch& patch, const T& u)
        : foot_(curve_jet(extrusion.profile, {patch.i, patch.origin}, u)),
          direction_(constant<T>(extrusion.direction)) {}

    HWY_INLINE SurfaceJet<T> at(const T& v) const { return {foot_.point + v * direction_, foot_.tangent, direction_}; }

private:
    CurveJet<T> foot_;
    Vec3<T> direction_;
};

template <class T>
class Column<Revolution, T> {
public:
    HWY_INLINE Column(const Revolution& revolution, const Patch& patch, const T& u)
        : revolution_(revolution), patch_(patch), angle_(turn(u)), axis_(constant<T>(revolution.axis)) {}

    HWY_INLINE SurfaceJet<T> at(const T& v) const {
        const CurveJet<T> profile = curve_jet(revolution_.profile, {patch_.j, revolution_.origin}, v);
        const Vec3<T> arm = turned(profile.point);
        return {relative<T>(revolution_.origin, patch_.origin) + arm, cross(axis_, arm), turned(profile.tangent)};
    }

private:
    HWY_INLINE Vec3<T> turned(const Vec3<T>& a) const {
        const Vec3<T> axial = dot(a, axis_) * axis_;
        return axial + angle_.cos * (a - axial) + angle_.sin * cross(axis_, a);
    }

    const Revolution& revolution_;
    const Patch& patch_;
    Turn<T> angle_;
    Vec3<T> axis_;
};

/// One patch of a grid in homogeneous form, relative to its first pole.
struct LocalPatch {
    int u_degree, v_degree;
    double u_start, u_rate, v_start, v_rate;
    Eigen::Vector3d corner;
    bool rational = false;
    double poles[(max_degree + 1) * (max_degree + 1)][4];

    HWY_INLINE LocalPatch(const BezierGrid& grid, const Patch& patch)
        : u_degree(grid.u_degree),
          v_degree(grid.v_degree),
          u_start(grid.u_breaks[patch.i]),
          u_rate(1 / (grid.u_breaks[patch.i + 1] - u_start)),
          v_start(grid.v_breaks[patch.j]),
          v_rate(1 / (grid.v_breaks[patch.j + 1] - v_start)) {
        const int count = (u_degree + 1) * (v_degree + 1);
        const Pole* source = &grid.poles[(patch.i * (grid.v_breaks.size() - 1) + patch.j) * count];
        const double first[4] = {source[0][0], source[0][1], source[0][2], 0};
        for (int c = 0; c < 3; ++c) corner[c] = first[c] - patch.origin[c];
        for (int k = 0; k < count; ++k) {
            const double weight = source[k][3];
            const double factor[4] = {weight, weight, weight, 1};
            double pole[4];
            for (int c = 0; c < 4; ++c) pole[c] = (source[k].data()[c] - first[c]) * factor[c];
            for (int c = 0; c < 4; ++c) poles[k][c] = pole[c];
            rational |= weight != 1;
        }
    }
};

/// Selects the loops for a degree in v, with or without weights.
template <int Degree, bool Rational>
struct PatchOf {
    const LocalPatch& patch;
};

/// At a fixed u, a patch and its derivative by u are Bézier curves in v.
template <int Degree, bool Rational, class T>
class Column<PatchOf<Degree, Rational>, T> {
public:
    HWY_INLINE Column(const PatchOf<Degree, Rational>& shape, const Patch&, const T& u) : patch_(shape.patch) {
        const Bernstein<T, any_degree> basis(patch_.u_degree, (u - T(patch_.u_start)) * T(patch_.u_rate));
        for (int j = 0; j <= degree(); ++j) {
            T value[width], slope[width];
            for (int c = 0; c < width; ++c) value[c] = slope[c] = T(0.0);
            for (int i = 0; i <= patch_.u_degree; ++i) {
                for (int c = 0; c < width; ++c) {
                    const T pole(patch_.poles[i * (degree() + 1) + j][c]);
                    value[c] = value[c] + basis.value[i] * pole;
                    slope[c] = slope[c] + basis.slope[i] * pole;
                }
            }
            for (int c = 0; c < width; ++c) {
                poles_[j][c] = value[c];
                slopes_[j][c] = slope[c];
            }
        }
    }

    HWY_INLINE SurfaceJet<T> at(const T& v) const {
        const Bernstein<T, Degree> basis(degree(), (v - T(patch_.v_start)) * T(patch_.v_rate));
        T h[width], hu[width], hv[width];
        for (int c = 0; c < width; ++c) {
            h[c] = basis.value[0] * poles_[0][c];
            hu[c] = basis.value[0] * slopes_[0][c];
            hv[c] = basis.slope[0] * poles_[0][c];
        }
        for (int j = 1; j <= degree(); ++j) {
            for (int c = 0; c < width; ++c) {
                h[c] = h[c] + basis.value[j] * poles_[j][c];
                hu[c] = hu[c] + basis.value[j] * slopes_[j][c];
                hv[c] = hv[c] + basis.slope[j] * poles_[j][c];
            }
        }
        Vec3<T> point{h[0], h[1], h[2]}, du{hu[0], hu[1], hu[2]}, dv{hv[0], hv[1], hv[2]};
        T u_rate(patch_.u_rate), v_rate(patch_.v_rate);
        if constexpr (Rational) {
            const T inverse = T(1.0) / h[3];
            point = inverse * point;
            du = du - hu[3] * point;
            dv = dv - hv[3] * point;
            u_rate = u_rate * inverse;
            v_rate = v_rate * inverse;
        }
        return {constant<T>(patch_.corner) + point, u_rate * du, v_rate * dv};
    }

private:
    static constexpr int width = Rational ? 4 : 3;
    HWY_INLINE int degree() const { return Degree == any_degree ? patch_.v_degree : Degree; }

    const LocalPatch& patch_;
    T poles_[Bernstein<T, Degree>::capacity][width], slopes_[Bernstein<T, Degree>::capacity][width];
};

template <class Shape>
struct OffsetOf {
    const Shape& basis;
    double distance;
};

/// Differentiates the offset point twice over: by u, and by v.
template <class Shape, class T>
class Column<OffsetOf<Shape>, T> {
    using D = Dual<T>;

public:
    HWY_INLINE Column(const OffsetOf<Shape>& shape, const Patch& patch, const T& u)
        : distance_(shape.distance),
          moving_(make(shape, patch, D(u, T(1.0)))),
          fixed_(make(shape, patch, D(u, T(0.0)))) {}

    HWY_INLINE SurfaceJet<T> at(const T& v) const {
        const Vec3<D> by_u = offset(moving_, D(v, T(0.0))), by_v = offset(fixed_, D(v, T(1.0)));
        return {values(by_u), slopes(by_u), slopes(by_v)};
    }

private:
    HWY_NOINLINE static Column<Shape, D> make(const OffsetOf<Shape>& shape, const Patch& patch, const D& u) {
        return {shape.basis, patch, u};
    }

    HWY_NOINLINE Vec3<D> offset(const Column<Shape, D>& column, const D& v) const {
        const SurfaceJet<D> basis = column.at(v);
        return basis.point + D(distance_) * unit(cross(basis.du, basis.dv));
    }

    double distance_;
    Column<Shape, D> moving_, fixed_;
};

/// A visitor that calls `job(shape)` with the type that the surface's Column takes.
/// With `Unrolled`, patches of the common degrees get loops of their own.
template <class Job, bool Unrolled>
struct WithShape {
    const Patch& patch;
    Job job;

    struct OnOffset {
        const Job& job;
        double distance;

        template <class Shape>
        void operator()(const Shape& basis) const {
            job(OffsetOf<Shape>{basis, distance});
        }
    };

    void operator()(const Plane& s) const { job(s); }
    void operator()(const Cylinder& s) const { job(StraightMeridian{s.frame, s.radius, 0, 1}); }
    void operator()(const Cone& s) const {
        job(StraightMeridian{s.frame, s.radius, std::sin(s.half_angle), std::cos(s.half_angle)});
    }
    void operator()(const Sphere& s) const { job(RoundMeridian{s.frame, 0, s.radius}); }
    void operator()(const Torus& s) const { job(RoundMeridian{s.frame, s.major_radius, s.minor_radius}); }
    void operator()(const Extrusion& s) const { job(s); }
    void operator()(const Revolution& s) const { job(s); }
    void operator()(const OffsetSurface& s) const {
        std::visit(WithShape<OnOffset, false>{patch, {job, s.distance}}, s.basis);
    }
    void operator()(const BezierGrid& s) const {
        const LocalPatch local(s, patch);
        if constexpr (Unrolled) {
            local.rational ? by_degree<true>(local) : by_degree<false>(local);
        } else {
            job(PatchOf<any_degree, true>{local});
        }
    }

    template <bool Rational>
    HWY_INLINE void by_degree(const LocalPatch& local) const {
        if (local.v_degree == 1) return job(PatchOf<1, Rational>{local});
        if (local.v_degree == 2) return job(PatchOf<2, Rational>{local});
        if (local.v_degree == 3) return job(PatchOf<3, Rational>{local});
        job(PatchOf<any_degree, Rational>{local});
    }
};

}  // namespace trimquad::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
