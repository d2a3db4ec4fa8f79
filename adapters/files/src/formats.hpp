// The readers. Each gives the assembly of one file, with loose faces not yet sewn and other files not yet followed.
// `name` stands in where the file names no part.
#pragma once

#include <string>

#include "assembly.hpp"
#include "input/source.hpp"

namespace trimquad::files {

Assembly read_step(std::string content, const std::string& name, const ReadOptions& options);

Assembly read_iges(std::string content, const std::string& name, const ReadOptions& options);

Assembly read_brep(Source source, const std::string& name, const ReadOptions& options);

Assembly read_scene(const std::string& content, const ReadOptions& options);

/// A solid or compound that `shape` holds more than once becomes a part of its own.
Assembly read_shape(const TopoDS_Shape& shape, const std::string& name, const ReadOptions& options);

}  // namespace trimquad::files
