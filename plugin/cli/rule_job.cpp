#include "rule_job.hpp"

#include "trimquad/error.hpp"
#include "trimquad/integral_report.hpp"

namespace trimquad::cli {
namespace {

using Text = const std::string&;

int parse_order(Text text) {
    if (const int order = parse_count(text, 1); order <= max_order) return order;
    throw Error("it must be at most " + std::to_string(max_order) + ", not " + text);
}

}  // namespace

std::vector<OptionGroup> RuleJob::options(OptionGroup own, const std::string& order_help) {
    RuleOptions& rule = given_.rule;
    const auto fixing = [this](auto& order) {
        return [this, &order](Text text) {
            order = parse_order(text);
            given_.fixed_order = true;
        };
    };
    const OptionGroup group{
        "Rule",
        {{"--over", "WHAT", "volume (default) or surface", [this](Text text) { given_.over = parse_region(text); }},
         {"--order", "N", order_help, fixing(rule.order)},
         {"--curve-order", "N", "The order along the trimming curves alone (m_q)", fixing(rule.curve_order)},
         {"--surface-order", "N", "The order across the surfaces alone (n_q)", fixing(rule.surface_order)},
         {"--column-order", "N", "The order along a volume's columns alone (n_p)", fixing(rule.column_order)},
         {"--direction", "AXIS", "Of the columns, so of the antiderivative: x, y, z (default) or a vector X,Y,Z",
          [&rule](Text text) { rule.direction = parse_column_direction(text); }},
         {"--constant", "MM", "Where along it the columns start (default: at the bottom of each body)",
          [&rule](Text text) { rule.constant = parse_number(text); }}}};
    std::vector<OptionGroup> groups = Job::options(std::move(own));
    groups.insert(groups.begin() + 2, group);
    return groups;
}

Domain RuleJob::domain(const Model& model) const {
    return domain_of(model, given_.over, integration);
}

IntegralOptions RuleJob::integral_options() const {
    IntegralOptions options = given_;
    options.tolerance = integration.tolerance;
    options.rule.seal = integration.seal;
    options.rule.threads = integration.threads;
    return options;
}

}  // namespace trimquad::cli
