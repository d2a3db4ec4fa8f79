#pragma once

#include <pybind11/numpy.h>

#include "array_files.hpp"
#include "bindings.hpp"

namespace trimquad::python {

/// From the entries that are named after the command line's options. The order is fixed if any is given.
IntegralOptions integral_options(const py::dict& options);

/// The table's rows as a matrix. They are made without the interpreter's lock.
py::array to_array(const reports::PointTable& table);

}  // namespace trimquad::python
