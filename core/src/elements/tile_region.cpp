// Green's theorem sums, under each arc, the columns down to the bottom of the face. Most of them cancel. So each arc
// gets a tile only as far as the nearest level, and what lies below the levels is counted band by band: a few
// rectangles remain, none outside the patches that the face touches.
#include <cmath>
#include <limits>
#include <tuple>

#include "elements/faces.hpp"

namespace trimquad {
namespace {

using Eigen::Vector2d;

/// At `u`, the number of times that a band is covered changes by `change`.
struct Crossing {
    int band;
    int change;
    double u;
};

class RegionTiler {
public:
    RegionTiler(std::span<const Arc> arcs, FaceElements& elements, std::vector<Crossing>& crossings)
        : elements_(elements), breaks_(elements.directions.v.breaks), crossings_(crossings) {
        Vector2d low = arcs.front().low, high = low;
        bottom_ = top_ = arcs.front().from.y();
        first_band_ = last_band_ = arcs.front().j;
        for (const Arc& arc : arcs) {
            low = low.cwiseMin(arc.low);
            high = high.cwiseMax(arc.high);
            bottom_ = std::min(bottom_, arc.from.y());
            top_ = std::max(top_, arc.from.y());
            first_band_ = std::min(first_band_, arc.j);
            last_band_ = std::max(last_band_, arc.j);
        }
        elements.extent = high - low;
        elements.crosses_itself = crosses_its_axis(elements, bottom_, top_);
        rounding_ = 4 * std::numeric_limits<double>::epsilon() * low.cwiseAbs().cwiseMax(high.cwiseAbs());
        pen_level_ = first_band_;
        crossings.clear();
    }

    void add(const Arc& arc) {
        if (arc.high.x() - arc.low.x() <= rounding_.x()) return;
        const bool nearer_top = arc.low.y() + arc.high.y() > level(arc.j) + level(arc.j + 1);
        const int index = nearer_top ? arc.j + 1 : arc.j;
        if (std::abs(arc.from.x() - pen_u_) > rounding_.x()) move_pen(pen_u_, first_band_);
        move_pen(arc.from.x(), index);
        pen_u_ = arc.to.x();

        const double base = level(index);
        if (std::max(arc.high.y() - base, base - arc.low.y()) <= rounding_.y()) return;
        const bool is_level = arc.high.y() - arc.low.y() <= rounding_.y();
        elements_.tiles.push_back(
            {is_level ? straight_arc(arc.from, {arc.to.x(), arc.from.y()}, arc.i, arc.j) : arc, base});
    }

    void add_rectangles() {
        move_pen(pen_u_, first_band_);
        std::ranges::sort(crossings_, {}, [](const Crossing& c) { return std::pair(c.band, c.u); });
        int cover = 0;
        double since = 0;
        for (auto next = crossings_.begin(); next != crossings_.end();) {
            const Crossing first = *next;
            int change = 0;
            for (; next != crossings_.end() && next->band == first.band && next->u - first.u <= rounding_.x(); ++next) {
                change += next->change;
            }
            if (change == 0) continue;
            if (cover != 0) add_rectangle(first.band, since, first.u, cover);
            cover += change;
            since = first.u;
        }
    }

private:
    /// Band j lies between the levels j and j + 1: knot lines, but for the lowest and the highest.
    double level(int index) const {
        if (index == first_band_) return bottom_;
        return index > last_band_ ? top_ : breaks_[index];
    }

    void move_pen(double u, int level) {
        for (int band = std::min(level, pen_level_); band < std::max(level, pen_level_); ++band) {
            crossings_.push_back({band, level < pen_level_ ? 1 : -1, u});
        }
        pen_level_ = level;
    }

    void add_rectangle(int band, double left, double right, int cover) {
        const double bottom = level(band), top = level(band + 1);
        if (std::abs(top - bottom) <= rounding_.y()) return;
        const double slack = knot_slack * elements_.extent.x();
        for_each_span(elements_.directions.u.breaks, left, right, slack, [&](int span, double from, double to) {
            elements_.tiles.push_back(
                {straight_arc({to, top}, {from, top}, span, band), bottom, static_cast<double>(cover)});
        });
    }

    FaceElements& elements_;
    Breaks breaks_;
    std::vector<Crossing>& crossings_;
    double bottom_, top_;
    int first_band_, last_band_;
    Vector2d rounding_;
    /// Where the last arc ended, and its level.
    double pen_u_ = 0;
    int pen_level_;
};

}  // namespace

void tile_region(std::span<const Arc> arcs, std::span<const Run> runs, FaceElements& elements) {
    if (arcs.empty()) return;
    thread_local std::vector<Crossing> crossings;
    RegionTiler tiler(arcs, elements, crossings);
    for (const Run& run : runs) {
        for (int i = run.begin; i < run.end; ++i) tiler.add(arcs[i]);
    }
    tiler.add_rectangles();
}

}  // namespace trimquad
