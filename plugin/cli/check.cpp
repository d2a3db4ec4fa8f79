#include "commands.hpp"
#include "job.hpp"

namespace trimquad::cli {
namespace {

class Check : public Command {
public:
    Check()
        : Command("check", "Compare volume, area and centroid with the values that the CAD system stored in the file",
                  "  trimquad check assembly.step\n"
                  "  trimquad check part.step --threshold 1e-6 --json\n\n"
                  "Exit status: 0 all agree; 1 one differs, a solid is broken or nothing is stored; 2 refused.") {}

    std::vector<OptionGroup> options() override {
        return job_.options({"Comparison",
                             {{"--threshold", "REL", "Largest relative difference that passes (default 0.005)",
                               [this](const std::string& text) { threshold_ = parse_number(text); }}}});
    }

    int run() override {
        const ReportFormat format = job_.format();
        return job_.run([&](const Model& model) {
            const StoredCheck check = check_stored_properties(model, threshold_, job_.integration);
            job_.write([&](std::ostream& out) { write_report(out, check, format); });
            return conclude(check.diagnostics);
        });
    }

private:
    Job job_;
    double threshold_ = default_check_threshold;
};

}  // namespace

std::unique_ptr<Command> check_command() {
    return std::make_unique<Check>();
}

}  // namespace trimquad::cli
