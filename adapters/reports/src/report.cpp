#include "trimquad/report.hpp"

#include "properties_formats.hpp"

namespace trimquad {

void write_report(std::ostream& out, const MassProperties& properties, const ReportOptions& options) {
    switch (options.format) {
        case ReportFormat::text:
            return reports::write_text(out, properties, options);
        case ReportFormat::json:
            return reports::write_json(out, properties, options);
        case ReportFormat::csv:
            return reports::write_csv(out, properties, options);
        case ReportFormat::urdf:
        case ReportFormat::sdf:
        case ReportFormat::mjcf:
            return reports::write_robot(out, properties, options);
    }
}

int exit_status(const std::vector<Diagnostic>& diagnostics) {
    return is_partial(diagnostics) ? 1 : 0;
}

}  // namespace trimquad
