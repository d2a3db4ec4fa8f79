// Times a 32³ grid beside one BRepAlgoAPI_Common and BRepGProp for each cut cell, and finer grids beside that one:
//
//     grid_benchmark FILE...
//
// Times are processor time on one thread, without reading. The peer is timed on an evenly spread sample of the cut
// cells, and is told for nothing which cells those are.
#include <BRepAlgoAPI_Common.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <GProp_GProps.hxx>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>

#include "trimquad/error.hpp"
#include "trimquad/model_grid.hpp"

namespace {

using namespace trimquad;

constexpr int compared_size = 32;
constexpr std::size_t sample_size = 100;

double processor_seconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

struct TimedGrid {
    Grid grid;
    std::vector<BoundaryCell> cut_cells;
    double seconds, conservation_error;
};

TimedGrid time_grid(const Model& model, int size) {
    const double start = processor_seconds();
    const ModelGrid result = cut_by_grid(model, {{size, size, size}}, {.threads = 1}, {.threads = 1});
    const double seconds = processor_seconds() - start;
    if (result.bodies.size() != 1 || is_partial(result.diagnostics)) throw Error("it must be one sound solid");
    TimedGrid timed{result.grid, result.bodies[0].boundary_cells, seconds, result.bodies[0].conservation_error};
    std::erase_if(timed.cut_cells, [](const BoundaryCell& cell) { return cell.state != CellState::cut; });
    return timed;
}

/// The first solid, and the way from the model's frame to its own, which must be a translation.
std::pair<TopoDS_Shape, Eigen::Vector3d> solid_of(const Model& model) {
    for (const Instance& instance : model.instances) {
        if (instance.part == no_index || !instance.placement.linear.isIdentity(0)) continue;
        for (const Body& body : model.parts[instance.part].bodies) {
            if (body.kind == BodyKind::solid) return {body.shape, -instance.placement.translation};
        }
    }
    throw Error("its solid must not be turned");
}

double peer_fraction(const TopoDS_Shape& solid, const Eigen::Vector3d& corner, const Eigen::Vector3d& size) {
    TopTools_ListOfShape arguments, tools;
    arguments.Append(solid);
    tools.Append(BRepPrimAPI_MakeBox(gp_Pnt(corner.x(), corner.y(), corner.z()), size.x(), size.y(), size.z()));
    BRepAlgoAPI_Common common;
    common.SetArguments(arguments);
    common.SetTools(tools);
    common.SetNonDestructive(true);
    common.SetToFillHistory(false);
    common.Build();
    GProp_GProps properties;
    if (common.IsDone()) BRepGProp::VolumeProperties(common.Shape(), properties);
    return properties.Mass() / size.prod();
}

void compare(const Model& model, const TimedGrid& ours) {
    constexpr double wrong = 1e-2;
    const auto [solid, shift] = solid_of(model);
    const std::size_t count = std::min(sample_size, ours.cut_cells.size());
    if (count == 0) return;
    std::vector<double> differences;
    const double start = processor_seconds();
    for (std::size_t n = 0; n < count; ++n) {
        const BoundaryCell& cell = ours.cut_cells[(2 * n + 1) * ours.cut_cells.size() / (2 * count)];
        const double fraction = peer_fraction(solid, ours.grid.corner(cell.index) + shift, ours.grid.cell_size());
        differences.push_back(std::abs(fraction - cell.fraction));
    }
    const double seconds =
        (processor_seconds() - start) * static_cast<double>(ours.cut_cells.size()) / static_cast<double>(count);
    std::ranges::sort(differences);
    std::printf("  peer at %d³: %.1f s, %.0f times as long\n", compared_size, seconds, seconds / ours.seconds);
    std::printf("  fractions of %zu cells differ by %.0e (median) and %.0e (most); %td by over %g\n", count,
                differences[count / 2], differences.back(),
                std::ranges::count_if(differences, [](double difference) { return difference > wrong; }), wrong);
}

void run(const char* file) {
    const Model model = read_model(file);
    std::printf("%s\n  %5s %10s %9s %13s %13s\n", file, "grid", "cut cells", "seconds", "µs a cut cell",
                "conservation");
    std::optional<TimedGrid> compared;
    for (const int size : {compared_size, 2 * compared_size, 4 * compared_size, 8 * compared_size}) {
        const TimedGrid timed = time_grid(model, size);
        std::printf("  %4d³ %10zu %9.3f %13.1f %13.0e\n", size, timed.cut_cells.size(), timed.seconds,
                    1e6 * timed.seconds / static_cast<double>(timed.cut_cells.size()), timed.conservation_error);
        if (!compared) compared = timed;
    }
    compare(model, *compared);
}

}  // namespace

int main(int count, char** arguments) {
    if (count < 2) std::fputs("usage: grid_benchmark FILE...\n", stderr);
    for (int i = 1; i < count; ++i) {
        try {
            run(arguments[i]);
        } catch (const Error& error) {
            std::fprintf(stderr, "%s: %s\n", arguments[i], error.what());
            return 1;
        }
    }
    return count < 2 ? 2 : 0;
}
