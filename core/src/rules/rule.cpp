#include "trimquad/rule.hpp"

#include "parallel.hpp"
#include "rules/body_pieces.hpp"

namespace trimquad {
namespace {

/// Makes the rules of a few pieces at a time side by side, and hands them over in their order.
template <class Block, class Make>
void stream_blocks(const BodyPieces& body, const RuleOptions& options, Region region, Make make,
                   const std::function<void(const Block&)>& take) {
    constexpr int points_at_once = 1 << 16;
    const std::array<AxisPart, 3> axes = whole_axes(options);
    const int points = axes[0].order * axes[1].order * (region == Region::volume ? axes[2].order : 1);
    const int pieces_at_once = std::max(1, points_at_once / points);
    for (int first = 0; first < body.size(); first += pieces_at_once) {
        std::vector<Block> blocks(std::min(pieces_at_once, body.size() - first));
        for_each_index(blocks.size(), options.threads, [&](std::size_t i) {
            blocks[i] = make(Cell{first + static_cast<int>(i), axes});
        });
        for (const Block& block : blocks) {
            if (!block.points.empty()) take(block);
        }
    }
}

template <class Item>
void append(std::vector<Item>& all, const std::vector<Item>& more) {
    all.insert(all.end(), more.begin(), more.end());
}

void append(Rule& rule, const Rule& block) {
    append(rule.points, block.points);
    append(rule.weights, block.weights);
}

}  // namespace

void stream_surface_rule(const Boundary& boundary, const std::function<void(const SurfaceRule&)>& take,
                         const RuleOptions& options, const Placement& placement) {
    const BodyPieces body(boundary, options, placement);
    const auto make = [&](const Cell& cell) {
        SurfaceRule block;
        for (const FacePoint& at : body.face_points(cell)) {
            if (at.area == 0) continue;
            block.points.push_back(at.point + body.centre());
            block.weights.push_back(at.area);
            block.normals.push_back(at.normal);
        }
        block.faces.assign(block.points.size(), body.face_of(cell.piece));
        return block;
    };
    stream_blocks(body, options, Region::surface, make, take);
}

void stream_volume_rule(const Boundary& boundary, const std::function<void(const Rule&)>& take,
                        const RuleOptions& options, const Placement& placement) {
    const BodyPieces body(boundary, options, placement);
    const auto make = [&](const Cell& cell) { return body.rule(cell, Region::volume, body.centre()); };
    stream_blocks(body, options, Region::volume, make, take);
}

SurfaceRule surface_rule(const Boundary& boundary, const RuleOptions& options, const Placement& placement) {
    SurfaceRule rule;
    const auto take = [&](const SurfaceRule& block) {
        append(rule, block);
        append(rule.normals, block.normals);
        append(rule.faces, block.faces);
    };
    stream_surface_rule(boundary, take, options, placement);
    return rule;
}

Rule volume_rule(const Boundary& boundary, const RuleOptions& options, const Placement& placement) {
    Rule rule;
    const auto take = [&](const Rule& block) { append(rule, block); };
    stream_volume_rule(boundary, take, options, placement);
    return rule;
}

}  // namespace trimquad
