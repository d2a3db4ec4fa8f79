// Integrals and moments as text, JSON or CSV, and the options that lead to them. Each function throws Error on
// anything else.
#pragma once

#include "trimquad/model_integrals.hpp"
#include "trimquad/report.hpp"

namespace trimquad {

/// "volume" or "surface".
Region parse_region(std::string_view name);
/// "x", "y", "z", or a vector "X,Y,Z".
Eigen::Vector3d parse_column_direction(std::string_view text);
/// "origin"; "centroid", which gives nothing; or a point "X,Y,Z".
std::optional<Eigen::Vector3d> parse_moment_origin(std::string_view text);
/// The size in kg/mm³ of a unit such as "g/cm3".
double parse_density_unit(std::string_view name);

void write_report(std::ostream& out, const ModelIntegrals& integrals, ReportFormat format = ReportFormat::text);
void write_report(std::ostream& out, const ModelMoments& moments, ReportFormat format = ReportFormat::text);

}  // namespace trimquad
