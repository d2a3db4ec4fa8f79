#include "commands.hpp"
#include "mass/stopwatch.hpp"
#include "rule_job.hpp"
#include "rule_table.hpp"

namespace trimquad::cli {
namespace {

constexpr const char* examples = R"(  trimquad rule part.step -o rule.npy
  trimquad rule part.step --over surface --order 4 -o rule.vtk
  trimquad rule part.step --direction x --constant 0 --column-order 3 > rule.csv

-o takes .csv, .npy, .vtk or .json; without it, CSV goes to standard output. The columns are x, y, z, w, and for a
surface nx, ny, nz, face. Weights can be negative, and points can lie outside the body.
Exit status: 0 done; 1 a solid is broken, or there is none; 2 refused.)";

class RuleCommand : public Command {
public:
    RuleCommand() : Command("rule", "Quadrature points and weights, as CSV, NPY or VTK", cli::examples) {}

    std::vector<OptionGroup> options() override {
        return job_.options({}, "Gauss points in each direction of each smooth piece (default 8)");
    }

    int run() override {
        const bool is_json = job_.output.empty() ? job_.json : job_.output.extension() == ".json";
        if (!is_json) format_ = job_.output.empty() ? ArrayFormat::csv : array_format_of(job_.output);
        return job_.run([&](const Model& model) {
            Domain domain = job_.domain(model);
            write(domain, reports::rule_table(domain, job_.integral_options().rule));
            return conclude(domain.diagnostics);
        });
    }

private:
    /// A file of points is followed by its summary on standard output. An empty rule replaces no file.
    void write(Domain& domain, const reports::PointTable& table) const {
        if (!format_) return job_.write([&](std::ostream& out) { reports::write_rule_json(out, domain, table); });
        const Stopwatch watch;
        RuleSummary summary;
        if (!domain.bodies.empty()) {
            job_.write([&](std::ostream& out) { summary = reports::write_rule_table(out, table, *format_); });
        }
        domain.timing.integrate_seconds += watch.seconds();
        if (job_.output.empty() || (domain.bodies.empty() && !job_.json)) return;
        write_standard_output([&](std::ostream& out) {
            reports::write_rule_summary(out, domain, summary, job_.output,
                                        job_.json ? ReportFormat::json : ReportFormat::text);
        });
    }

    RuleJob job_;
    /// Absent for JSON.
    std::optional<ArrayFormat> format_;
};

}  // namespace

std::unique_ptr<Command> rule_command() {
    return std::make_unique<RuleCommand>();
}

}  // namespace trimquad::cli
