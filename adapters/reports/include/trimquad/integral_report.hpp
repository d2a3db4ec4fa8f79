// Integrals and moments as text, JSON or CSV. Each function throws Error on another format.
#pragma once

#include "trimquad/model_integrals.hpp"
#include "trimquad/report.hpp"

namespace trimquad {

/// "volume" or "surface".
Region parse_region(std::string_view name);

void write_report(std::ostream& out, const ModelIntegrals& integrals, ReportFormat format = ReportFormat::text);
void write_report(std::ostream& out, const ModelMoments& moments, ReportFormat format = ReportFormat::text);

}  // namespace trimquad
