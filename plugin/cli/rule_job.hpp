// What the commands that make a rule share: what to integrate over, and with which rule.
#pragma once

#include "job.hpp"
#include "trimquad/model_integrals.hpp"

namespace trimquad::cli {

class RuleJob : public Job {
public:
    /// As Job::options, with those of the rule after the command's `own`. `order_help` says what --order does.
    std::vector<OptionGroup> options(OptionGroup own, const std::string& order_help);

    Domain domain(const Model& model) const;

    /// The order is fixed if any was given.
    IntegralOptions integral_options() const;

private:
    IntegralOptions given_;
};

inline constexpr const char* fixed_order_help = "Gauss points in each direction, instead of refining to the tolerance";

}  // namespace trimquad::cli
